using BranchAndCut.Crude;
using BranchAndCut.Crude.Coarse;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

public class CoarseModelTests
{
    private static readonly Solver Engine = new(HighsLp.CreateUnscaled);

    [Fact]
    public void NoScheduleOfARandomPlantIsRemovedOrOverpriced()
    {
        int audited = 0;
        Seeded.CheckPlants(
            100,
            random => RandomPlants.DrawAny(random, maxPeriods: 9),
            (plant, random) =>
            {
                if (RandomPlants.AnySchedule(random, plant) is not { } schedule)
                    return;
                Audit(plant, schedule, nodes: 8);
                audited++;
            }
        );
        Assert.True(audited > 33, $"only {audited} plants had a schedule");
    }

    [Fact]
    public void NoPlantedScheduleIsRemovedOrOverpriced() => Seeded.Check(40, random =>
        {
            var (plant, planted) = TieredPlants.Draw(random, 9, 14, 30);
            Audit(plant, planted, nodes: 0);
        });

    [Fact]
    public void ExtremeFiguresLeaveTheBoundBelowTheCost()
    {
        int bounded = 0;
        Seeded.CheckPlants(
            100,
            random => RandomPlants.Draw(random, maxPeriods: 5),
            (mild, random) =>
            {
                var plant = ExtremePlantTests.With(
                    mild,
                    random.Pick("waiting", "changeover", "tiny cost", "stock", "limits", "spec", "unit"),
                    Math.Pow(10, random.Pick(7, 9, 12))
                );
                var settings = new CrudeSettings
                {
                    Blending = random.Pick(Blending.Exact, Blending.Linear),
                    NodeLimit = 20,
                    Disabled = [CoarseSearch.Label],
                };
                if (
                    new CrudeSolver().Solve(plant, settings, null, explain: false, default).Costs?.Total is not { } cost
                )
                    return;
                var model = new CoarseModel(CrudeSolver.ModelOf(plant, settings), new(random.Next(1, 3)), () => false);
                double? bound = Engine.Solve(model.ToProblem(), new() { NodeLimit = 30 }).Bound;
                Assert.True(
                    bound <= cost + 1e-6 * (Math.Abs(cost) + Math.Abs(model.Model.CostOffset)),
                    $"{bound} passes {cost}"
                );
                bounded++;
            }
        );
        Assert.True(bounded > 30, $"only {bounded} plants had a schedule");
    }

    [Theory]
    [InlineData("shifts-mid-30", 433.8994, 0.05)]
    [InlineData("shifts-mid-60", 1068.3007, 0.05)]
    [InlineData("grid-li06", -3355, 0.01)]
    [InlineData("minlplib-dt2", -10239.9375, 0.005)]
    public void OneSpanComesNearTheOptimum(string name, double optimum, double gap)
    {
        var model = new CoarseModel(CrudeSolver.ModelOf(Repo.Load(name), new()), new(1, Mixes: false), () => false);
        var found = Engine.Solve(model.ToProblem(), new() { NodeLimit = 100 });
        Assert.InRange(found.Bound!.Value, optimum - gap * Math.Abs(optimum), optimum + 1e-3);
    }

    [Fact]
    public void WholeIdlePeriodsCloseTheGapOfAPlantWithSlowTransfers()
    {
        var model = new CoarseModel(CrudeSolver.ModelOf(Repo.Load("minlplib-dt2"), new()), new(4), () => false);
        Assert.Equal(-10239.9375, Engine.Solve(model.ToProblem(), new() { Gap = 1e-7 }).Bound!.Value, 0.01);
    }

    [Fact]
    public void ARunMayBeginWhileItsTankIsOut()
    {
        var plant = InstanceFile.Parse(
            """
            {"format": 2, "name": "out", "periods": 5, "components": [],
             "chargingTanks": [{"name": "C", "max": 100, "initial": 60, "quality": {}}],
             "units": [{"name": "U", "changeoverCost": 10, "demand": 60}],
             "lines": [{"from": "C", "to": "U", "maxRate": 30}],
             "outages": [{"name": "C", "first": 1, "last": 2}]}
            """,
            "out"
        );
        Audit(plant, new CrudeSolver().Solve(plant, new() { Disabled = [CoarseSearch.Label] }).Schedule!, nodes: 8);
    }

