using BranchAndCut.Crude;
using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Heuristics;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Simulating;
using BranchAndCut.Experiments.Generation;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

public class AnnealingTests
{
    [Theory]
    [InlineData("shifts-large-90")]
    [InlineData("coastal-42")]
    [InlineData("workbook-week")]
    [InlineData("minlplib-dt4")]
    [InlineData("plant-30-5")]
    [InlineData("tier2-3u-42")]
    [InlineData("tier3-3u-42")]
    public void AnyLayoutHasAScheduleBeforeItsFirstLp(string name) => AssertFoundWithoutLp(Repo.Load(name));

    [Fact]
    public void TanksAreRefilledThroughAPipelineWithOneSender() =>
        AssertFoundWithoutLp(InstanceFile.Load(Repo.Sample("faults/plants/one-source.json")));

    [Fact]
    public void ARunOnARecipeIsBalancedAsAWhole()
    {
        var plant = InstanceFile.Parse(
            """
            {"format": 2, "periods": 10, "crudes": [{"name": "A"}, {"name": "B"}],
             "chargingTanks": [{"name": "C1", "max": 500, "contents": {"A": 500}, "demand": 100},
                               {"name": "C2", "max": 500, "contents": {"B": 500}}],
             "units": [{"name": "U", "minRate": 20, "maxRate": 50, "maxTanks": 2, "spec": {"A": {"min": 0.25, "max": 0.25}}}],
             "lines": [{"from": "C1", "to": "U", "maxRate": 50}, {"from": "C2", "to": "U", "maxRate": 50}]}
            """,
            "recipe"
        );
        Seeded.Check(20, random =>
        {
            var bench = new Bench(new(new FlatPlant(new Network(plant)), 0), random);
            // These wishes add up to the demand, but the recipe would feed 7.5 and 22.5.
            bench.Outline.Add(new([new(bench.Plant.Lines[0], 10), new(bench.Plant.Lines[1], 20)], 1, 10));
            bench.Balancer.Balance(keepsTotals: false);
            Assert.Equal([10, 30], bench.Outline.RunAt(0, 1)!.Parts.Select(part => Math.Round(part.Rate, 6)));
        });
    }

    [Fact]
    public void NearlyAllGeneratedPlantsGetAValidOutline()
    {
        int tried = 0,
            found = 0;
        Seeded.Check(40, random =>
        {
            var annealer = AnnealerOf(TieredPlants.Draw(random, 12, 21, 42).Plant);
            tried++;
            found += Run(annealer, 1e7, untilValid: true).Miss == 0 ? 1 : 0;
        });
        Assert.True(found >= 0.9 * tried, $"{found} of {tried}");
    }

    [Fact]
    public void WhatEveryStageOfAHurriedSearchCallsValidIsSo()
    {
        var hurried = new AnnealingParameters
        {
            FirstWork = 500,
            MostWork = 2000,
            MendingWork = 2000,
            WindowWork = 1000,
            StrideTries = 100,
            Sequencing = new()
            {
                Round = 100,
                LeastRounds = 1,
                MostRounds = 2,
                FinishingWork = 500,
            },
        };
        int valid = 0;
        Seeded.CheckPlants(
            150,
            random => random.Chance(0.7) ? RandomPlants.DrawAny(random, 10) : TieredPlants.Draw(random, 8, 30).Plant,
            (plant, random) =>
            {
                var annealer = new Annealer(new FlatPlant(new Network(plant)), null, 0, random.Next(), hurried);
                while (annealer.Work < 5e5)
                {
                    if (annealer.Step() is not { Miss: 0 } find)
                        continue;
                    var schedule = new Mixing(
                        new Movements(new Network(plant), annealer.ScheduleOf(find))
                    ).TrueSchedule();
                    var verified = Verifier.Check(plant, schedule, Blending.Exact);
                    Assert.Empty(verified.Violations);
                    Assert.Equal(verified.Costs!.Total, find.Cost, 1e-6 * (1 + Math.Abs(find.Cost)));
                    valid++;
                }
            }
        );
        Assert.True(valid > 500, $"only {valid} steps ended valid");
    }

    [Fact]
    public void TheWorkForAFirstOutlineGrowsInStepWithTheHorizon()
    {
        static double WorkFor(int periods) =>
            Enumerable
                .Range(0, 3)
                .Sum(seed =>
                {
                    var annealer = AnnealerOf(Generator.Generate(new(4, 2, periods, seed)).Instance);
                    Assert.Equal(0, Run(annealer, 2e8, untilValid: true).Miss);
                    return annealer.Work;
                });
        Assert.InRange(WorkFor(1000) / WorkFor(100), 1, 15);
    }

