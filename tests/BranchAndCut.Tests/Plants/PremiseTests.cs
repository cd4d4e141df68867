using BranchAndCut.Crude;
using BranchAndCut.Crude.Families;
using BranchAndCut.Crude.Families.Ours;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Experiments.Generation;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Modeling;
using BranchAndCut.Settings;

namespace BranchAndCut.Tests.Plants;

public class PremiseTests
{
    [Fact]
    public void ARuleThatNobodyClearedSwitchesAFamilyOffAndTheResultSaysSo()
    {
        var info = new FamilyInfo("careful", FamilyKind.Cut)
        {
            Premises = new([Rule.Levels], [Rule.NamedCrudes, Rule.UnitVolumes, Rule.FeedSpec, Rule.Parcels]),
        };
        var plant = Repo.Load("unit-demand");
        plant = plant with
        {
            ChargingTanks = [plant.ChargingTanks[0] with { Settling = 1 }, .. plant.ChargingTanks.Skip(1)],
        };
        var seen = new HashSet<string>();
        var result = new CrudeSolver { Plugins = [crude => new Recorder(crude, info, seen)] }.Solve(plant);

        Assert.Equal(["C2", "C3"], seen.Order());
        var off = Assert.Single(result.SwitchedOff, entry => entry.Name == "careful");
        Assert.Equal(["C1"], off.Objects);
        Assert.Equal("it is not cleared against Settling", off.Reason);
        Assert.Contains(result.SwitchedOff, entry =>
            entry is { Name: "start-up", Reason: "it rests on ExactDemand, which is not in force" }
        );
    }

    [Fact]
    public void EveryFieldOfFormat2OnAVesselTankUnitOrLineBringsARule() =>
        Assert.All(
            new[] { Shapes.Vessel, Shapes.ChargingTank, Shapes.Unit, Shapes.Line }
                .SelectMany(shape => shape.Fields)
                .Where(field => field.Since > 1),
            field => Assert.NotNull(field.Brings)
        );

    [Fact]
    public void UnitsAreMergedOnlyWhereNoFieldTellsThemApart()
    {
        var plant = Generator.Generate(new(3, 2, 6, 1) { FullyConnected = true }).Instance with { Format = 2 };
        int Groups(Func<Unit, int, Unit> change) =>
            CrudeSolver.ModelOf(plant with { Units = [.. plant.Units.Select(change)] }, new()).Units.Count;
        Assert.Equal(1, Groups((unit, _) => unit));
        Assert.Equal(2, Groups((unit, index) => unit with { ChangeoverCost = index }));
        Assert.Equal(2, Groups((unit, _) => unit with { MinRun = 2 }));
    }

    [Fact]
    public void TheManualsTablesAreTheDeclarations()
    {
        static string Words(Premises? premises)
        {
            if (premises is null)
                return " | ";
            var uncleared = Enum.GetValues<Rule>()
                .Where(rule => premises.ObjectionTo(new HashSet<Rule>([rule, .. premises.RestsOn])) is not null);
            return $"{string.Join(", ", premises.RestsOn)} | {string.Join(", ", uncleared)}";
        }
        static string Mode(FamilyInfo info) =>
            info.Kind == FamilyKind.PaperCut ? "root" : Crude.Files.Words.Of(info.Mode);
        static string Kind(FamilyInfo info) =>
            info.Kind switch
            {
                FamilyKind.PaperCut => "paper's cut",
                FamilyKind.Cut => "our cut",
                _ => Crude.Files.Words.Of(info.Kind),
            } + (info.NeedsStrong ? ", strong" : "");
        string[] expected =
        [
            .. Reformulations.All.Select(reformulation =>
                $"| `{reformulation.Name}` | {Words(reformulation.Premises)} |"
            ),
            .. FamilyCatalog.All.Select(info =>
                $"| `{info.Name}` | {Kind(info)} | {Mode(info)} | {Words(info.Premises)} |"
            ),
        ];
        string manual = File.ReadAllText(Path.Combine(Repo.Root, "docs", "families.md"));
        Assert.True(
            expected.All(row => manual.Contains(row, StringComparison.Ordinal)),
            "docs/families.md must have rows that begin:\n" + string.Join('\n', expected)
        );
    }

    /// <summary>
    /// Tries every choice of term in every period against the separator's greedy choice.
    /// </summary>
    [Fact]
    public void RunOutFindsTheLargestBoundOnARun() => Seeded.Check(60, random =>
        {
            // A mean of schedules is a fractional point that meets the defining rows.
            var (plant, builtIn) = Generator.Generate(new(3, random.Next(1, 3), random.Next(4, 8), random.Next()));
            var crude = CrudeSolver.ModelOf(plant, new() { Disabled = ["unit-merging"] });
            var points = Enumerable
                .Range(0, 2)
                .Select(_ => RandomPlants.AnySchedule(random, plant))
                .Append(builtIn)
                .OfType<Schedule>()
                .Select(crude.PointOf)
                .ToList();
            double[] point = [.. points[0].Select((_, column) => points.Average(other => other[column]))];
            var (tank, at, shares) = (random.Pick(crude.Tanks), random.Next(1, 4), new RunShares(crude.Periods));
            double Value(IReadOnlyList<Expression> terms, int t) => terms[t].ValueAt(point);

            double best = 0;
            for (int choice = 0; choice < Math.Pow(3, crude.Periods - at + 1); choice++)
            {
                double sum = 0,
                    breaks = 0;
                for (int u = at, digits = choice; u <= crude.Periods; u++, digits /= 3)
                {
                    breaks += u > at ? Value(tank.Restart, u) : 0;
                    sum += (digits % 3) switch
                    {
                        0 => 0,
                        1 => tank.MinFeed * (Value(tank.Feeding, u) - breaks),
                        _ => Value(tank.Feed, u) - tank.MaxFeed * breaks,
                    };
                }
                best = Math.Max(best, sum);
            }
            double found = double.NaN;
            var probe = new LambdaSeparator("probe", rows =>
            {
                var sum = rows.NewSum();
                shares.Read(tank, rows.Point);
                shares.SumAhead(tank, at, at, sum);
                found = sum.Value;
            });
            new SeparationContext(crude.Model, new CutCandidates(1, [], random), () => false).Run(
                probe,
                new Family(0, "probe", false, false, new(), new()),
                point,
                0,
                null,
                0
            );
            Assert.Equal(best, found, 1e-7);
        });

    private sealed class Recorder(CrudeModel crude, FamilyInfo info, HashSet<string> seen) : TankFamily(crude, info)
    {
        protected override void Separate(SeparationContext rows, TankTerms tank) => seen.Add(tank.Tank.Name);
    }
}
