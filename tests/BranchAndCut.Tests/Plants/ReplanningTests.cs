using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Replanning;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

public class ReplanningTests
{
    private static readonly Instance Plant = Repo.Load("lee-2");
    private static readonly Schedule Earlier = new CrudeSolver().Solve(Plant).Schedule!;

    [Theory]
    [InlineData(Formulation.Orig)]
    [InlineData(Formulation.Strong)]
    public void AStartIsTheFirstIncumbent(Formulation formulation)
    {
        var result = new CrudeSolver().Solve(
            Plant,
            new()
            {
                Start = Earlier,
                Formulation = formulation,
                NodeLimit = 1,
                Disabled = ["diving", "time-dive"],
            }
        );
        Assert.Equal(323.25, result.Search.Objective!.Value, 1e-4);
        Assert.Empty(result.Changes);
    }

    [Theory]
    [InlineData(Formulation.Su)]
    [InlineData(Formulation.Strong)]
    public void ALateVesselChangesOnlyTheFuture(Formulation formulation)
    {
        var plant = Repo.Load("p2-15-5");
        var earlier = new CrudeSolver().Solve(plant).Schedule!;
        var late = plant with
        {
            Vessels = [plant.Vessels[0], plant.Vessels[1] with { Arrival = earlier.Berthings[1].First + 1 }],
        };
        var result = new CrudeSolver().Solve(
            late,
            new()
            {
                Start = earlier,
                FreezeUntil = 4,
                Formulation = formulation,
            }
        );
        static IEnumerable<(string, string, int, double)> Past(Schedule schedule) =>
            schedule
                .Flows.Where(flow => flow.Period <= 4)
                .Select(flow => (flow.From, flow.To, flow.Period, Math.Round(flow.Volume, 6)));
        Assert.Equal(SearchStatus.Optimal, result.Search.Status);
        Assert.Equal(Past(earlier), Past(result.Schedule!));
        Assert.Contains(result.Changes, change => change.StartsWith("V2 is at the berth", StringComparison.Ordinal));
    }