    [Fact]
    public void AnAuditReportsAScheduleThatACoarseModelRemoves()
    {
        var (plant, planted) = TieredPlants.Draw(new Random(1), 9);
        var smaller = plant with { Units = [.. plant.Units.Select(unit => unit with { Demand = new(0, 1) })] };
        var (finding, _) = CoarseAudit.Run(CrudeSolver.ModelOf(smaller, new()), planted, Engine, nodes: 0);
        Assert.Equal("coarse-search, 1 spans: unit demand", finding?.Source);
    }

    [Theory]
    [InlineData("coarse-search")]
    [InlineData("quick-bound")]
    public void ItGivesTheRootsBoundUnlessDisabled(string name)
    {
        double BoundWithout(params string[] names) =>
            new CrudeSolver()
                .Solve(
                    Repo.Load("minlplib-dt2"),
                    new()
                    {
                        NodeLimit = 1,
                        Families = new Dictionary<string, Cuts.FamilySettings>
                        {
                            ["quality"] = new() { RootRounds = 0 },
                        },
                        TailingOff = 1,
                        TailingRounds = 1,
                        Disabled = ["annealing", "diving", "time-dive", .. names],
                    }
                )
                .Search.RootBound!.Value;
        Assert.InRange(BoundWithout(), -10300, -10239.9375);
        Assert.True(BoundWithout(name) < -10300);
    }

    [Fact]
    public void StaticRowsGiveTheSameBoundAsLazyOnes()
    {
        var model = new CoarseModel(CrudeSolver.ModelOf(Repo.Load("minlplib-dt2"), new()), new(2), () => false);
        var lazy = Engine.Solve(model.ToProblem(), new() { Gap = 1e-7 });
        var listed = Engine.Solve(model.ToProblem(), new() { Gap = 1e-7, Separation = Cuts.SeparationMode.Static });
        Assert.Equal(lazy.Bound!.Value, listed.Bound!.Value, 0.01);
        Assert.True(listed.MeanLpRows > lazy.MeanLpRows);
    }

    [Fact]
    public void ItsRowsFollowThePlantsSeparation()
    {
        var plant = Repo.Load("minlplib-dt2");
        int RowsOfTheFirstLp(Cuts.SeparationMode mode)
        {
            using var stop = new CancellationTokenSource();
            int? rows = null;
            UnreliableLp Watched()
            {
                UnreliableLp lp = null!;
                return lp = new(new Random(0), 0)
                {
                    Asked = _ =>
                    {
                        rows ??= lp.RowsAdded;
                        stop.Cancel();
                    },
                };
            }
            new CrudeSolver { CreateLp = Watched }.Solve(
                plant,
                new() { Separation = mode, Disabled = ["annealing"] },
                stop.Token
            );
            return rows!.Value;
        }
        var first = new CoarseModel(CrudeSolver.ModelOf(plant, new()), new(1, Mixes: false), () => false);
        int lazy = RowsOfTheFirstLp(Cuts.SeparationMode.Dynamic);
        Assert.InRange(lazy, 1, first.Model.Rows.Count);
        Assert.InRange(RowsOfTheFirstLp(Cuts.SeparationMode.Static), first.Model.Rows.Count + 1, first.RowCount);
    }

    private static void Audit(Instance plant, Schedule schedule, long nodes)
    {
        var blending =
            Verifier.Check(plant, schedule, Blending.Exact).Violations.Count == 0 ? Blending.Exact : Blending.Linear;
        var (finding, rows) = CoarseAudit.Run(
            CrudeSolver.ModelOf(plant, new() { Blending = blending }),
            schedule,
            Engine,
            nodes
        );
        Assert.Null(finding);
        Assert.True(rows > 0);
    }
}
