using BranchAndCut.Crude;
using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Simulating;
using BranchAndCut.Experiments.Generation;
using BranchAndCut.Experiments.Hunting;

namespace BranchAndCut.Tests.Plants;

/// <summary>Holds annealing's fast evaluation to the verifier.</summary>
public class SimulationTests
{
    [Fact]
    public void OnTinyPlantsEveryStepOfAWalkIsPricedAsTheVerifierDoes()
    {
        var seen = new int[2];
        Seeded.CheckPlants(
            300,
            random => RandomPlants.DrawAny(random, 10),
            (plant, random) => Walk(plant, random, seen)
        );
        Assert.True(seen.Min() > 500, $"{seen[0]} valid and {seen[1]} other steps were checked");
    }

    [Fact]
    public void OnTieredPlantsEveryStepOfAWalkIsPricedAsTheVerifierDoes()
    {
        var seen = new int[2];
        Seeded.Check(60, random => Walk(TieredPlants.Draw(random, 8, 21).Plant, random, seen));
        Assert.True(seen.Min() > 100, $"{seen[0]} valid and {seen[1]} other steps were checked");
    }

    [Fact]
    public void APlantedScheduleIsPlayedToTheLetter() => Seeded.Check(100, random =>
        {
            var (plant, planted) = TieredPlants.Draw(random, 1, 8, 30);
            AssertPlayedToTheLetter(plant, planted);
        });

    [Fact]
    public void TheTreesSchedulesArePlayedToTheLetter()
    {
        int played = 0;
        Seeded.CheckPlants(
            120,
            random => RandomPlants.DrawAny(random),
            (plant, _) =>
            {
                var settings = new CrudeSettings
                {
                    Blending = Blending.Exact,
                    NodeLimit = 10,
                    Disabled = ["annealing"],
                };
                if (
                    new CrudeSolver().Solve(plant, settings, null, explain: false, default).Schedule is not { } schedule
                )
                    return;
                AssertPlayedToTheLetter(plant, schedule);
                played++;
            }
        );
        Assert.True(played > 30, $"only {played} plants had a schedule");
    }

    [Fact]
    public void DustThatDoesNotMoveCountsForNoDemand()
    {
        var plant = Repo.Load("shifts-small-30");
        var flat = new FlatPlant(
            new Network(plant with { Lines = [.. plant.Lines.Select(line => line with { MinRate = 0 })] })
        );
        var (played, feed) = (new Simulation(flat, 0), flat.Units[0].Lines[0]);
        new Draft([new([new(feed, flat.Dust / 100)], 1, 10)], played.Outline.Stays).LoadInto(played, 10);
        Assert.Equal(0, played.Demands.Fed(played[10], played.Demands.HolderOf(feed.From)));
    }

    [Fact]
    public void ATrickleThatTakesANearlyEmptyTankOffItsSpecIsAMiss()
    {
        var seen = new int[2];
        var (drawn, _) = Generator.Generate(new(4, 2, 10, 0));
        var tank = drawn.ChargingTanks[0];
        Seeded.Check(200, random =>
        {
            var onItsLimit = tank with
            {
                Min = 0,
                Initial = tank.Max * Math.Pow(10, -5 + 3 * random.NextDouble()),
                Quality = tank.Spec.ToDictionary(spec => spec.Key, spec => spec.Value.Min),
            };
            var plant = drawn with { ChargingTanks = [onItsLimit, .. drawn.ChargingTanks.Skip(1)] };
            var flat = new FlatPlant(new Network(plant));
            var inlets = flat.Tanks.Single(other => other.Tank.Name == tank.Name).Inlets;
            var trickle = new Part(inlets[random.Next(inlets.Length)], flat.Dust * (1 + 9 * random.NextDouble()));
            var played = new Simulation(flat, 0);
            new Draft([new([trickle], 1, 1) { Level = tank.Max }], played.Outline.Stays).LoadInto(played, 10);
            bool isOff = Verified(plant, played).OffSpec.Count > 0;
            Assert.True(
                !isOff || played.Strained[(int)Strain.TankSpec] > 0,
                $"{trickle.Rate} into {onItsLimit.Initial}"
            );
            seen[isOff ? 0 : 1]++;
        });
        Assert.True(seen.Min() > 20, $"{seen[0]} trickles broke the spec and {seen[1]} did not");
    }

    private static Verification Verified(Instance plant, Simulation played) =>
        Verifier.Check(
            plant,
            new Mixing(new Movements(played.Plant.Network, Transcript.ScheduleOf(played))).TrueSchedule(),
            Blending.Exact
        );

    private static void AssertPlayedToTheLetter(Instance plant, Schedule schedule)
    {
        var flat = new FlatPlant(new Network(plant));
        var played = new Simulation(flat, plant.Periods);
        Transcript.DraftOf(flat, schedule, plant.Periods).LoadInto(played, plant.Periods);
        Movements given = new(flat.Network, schedule),
            again = new(flat.Network, Transcript.ScheduleOf(played));
        foreach (var line in flat.Lines)
        {
            for (int t = 1; t <= plant.Periods; t++)
                Assert.Equal(given.Volume(line.Index, t), again.Volume(line.Index, t), 10 * flat.Dust);
        }
        Assert.Equal(schedule.Berthings.ToHashSet(), [.. again.Schedule.Berthings]);
        double cost = Verifier.Check(plant, schedule, Blending.Exact).Costs!.Total;
        Assert.Empty(Verified(plant, played).Violations);
        Assert.Equal(cost, played.Cost, 1e-5 * (1 + Math.Abs(cost)));
    }

    /// <summary>Counts the valid steps and the others.</summary>
    private static void Walk(Instance plant, Random random, int[] seen)
    {
        var flat = new FlatPlant(new Network(plant));
        var (played, afresh, parameters) = (
            new Simulation(flat, 0),
            new Simulation(flat, 0),
            new AnnealingParameters()
        );
        var bench = new Bench(played, random);
        var walk = new Walk(bench, parameters);
        var empty = Draft.Of(played.Outline);
        new Builder(bench, walk, parameters, empty, () => { }).Complete(empty);
        walk.Penalties.Reset(isStrict: true);
        for (int round = 0; round < 40; round++)
        {
            walk.Round(0.3, () => { });
            if (round % 4 != 3)
                continue;
            double miss = Penalties.MissOf(played.Strained),
                noise = 1e-6 * (1 + Math.Abs(played.Cost));
            Draft.Of(played.Outline).LoadInto(afresh, flat.Periods);
            Assert.Equal(afresh.Cost, played.Cost, noise);
            Assert.Equal(Penalties.MissOf(afresh.Strained), miss, 1e-6 * miss);

            var verified = Verified(plant, played);
            // The verifier forgives a little more.
            Assert.True(
                miss == 0 ? verified.Violations.Count == 0 : verified.Violations.Count > 0 || miss < flat.PeriodFeed,
                $"the miss is {miss}, and the verifier says: {string.Join("; ", verified.Violations)}"
            );
            if (played.Strained[(int)Strain.Cargo] + played.Strained[(int)Strain.Equipment] == 0)
            {
                Assert.Equal(verified.Costs!.Total, played.Cost, noise);
                Assert.DoesNotContain(verified.Violations, fault => fault.Rule is < 7 or 13 or 18 or 20 or 21);
            }
            seen[miss == 0 ? 0 : 1]++;
        }
    }
}
