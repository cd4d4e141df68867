using System.Text.RegularExpressions;
using BranchAndCut.Cli.Files;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Diagnosis;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

public partial class DiagnosisTests
{
    private static readonly Instance Lee = Repo.Load("lee-1");

    [Fact]
    public void TheNamedChangeMendsTheInstanceAndASmallerOneDoesNot()
    {
        var run = Shell.Run("solve", Repo.PathOf("too-little-sweet-crude")).Expect(3, "infeasible");
        double most = double.Parse(Deliverable().Match(run.Out).Groups[1].Value, CultureInfo.InvariantCulture);
        var plant = Repo.Load("too-little-sweet-crude");
        SearchStatus With(double demand) =>
            new CrudeSolver()
                .Solve(
                    plant with
                    {
                        ChargingTanks = [plant.ChargingTanks[0] with { Demand = demand }, plant.ChargingTanks[1]],
                    }
                )
                .Search.Status;
        Assert.Equal((SearchStatus.Optimal, SearchStatus.Infeasible), (With(most - 0.01), With(most + 0.01)));
    }

    [Theory]
    [InlineData("late", "V2 arrives in period 8 and needs 2 period(s)")]
    [InlineData("no line", "V1 has no line")]
    [InlineData("shared tank", "only C1 can feed them")]
    [InlineData("demand", "the demands add up to 1100")]
    [InlineData("slow", "at their lowest rates")]
    [InlineData("full", "cannot unload")]
    public void ConflictsAreToldInThePlantsWords(string kind, string phrase)
    {
        var plant = kind switch
        {
            "late" => Lee with { Vessels = [Lee.Vessels[0], Lee.Vessels[1] with { Arrival = 8 }] },
            "no line" => Lee with { Lines = [.. Lee.Lines.Skip(1)] },
            "shared tank" => Lee with
            {
                Units = [.. Lee.Units, new() { Name = "U2" }],
                Lines = [.. Lee.Lines.SkipLast(1), new("C1", "U2", 0, 9)],
            },
            "demand" => Lee with
            {
                ChargingTanks = [Lee.ChargingTanks[0] with { Demand = 1000 }, Lee.ChargingTanks[1]],
            },
            "slow" => Lee with { Periods = 21 },
            _ => Lee with
            {
                Vessels = [Lee.Vessels[0], Lee.Vessels[1] with { Volume = 190 }],
                ChargingTanks =
                [
                    .. Lee.ChargingTanks.Select(tank => tank with { Spec = new Dictionary<string, Spec>() }),
                ],
                Lines = [.. Lee.Lines.Where(line => line.From != "S2")],
            },
        };
        var result = new CrudeSolver().Solve(plant);
        Assert.Equal(SearchStatus.Infeasible, result.Search.Status);
        Assert.Contains(phrase, string.Join('\n', result.Explanation), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("slow-pump", "raise maxRate of the line from Sweet to Light")]
    [InlineData("no-line", "add a line from Sweet to Light")]
    [InlineData("slow-unload", "raise maxRate of the line from Aurora to Sweet")]
    [InlineData("barely", "lower the demand of C2 from 1E-05 to 0")]
    public void TheTrueBottleneckIsNamed(string name, string phrase)
    {
        var run = Shell.Run("solve", Repo.Sample($"faults/explanations/{name}.json")).Expect(3, phrase);
        Assert.DoesNotMatch("invalid cut|earlier", run.Out);
        if (name != "barely")
            Assert.DoesNotContain("too little", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void TheAdviceMendsAPlantWithOneBrokenFigure()
    {
        int broken = 0;
        Seeded.Check(40, random =>
        {
            var plant = RandomPlants.DrawAny(random, maxPeriods: 4);
            bool Solves(Instance variant) =>
                new CrudeSolver().Solve(variant, new() { Gap = 1 }, null, explain: false, default).Schedule is not null;
            int line = random.Next(plant.Lines.Count),
                tank = random.Next(plant.ChargingTanks.Count);
            Instance WithTank(Func<Tank, Tank> change) =>
                plant with
                {
                    ChargingTanks = [.. plant.ChargingTanks.Select((old, index) => index == tank ? change(old) : old)],
                };
            var variant = random.Next(4) switch
            {
                0 => plant with
                {
                    Lines =
                    [
                        .. plant.Lines.Select(
                            (old, index) => index == line ? old with { MinRate = 0, MaxRate = 0.5 } : old
                        ),
                    ],
                },
                1 => WithTank(old => old with { Demand = old.Demand + 150, DemandRange = null }),
                2 => WithTank(old => old with { Max = Math.Max(old.Initial, old.Min) }),
                _ => plant with
                {
                    Vessels =
                    [
                        .. plant.Vessels.Take(1).Select(old => old with { MaxRate = 1 }),
                        .. plant.Vessels.Skip(1),
                    ],
                },
            };
            if (!Solves(plant) || Solves(variant))
                return;
            broken++;
            var remedies = new Infeasibility(variant, new(), CrudeRun.TestUntil(default), default).FindRemedies();
            Assert.NotEmpty(remedies);
            Assert.All(remedies, remedy =>
                Assert.True(Solves(InstanceFile.Parse(InstanceFile.ToJson(remedy.Mended), "mended")), remedy.Advice)
            );
        });
        Assert.True(broken > 6, $"only {broken} plants broke");
    }

    [Theory]
    [InlineData("hair.json", "C1 opens with sulfur 1.200171, above the max of 1.2 for CDU")]
    [InlineData(
        "tank-offspec.xlsx",
        "C1 opens with sulfur 1.2042, above the max of 1.2 for CDU (a waiver can allow that, as 'roll --gauges' writes one), and C2 opens with 40"
    )]
    public void AnOpeningStateThatIsTheConflictIsNamed(string name, string phrase)
    {
        var plant = InstanceForms.Load(Repo.Sample("faults/advice/" + name), Assert.Fail);
        var lines = new Infeasibility(plant, new(), (_, _) => false, default).Explain(null, hadOtherRows: false);
        Assert.Contains(phrase, lines[0], StringComparison.Ordinal);
    }

    [Fact]
    public void AMinimumThatCannotBeMetAtAllIsLoweredToZero()
    {
        var plant = InstanceFile.Load(Repo.Sample("faults/plants/order-after-horizon.json"));
        plant = plant with { Orders = [plant.Orders[0] with { First = 1, Last = 2 }] };
        // The judge has a tolerance, as the LP does.
        var remedies = new Infeasibility(plant, new(), (variant, _) => variant.Orders[0].Min < 2e-5, default);
        Assert.Equal(0, Assert.Single(remedies.FindRemedies()).Mended.Orders[0].Min);
    }

    [Fact]
    public void AnOpeningBlendThatLeavesTooLittleTimeIsNamed()
    {
        var plant = InstanceFile.Load(Repo.Sample("faults/advice/hair.json"));
        plant = plant with
        {
            Units = [plant.Units[0] with { EarliestChangeover = 1 }],
            ChargingTanks =
            [
                plant.ChargingTanks[0] with
                {
                    Settling = 2,
                },
                plant.ChargingTanks[1] with
                {
                    Initial = 100,
                    Contents = new Dictionary<string, double> { ["Amber"] = 100 },
                },
            ],
        };
        var lines = new CrudeSolver().Solve(plant).Explanation;
        Assert.Matches("^C1 opens with sulfur .*; with that stock on spec there is a schedule$", lines[0]);
        Assert.DoesNotContain(lines, line => line.Contains("too little", StringComparison.Ordinal));
    }

    [Fact]
    public void NoPlantWithAScheduleHasAConflictAtItsOpening()
    {
        int named = 0;
        Seeded.CheckPlants(
            600,
            random => RandomPlants.DrawFormat2(random, maxPeriods: 4),
            (plant, random) =>
            {
                if (new OpeningConflicts(new Network(plant), Blending.Exact).Find(_ => false).Count == 0)
                    return;
                named++;
                Assert.Null(RandomPlants.AnySchedule(random, plant));
            }
        );
        Assert.True(named > 40, $"only {named} conflicts were named");
    }

    /// <summary>The tries stand for searches on a busy machine, which settle only the easiest cases.</summary>
    [Theory]
    [InlineData(true, "CDU can take at most 600 of its demand of 720")]
    [InlineData(false, "lower the demand of CDU from 720 to 0 (a smaller change was not ruled out)")]
    public void ALimitIsToldAsAFactOnlyIfItWasShown(bool settles, string phrase)
    {
        var plant = InstanceForms.Load(Repo.Sample("faults/advice/unit-outage.xlsx"), Assert.Fail);
        bool? Test(Instance variant, CrudeSettings _) =>
            settles ? variant.Units[0].Demand!.Min <= 600
            : variant.Units[0].Demand!.Min == 0 ? true
            : null;
        var lines = new Infeasibility(plant, new(), Test, default).Explain(null, hadOtherRows: false);
        Assert.Contains(phrase, lines[^1], StringComparison.Ordinal);
    }

    [GeneratedRegex(@"C1 can deliver at most ([\d.]+) of its demand of 100")]
    private static partial Regex Deliverable();
}
