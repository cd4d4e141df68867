using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Simulating;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

/// <summary>The change cost, the mending of a start, and margins on specs.</summary>
public class StabilityTests
{
    [Fact]
    public void NoRowRemovesOrMispricesAScheduleUnderAChangeCost()
    {
        int charged = 0;
        Seeded.CheckPlants(
            60,
            random => RandomPlants.DrawAny(random, maxPeriods: 4),
            (plant, random) =>
            {
                if (
                    RandomPlants.AnySchedule(random, plant) is not { } start
                    || RandomPlants.AnySchedule(random, plant) is not { } other
                )
                    return;
                var settings = new CrudeSettings
                {
                    Start = start,
                    ChangeCost = random.Pick(0.5, 7, 1e4),
                    NodeLimit = 200,
                };
                double charge = settings.ChangeCost * Changes(plant, start, other),
                    total = Verifier.Check(plant, other).Costs!.Total + charge;
                charged += charge > 0 ? 1 : 0;
                var crude = CrudeSolver.ModelOf(plant, settings);
                Assert.Equal(total, crude.Model.ObjectiveAt(crude.PointOf(other)), 1e-3);

                var result = new CrudeSolver().Audit(plant, other, settings);
                Assert.Null(result.Search.Finding);
                Assert.False(result.Search.Bound > total + 1e-3);
                Assert.Equal(settings.ChangeCost * Changes(plant, start, result.Schedule!), result.ChangeCharge, 1e-6);
                Assert.Equal(result.Costs!.Total + result.ChangeCharge, result.Search.Objective!.Value, 1e-6);
            }
        );
        Assert.True(charged > 15, $"only {charged} schedules were charged");
    }

    [Fact]
    public void AnnealingChargesWhatTheResultDoes() => Seeded.Check(20, random =>
        {
            var (plant, planted) = TieredPlants.Draw(random, 12, 21);
            var network = new Network(plant);
            var stability = Stability.Of(
                network,
                planted with
                {
                    Flows = [.. planted.Flows.Select(flow => flow with { Period = Math.Max(1, flow.Period - 1) })],
                },
                3
            )!;
            double CostWith(Stability? charged)
            {
                var played = new Simulation(new FlatPlant(network, charged), 0);
                Transcript.DraftOf(played.Plant, planted, plant.Periods).LoadInto(played, plant.Periods);
                return played.Cost;
            }
            Assert.NotEqual(0, stability.ChargeFor(planted));
            Assert.Equal(stability.ChargeFor(planted), CostWith(stability) - CostWith(null), 1e-6);
        });

    [Theory]
    [InlineData("tier2-2u-21")]
    [InlineData("all-tier1-42")]
    [InlineData("coastal-21")]
    public void WithStocksALittleLowerAPlanIsMendedByItsVolumesAlone(string name)
    {
        var plant = Repo.Load(name);
        var start = new CrudeSolver().Solve(plant, new() { Gap = 1 }).Schedule!;
        var lower = plant.WithTanks(tank =>
            tank with
            {
                Initial = 0.995 * tank.Initial,
                Contents = tank.Contents.ToDictionary(part => part.Key, part => 0.995 * part.Value),
            }
        );
        Assert.NotEmpty(Verifier.Check(lower, start).Violations);
        var result = new CrudeSolver().Solve(
            lower,
            new()
            {
                Start = start,
                ChangeCost = 1e3,
                NodeLimit = 0,
            }
        );
        Assert.Equal(0, Changes(plant, start, result.Schedule!));
    }

    [Fact]
    public void TheChargeStandsApartAndTheResultVerifies()
    {
        using var scratch = new Scratch();
        var plant = Repo.Load("lee-1");
        Shell.Ok("solve", Repo.PathOf("lee-1"), "--output", scratch["a.json"]);
        scratch.Save("late.json", plant with { Vessels = [plant.Vessels[0] with { Arrival = 4 }, plant.Vessels[1]] });
        var result = Shell
            .Ok(
                "solve",
                scratch["late.json"],
                "--start",
                scratch["a.json"],
                "--change-cost",
                "2",
                "--json",
                "--output",
                scratch["b.json"]
            )
            .Json;
        double charge =
            2 * Changes(plant, ResultFile.LoadSchedule(scratch["a.json"]), ResultFile.LoadSchedule(scratch["b.json"]));
        Assert.NotEqual(0, charge);
        Assert.Equal(charge, (double)result["changeCost"]!);
        Assert.Equal(
            result["costs"]!.AsObject().Sum(kind => (double)kind.Value!) + charge,
            (double)result["objective"]!,
            1e-6
        );
        Shell.Ok("verify", scratch["late.json"], scratch["b.json"]);
    }

    [Theory]
    [InlineData("--change-cost", "1", "there is no start")]
    [InlineData("--change-cost", "-1", "must lie between 0")]
    [InlineData("--spec-margin", "sulfur", "expected COMPONENT=VALUE")]
    [InlineData("--spec-margin", "sulphur=0.001", "did you mean 'sulfur'")]
    [InlineData("--spec-margin", "sulfur=-1", "must be 0 or more")]
    [InlineData("--spec-margin", "sulfur=0.5", "leaves nothing of the spec")]
    public void ABadFlagIsNamed(string flag, string value, string cause) =>
        Shell.Run("solve", Repo.PathOf("lee-1"), "--blending", "exact", flag, value).Expect(2, cause);