    [Fact]
    public void APastThatCannotStandIsBlamed()
    {
        var late = Plant with
        {
            Vessels = [Plant.Vessels[0] with { Arrival = Earlier.Berthings[0].First + 1 }, .. Plant.Vessels.Skip(1)],
        };
        var result = new CrudeSolver().Solve(late, new() { Start = Earlier, FreezeUntil = 6 });
        Assert.Equal(SearchStatus.Infeasible, result.Search.Status);
        Assert.Contains(result.Explanation, line =>
            line.StartsWith("V1 is frozen at the berth", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void TheCommandSaysWhatItCosts()
    {
        using var scratch = new Scratch();
        Shell.Ok("solve", Repo.PathOf("lee-1"), "--output", scratch["r.json"]);
        Shell
            .Run("solve", Repo.PathOf("lee-1"), "--start", scratch["r.json"], "--freeze-until", "8")
            .Expect(0, "the cost goes from 217.667 to 217.667");
        Shell.Run("solve", Repo.PathOf("lee-1"), "--freeze-until", "2").Expect(2, "no start schedule");
        Shell
            .Run("solve", Repo.PathOf("lee-2"), "--start", scratch["r.json"], "--freeze-until", "1")
            .Expect(2, "CDU2 has no tank");
        Shell.Run("solve", Repo.PathOf("lee-2"), "--start", scratch["r.json"]).Expect(0, "CDU2 is new");
    }

    [Theory]
    [InlineData("gauge", "3", 3, "as frozen, Heavy holds -0.1 after period 1")]
    [InlineData("late", "4", 0, "is at the berth")]
    [InlineData("cancelled", "0", 0, "Boreas is no longer in the plan")]
    public void AChangedPlantIsToldInItsOwnWords(string name, string until, int exitCode, string phrase)
    {
        var run = Shell
            .Run(
                "solve",
                Repo.Sample($"faults/replanning/{name}.json"),
                "--start",
                Repo.Sample("faults/replanning/plan.json"),
                "--freeze-until",
                until,
                "--json"
            )
            .Expect(exitCode, phrase);
        Assert.DoesNotContain(run.Json["schedule"]?["flows"]!.AsArray() ?? [], flow => (double)flow!["volume"]! < 1e-3);
    }

    [Fact]
    public void AnyScheduleThatVerifiesCanBeFrozenAndStartedFrom()
    {
        int rounded = 0;
        Seeded.CheckPlants(
            100,
            random => RandomPlants.DrawAny(random),
            (plant, random) =>
            {
                if (RandomPlants.AnySchedule(random, plant) is not { } exact)
                    return;
                var start = exact with
                {
                    Flows =
                    [
                        .. exact.Flows.Select(flow =>
                            flow with
                            {
                                Volume = Math.Round(flow.Volume + 1e-5 * random.Next(-1, 2), 5),
                            }
                        ),
                    ],
                };
                if (Verifier.Check(plant, start) is not { Violations.Count: 0, Costs: { } costs })
                    return;
                rounded++;
                // Merged units may share the same feeds out with fewer changeovers.
                var started = new CrudeSolver().Solve(plant, new() { Start = start, TimeLimit = 0 }).Search;
                Assert.InRange(
                    started.Objective!.Value,
                    costs.Total - (plant.Units.Count > 1 ? costs.Changeover : 0) - 1e-2,
                    costs.Total + 1e-2
                );

                int until = random.Next(1, plant.Periods + 1);
                var frozen = new CrudeSolver().Solve(plant, new() { Start = start, FreezeUntil = until });
                Assert.Equal(SearchStatus.Optimal, frozen.Search.Status);
                Assert.True(frozen.Search.Objective <= costs.Total + 1e-2);
                Assert.Equal(
                    start.Flows.Where(flow => flow.Period <= until).Sum(flow => flow.Volume),
                    frozen.Schedule!.Flows.Where(flow => flow.Period <= until).Sum(flow => flow.Volume),
                    1e-3
                );
            }
        );
        Assert.True(rounded > 40, $"only {rounded} rounded schedules verified");
    }

    [Fact]
    public void RollingKeepsTheRestOfAPlanValidAtItsRemainingCost()
    {
        int rolled = 0;
        Seeded.CheckPlants(
            160,
            random => RandomPlants.DrawAny(random, maxPeriods: 8),
            (plant, random) =>
            {
                if (plant.Periods < 2 || RandomPlants.AnySchedule(random, plant) is not { } plan)
                    return;
                rolled++;
                int done = random.Next(1, plant.Periods);
                var next = InstanceFile.Parse(
                    InstanceFile.ToJson(Rolling.Forward(plant, plan, done, extends: false, _ => { })),
                    "next"
                );
                var rest = new CrudeSolver().Solve(next, new() { Start = plan, TimeLimit = 0 });
                Assert.NotNull(rest.Costs);
                Assert.Equal(
                    Verifier.Check(plant, plan).Costs!.Total - Spent(plant, plan, done),
                    rest.Costs.Total,
                    1e-3
                );
            }
        );
        Assert.True(rolled > 50, $"only {rolled} were rolled");
    }

    [Theory]
    [InlineData("json")]
    [InlineData("xlsx")]
    [InlineData("csv")]
    [InlineData("html")]
    public void ARolledPlantStartsFromAResultInAnyForm(string form)
    {
        using var scratch = new Scratch();
        string plan = scratch["plan." + form];
        var plant = Repo.Load("all-at-once") with { Start = new DateTime(2027, 3, 1, 6, 0, 0), PeriodHours = 8 };
        Shell.Ok(
            "solve",
            scratch.Write("plant.json", InstanceFile.ToJson(plant)),
            "--node-limit",
            "300",
            "--output",
            plan
        );
        Shell.Ok("verify", scratch["plant.json"], plan);
        Shell.Ok("roll", scratch["plant.json"], plan, "--periods", "2", "--output", scratch["next.xlsx"]);
        Shell.Ok("convert", scratch["next.xlsx"], "--output", scratch["next.json"]);
        string renamed = File.ReadAllText(scratch["next.json"])
            .Replace("\"C3\"", "\"Third\"", StringComparison.Ordinal)
            .Replace("\"V2\"", "\"Vega\"", StringComparison.Ordinal);
        Shell
            .Run("solve", scratch.Write("next.json", renamed), "--start", plan, "--time-limit", "0")
            .Expect(
                0,
                "C3 is taken to be renamed Third",
                "V2 is taken to be renamed Vega",
                "2 period(s) before",
                "1 Mar 22:00",
                "(0): unloading 0"
            );
    }

    [Fact]
    public void AnExtendedHorizonKeepsItsLengthAndItsDemandsPace()
    {
        var plant = Repo.Load("unit-demand");
        var plan = new CrudeSolver().Solve(plant).Schedule!;
        var next = Rolling.Forward(plant, plan, 2, extends: true, _ => { });
        Assert.Equal(8, next.Periods);
        Assert.Equal(
            152 * 1.25 - plan.Flows.Where(flow => flow is { To: "CDU1", Period: <= 2 }).Sum(flow => flow.Volume),
            next.Units[0].Demand!.Min,
            1e-6
        );
    }

    /// <summary>The cost of a plan's first periods: that of the plant cut off there.</summary>
    private static double Spent(Instance plant, Schedule plan, int done)
    {
        var stays = plan.Berthings.Select(stay =>
            stay with
            {
                First = Math.Min(stay.First, done + 1),
                Last = Math.Min(stay.Last, done),
            }
        );
        var arrived = plant.Without([
            .. plant.Vessels.Where(vessel => vessel.Arrival > done).Select(vessel => vessel.Name),
        ]) with
        {
            Periods = done,
        };
        var feeds = plan.Feeds.Select(feed => new Feed(feed.Unit, [.. feed.Tanks.Take(done)])
        {
            TankSets = feed.TankSets?.Take(done).ToList(),
        });
        var past = new Schedule(
            [.. stays.Where(stay => arrived.Vessels.Any(vessel => vessel.Name == stay.Vessel))],
            [.. feeds],
            [.. plan.Flows.Where(flow => flow.Period <= done)]
        );
        return Verifier.CheckValid(arrived, past, Blending.Exact).Costs!.Total;
    }
}