    [Fact]
    public void APlantTooLargeForAModelIsAnnealedAlone()
    {
        var result = AssertFoundWithoutLp(Generator.Generate(new(4, 2, 1000, 0)).Instance);
        Assert.Equal((SearchStatus.Feasible, null), (result.Search.Status, result.Search.Bound));
        Assert.Contains("only annealing ran", Assert.Single(result.Notices), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnnealingAloneReportsAndKeepsOnlyWhatTheVerifierPasses(bool passesTheFirst)
    {
        var (plant, _) = Generator.Generate(new(4, 2, 30, 0));
        var settings = new CrudeSettings { WorkLimit = 3 };
        var team = new AnnealingTeam(() => new(new Network(plant)), null, 0, 0, () => null);
        List<double> examined = [],
            reported = [];
        Verification Verify(Schedule schedule)
        {
            var verified = Verifier.Check(plant, schedule, Blending.Exact);
            examined.Add(Math.Round(verified.Costs!.Total, 4));
            return (examined.Count == 1) == passesTheFirst
                ? verified
                : verified with
                {
                    Violations = [new(10, "off spec")],
                };
        }
        var solver = new CrudeSolver { Progress = state => reported.Add(Math.Round(state.Best!.Value, 4)) };
        var prelude = new Prelude(solver, team, settings, new(settings, default) { AnnealingWork = team.Work }, Verify);

        Assert.False(prelude.Run(ModelSize.MostBuilt + 1));
        Assert.True(examined[^1] < examined[0], "annealing must improve on its first find");
        Assert.Equal(passesTheFirst ? examined[..1] : examined[1..], reported);
        Assert.Equal(reported[^1], Verifier.Check(plant, prelude.Verified!.Value.Schedule).Costs!.Total, 1e-3);
    }

    [Fact]
    public void SettingsAreCheckedThoughNoModelIsBuilt()
    {
        var (plant, _) = Generator.Generate(new(4, 2, 1000, 0));
        var error = Assert.Throws<InvalidInputException>(() =>
            new CrudeSolver().Solve(plant, new() { Disabled = ["anealing"], Threads = 0 })
        );
        Assert.Contains("'anealing' is unknown", error.Message, StringComparison.Ordinal);
        Assert.Contains("threads: 0", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AValidStartIsImproved()
    {
        var (plant, planted) = TieredGenerator.Generate(new(8, 2, 42, 5) { Tiers = 3, Recipes = true });
        var annealer = AnnealerOf(plant, planted);
        double before = Verifier.Check(plant, planted).Costs!.Total;
        var after = Verifier.Check(plant, annealer.ScheduleOf(Run(annealer, 5e6, untilValid: false)));
        Assert.Empty(after.Violations);
        Assert.True(after.Costs!.Total < before - 10, $"{before} became {after.Costs.Total}");
    }

    [Fact]
    public void AScheduleFromElsewhereIsTakenUp()
    {
        var (plant, planted) = TieredGenerator.Generate(new(8, 2, 42, 5) { Tiers = 3, Recipes = true });
        var annealer = AnnealerOf(plant);
        annealer.Follow(planted);
        Assert.Equal(0, Run(annealer, 1, untilValid: true).Miss);
    }

    [Fact]
    public void AMonthWithAFrozenPastAndALateVesselIsPlannedAgainWithoutAnLp()
    {
        const int Frozen = 6;
        var (plant, planted) = TieredGenerator.Generate(new(8, 2, 90, 4) { Tiers = 3, Recipes = false });
        var late = plant.Vessels.First(vessel => vessel.Arrival > 2 * Frozen && vessel.Deadline is null);
        plant = plant with
        {
            Vessels =
            [
                .. plant.Vessels.Select(vessel => vessel == late ? late with { Arrival = late.Arrival + 6 } : vessel),
            ],
        };
        Assert.NotEmpty(Verifier.Check(plant, planted).Violations);

        var result = AssertFoundWithoutLp(plant, new() { Start = planted, FreezeUntil = Frozen });
        Assert.Equal(Past.Of(planted, Frozen), Past.Of(result.Schedule!, Frozen));
    }

    [Fact]
    public void OneThreadRepeatsExactlyThoughItTakesTurnsInsideTheRoot()
    {
        static (string Flows, long Tries, long Pivots) Solved()
        {
            var result = new CrudeSolver().Solve(
                Repo.Load("shifts-mid-30"),
                new() { Blending = Blending.Exact, NodeLimit = 1 }
            );
            Assert.Contains(result.Search.Profile, entry => entry is { Name: "turns", Calls: > 1 });
            return (
                string.Join(' ', result.Schedule!.Flows.Select(flow => (flow.From, flow.To, flow.Period, flow.Volume))),
                result.Moves.Sum(move => move.Tries),
                result.Search.LpIterations
            );
        }
        Assert.Equal(Solved(), Solved());
    }

    [Theory]
    [InlineData(5, 0, 100, false, 0.9, 0.94)]
    [InlineData(0, 5, 1000, false, 0.1, 0.12)]
    [InlineData(0, 5, 10, false, 0.39, 0.41)]
    [InlineData(5, 0, 10, true, 0.09, 0.11)]
    public void TheSideThatGainsGetsMostOfTheWorkUnlessTheTreeIsQuick(
        double annealingGain,
        double treeGain,
        double typicalCost,
        bool isTreeQuick,
        double least,
        double most
    )
    {
        var share = new TimeShare(columns: 1000, () => typicalCost, isTreeQuick);
        double annealed = 0;
        for (int turn = 0; turn < 100; turn++)
        {
            share.NoteTree(1e6, 0, treeGain, gap: 100);
            annealed += share.Credit;
            share.NoteAnnealing(share.Credit, annealingGain);
        }
        Assert.InRange(annealed / (annealed + 100 * 1e6), least, most);
    }

    [Theory]
    [InlineData(20_000, 10, 1e-9, 0.92, 0.94)]
    [InlineData(1000, 1e4, 1e-9, 0.09, 0.15)]
    [InlineData(1000, 100, 0, 0.51, 0.53)]
    public void AHeavyTreeYieldsToAnnealingAndALightOneNearItsProofDoesNotWhileItGains(
        int columns,
        double typicalCost,
        double treeGain,
        double least,
        double most
    )
    {
        var share = new TimeShare(columns, () => typicalCost);
        double annealed = 0;
        for (int turn = 0; turn < 100; turn++)
        {
            share.NoteTree(1e6, 0, treeGain, gap: 100);
            annealed += share.Credit;
            share.NoteAnnealing(share.Credit, 0);
        }
        Assert.InRange(annealed / (annealed + 100 * 1e6), least, most);
    }

    [Theory]
    [InlineData(900, 0, 0.4)]
    [InlineData(1100, 1e7, 0.93)]
    [InlineData(1100, 2e8, 0.4)]
    [InlineData(20_000, 2e8, 0.93)]
    public void WithNoScheduleAnnealingYieldsOnceTheTreeMightHaveSettledIt(
        int columns,
        double failed,
        double expected
    ) => Assert.Equal(expected, ShareAfterOneTurn(columns, failed, gain: 0, gap: double.PositiveInfinity), 1e-9);

    [Theory]
    [InlineData(3000, 1, 0.183)]
    [InlineData(3000, 5, 0.515)]
    [InlineData(3000, 10, 0.93)]
    [InlineData(20_000, 1, 0.93)]
    public void ANarrowGapCapsAnnealingsShareUnlessTheModelIsHeavy(int columns, double gap, double expected) =>
        Assert.Equal(expected, ShareAfterOneTurn(columns, annealed: 1e6, gain: 100, gap), 1e-9);

    private static double ShareAfterOneTurn(int columns, double annealed, double gain, double gap)
    {
        var share = new TimeShare(columns, () => 10);
        share.Grant(annealed);
        share.NoteAnnealing(annealed, gain);
        share.NoteTree(1e6, 0, 0, gap);
        return share.Credit / (share.Credit + 1e6);
    }

    [Fact]
    public void TheBoundsFirstLeapEarnsTheTreeNoShare()
    {
        var share = new TimeShare(columns: 20_000, () => 10);
        share.NoteTree(1e6, 0, boundGain: 1e4, gap: 100);
        Assert.InRange(share.Credit / (share.Credit + 1e6), 0.92, 0.94);
    }

    [Fact]
    public void WindowTreesCanBeDisabled()
    {
        string MovesWith(params string[] flags) =>
            Shell.Ok(["solve", Repo.PathOf("grid-li01"), "--node-limit", "30", "--profile", "--json", .. flags]).Json[
                "moves"
            ]!.ToJsonString();
        Assert.NotEqual(MovesWith(), MovesWith("--disable", "window-trees"));
    }

    [Fact]
    public void TheProfileCountsEveryMove()
    {
        var run = Shell.Ok("solve", Repo.PathOf("grid-li01"), "--node-limit", "1", "--profile", "--json");
        var moves = run.Expect(0, "accepts").Json["moves"]!.AsArray();
        Assert.Contains(moves, move => (string?)move!["name"] == "ShiftChangeover");
        Assert.All(moves, move => Assert.InRange((long)move!["accepts"]!, 0, (long)move["tries"]!));
        Assert.True(moves.Sum(move => (double)move!["gain"]!) > 0);
    }

    private static Annealer AnnealerOf(Instance plant, Schedule? start = null) =>
        new(new FlatPlant(new Network(plant)), start, 0, 0, new());

    private static Find Run(Annealer annealer, double work, bool untilValid)
    {
        while ((annealer.Best is null || annealer.Work < work) && !(untilValid && annealer.Best?.Miss == 0))
            annealer.Step();
        return annealer.Best!;
    }

    private static CrudeResult AssertFoundWithoutLp(Instance plant, CrudeSettings? settings = null)
    {
        using var stop = new CancellationTokenSource();
        var result = new CrudeSolver
        {
            Trace = step =>
            {
                if (step.Kind == "solution")
                    stop.Cancel();
            },
        }.Solve(plant, settings ?? new() { Blending = Blending.Exact }, stop.Token);
        Assert.Equal((null, 0), (result.Search.Failure, result.Search.LpIterations));
        Assert.Empty(Verifier.Check(plant, result.Schedule!, Blending.Exact).Violations);
        return result;
    }
}