    [Fact]
    public void APlanWithAMarginSurvivesALabThatFindsItsStocksOffByThat()
    {
        int planned = 0;
        Seeded.Check(12, random =>
        {
            var plant = BranchAndCut.Experiments.Generation.Generator.Generate(new(3, 1, 6, random.Next())).Item1 with
            {
                Format = 2,
            };
            double margin =
                plant.Specs.Where(spec => spec.Key == "sulfur").Min(spec => spec.Value.Max - spec.Value.Min) / 10;
            var settings = new CrudeSettings
            {
                SpecMargins = new Dictionary<string, double> { ["sulfur"] = margin },
                NodeLimit = 50,
            };
            if (new CrudeSolver().Solve(plant, settings) is not { Schedule: { } plan, Settings.SpecMargins.Count: 1 })
                return;
            planned++;
            foreach (double error in (double[])[-margin, 0, margin])
            {
                Dictionary<string, double> Off(IReadOnlyDictionary<string, double> quality) =>
                    new(quality) { ["sulfur"] = quality["sulfur"] + error };
                var found = plant.WithTanks(tank => tank with { Quality = Off(tank.Quality) }) with
                {
                    Vessels = [.. plant.Vessels.Select(vessel => vessel with { Quality = Off(vessel.Quality) })],
                };
                Assert.Empty(Verifier.CheckValid(found, plan, Blending.Exact).OffSpec);
            }
        });
        Assert.True(planned > 6, $"only {planned} plants had a plan");
    }

    [Fact]
    public void AStockThatLiesWithinTheMarginStaysUsable()
    {
        var plant = InstanceFile.Parse(BranchAndCut.Cli.Files.Resources.Example("refinery"), "p");
        plant = plant.WithTanks(tank =>
            tank.Name == "C1" ? tank.WithOpening(new Dictionary<string, double> { ["sulfur"] = 1.195 }) : tank
        );
        var result = new CrudeSolver().Solve(
            plant,
            new()
            {
                Gap = 1,
                SpecMargins = new Dictionary<string, double> { ["sulfur"] = 0.02 },
            }
        );
        var fed = result.Schedule!.Flows.Where(flow => flow.To == "CDU").ToList();
        Assert.Equal(1.195, fed[0].Quality["sulfur"], 1e-12);
        Assert.All(fed.Where(flow => flow.From == "C2"), flow => Assert.InRange(flow.Quality["sulfur"], 0, 1.1801));
    }

    [Fact]
    public void AMarginThatLeavesNoScheduleIsDroppedWithANotice()
    {
        using var scratch = new Scratch();
        string plant = scratch.Write(
            "p.json",
            """
            {"format": 2, "periods": 1, "components": ["s"],
             "chargingTanks": [{"name": "A", "max": 5, "initial": 5, "quality": {"s": 1}}, {"name": "B", "max": 5, "initial": 5, "quality": {"s": 3}}],
             "units": [{"name": "U", "demand": 10, "maxTanks": 2, "spec": {"s": {"max": 2}}}],
             "lines": [{"from": "A", "to": "U", "maxRate": 5}, {"from": "B", "to": "U", "maxRate": 5}]}
            """
        );
        Shell
            .Run("solve", plant, "--spec-margin", "s=0.1")
            .Expect(0, "this result is for the specs as they are", "optimal");
    }

    [Fact]
    public void MarginsThatFindNoScheduleLeaveHalfOfALimitForTheSpecsAsTheyAre()
    {
        int searches = 0;
        var solver = new CrudeSolver { Plugins = [_ => new Refuser(refuses: searches++ == 0)] };
        var result = solver.Solve(
            Repo.Load("lee-2"),
            new()
            {
                Blending = Blending.Exact,
                Gap = 1,
                WorkLimit = 10,
                Disabled = ["annealing", "rins"],
                SpecMargins = new Dictionary<string, double> { [Repo.Load("lee-2").Components[0]] = 1e-4 },
            }
        );
        Assert.Contains("for the specs as they are", result.Notices[0]);
        Assert.NotNull(result.Schedule);
        Assert.InRange(result.Search.Work, 5, 10);
    }

    private sealed class Refuser(bool refuses) : ISolutionRepair
    {
        public string Name => "refuser";

        public double[]? Repair(ReadOnlySpan<double> solution, Func<bool> shouldStop) =>
            refuses ? null : solution.ToArray();
    }

    /// <summary>The lines and periods that open or shut, counted from the flows alone.</summary>
    private static int Changes(Instance plant, Schedule start, Schedule after)
    {
        var network = new Network(plant);
        static ILookup<(string From, string To, int Period), double> Cells(Schedule schedule) =>
            schedule.Flows.ToLookup(flow => (flow.From, flow.To, flow.Period), flow => flow.Volume);
        var (was, now) = (Cells(start), Cells(after));
        bool HasLeast((string From, string To, int Period) cell) =>
            network.LineBetween(cell.From, cell.To) is { } line
            && (network.IsFeed(line) ? network.Sizes.LeastRateIn(line, cell.Period) : network.Lines[line].MinRate) > 0;
        return now.Count(cell => !was.Contains(cell.Key))
            + was.Count(cell =>
                !now.Contains(cell.Key) || (!HasLeast(cell.Key) && now[cell.Key].Sum() < 0.0999 * cell.Sum())
            );
    }
}
