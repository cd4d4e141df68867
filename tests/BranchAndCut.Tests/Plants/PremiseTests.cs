using BranchAndCut.Crude;
using BranchAndCut.Crude.Coarse;
using BranchAndCut.Crude.Families;
using BranchAndCut.Crude.Families.Ours;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Plants;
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

    /// <summary>A new field must name its rule, or be added here with the reason why it needs none.</summary>
    [Fact]
    public void OnlyTheFieldsOfKnownRulesBringNone()
    {
        string[] expected =
        [
            // The paper's plant, its calendar, and lists whose objects bring their rules.
            "the plant: format name description periods start periodHours periodsBefore components berths storageSendsWhileReceiving vessels storageTanks chargingTanks units lines pipelines outages orders campaigns",
            "vessel: name arrival volume quality unloadingCost waitingCost maxRate",
            "storage tank: name min max initial quality spec inventoryCost",
            "charging tank: name min max initial quality spec demand inventoryCost",
            "unit: name changeoverCost",
            "line: from to minRate maxRate",
            // These state the rule that their object, or the field that leads to it, has brought.
            "crude: name quality margin",
            "parcel: crude volume",
            "changeover: from to cost",
            "pipeline: name minRate maxRate maxSources maxDestinations",
            "outage: name first last",
            "stock target: tanks min first last cost",
            "order: from to min max first last",
            "waiver: name last spec",
            "campaign: unit first last minRate maxRate demand spec",
        ];
        var found = ShapesWithin(Shapes.Plant)
            .Select(shape =>
                $"{shape.Noun}: {string.Join(' ', shape.Fields.Where(field => field.Brings is null).Select(field => field.Name))}"
            );
        Assert.Equal(expected.Order(), found.Order());
    }

    public static TheoryData<string> Nouns => [.. ShapesWithin(Shapes.Plant).Select(shape => shape.Noun)];

    [Theory]
    [MemberData(nameof(Nouns))]
    public void ANewRuleSwitchesEveryProofOffWhereverItIsDeclared(string noun)
    {
        var unheardOf = Enum.GetValues<Rule>().Max() + 1;
        var added = new Field("new", FieldKind.Flag, "", _ => true, (owner, _) => owner) { Brings = unheardOf };
        Shape With(Shape shape) =>
            shape with
            {
                Fields =
                [
                    .. shape.Fields.Select(field =>
                        field.Items is null ? field : field with { Items = With(field.Items) }
                    ),
                    .. shape.Noun == noun ? [added with { Get = owner => owner != shape.Blank }] : (Field[])[],
                ],
            };
        var proofs = FamilyCatalog
            .All.Select(info => info.Premises)
            .OfType<Premises>()
            .Concat(Reformulations.All.Select(each => each.Premises));
        int plants = 0;
        Seeded.Check(150, random =>
        {
            var network = new Network(RandomPractice.AddTo(random, RandomRules.Draw(random)));
            var plan = new Plan(network, new(), FamilyCatalog.All, With(Shapes.Plant));
            string[] places = [.. PlacesOf(noun, network.Instance)];
            Assert.All(places, name =>
            {
                Assert.Contains(unheardOf, plan.Rules.At(name));
                Assert.All(proofs, premises => Assert.False(plan.Allows("any", premises, name)));
            });
            Assert.Equal(places.Length == 0, CoarseModel.HoldsFor(plan));
            plants += Math.Sign(places.Length);
        });
        Assert.True(plants > 5, $"only {plants} plants had a {noun}");
    }

    [Fact]
    public void TheSharedListsClearNoRuleThatCameAfterThem() =>
        Assert.Equal(
            Enum.GetValues<Rule>().Where(rule => rule is > Rule.ExactDemand and <= Rule.NamedCrudes),
            Premises.RestrictionsAndFreedoms.Order()
        );

    private static IEnumerable<Shape> ShapesWithin(Shape shape) =>
        shape.Fields.Select(field => field.Items).OfType<Shape>().SelectMany(ShapesWithin).Prepend(shape);

    /// <summary>Where a rule of such objects must hold, at the least.</summary>
    private static IEnumerable<string> PlacesOf(string noun, Instance plant)
    {
        IEnumerable<string> Ends(Func<Line, bool> chosen) =>
            plant.Lines.Where(chosen).SelectMany(line => new[] { line.From, line.To });
        var all = Ends(_ => true);
        return noun switch
        {
            "the plant" or "line" => all,
            "crude" => all.Where(_ => plant.Crudes.Count > 0),
            "stock target" => all.Where(_ => plant.StockTargets.Count > 0),
            "vessel" or "parcel" => plant
                .Vessels.Where(vessel => noun == "vessel" || vessel.Parcels.Count > 0)
                .Select(vessel => vessel.Name),
            "storage tank" => plant.StorageTanks.Select(tank => tank.Name),
            "charging tank" => plant.ChargingTanks.Select(tank => tank.Name),
            "unit" or "changeover" => plant
                .Units.Where(unit => noun == "unit" || unit.Changeovers.Count > 0)
                .Select(unit => unit.Name),
            "pipeline" => Ends(line => line.Pipeline is not null),
            "outage" => plant.Outages.SelectMany(outage =>
                outage.Name == "P" ? Ends(line => line.Pipeline == "P") : [outage.Name]
            ),
            "order" => plant.Orders.SelectMany(order => new[] { order.From, order.To }),
            "campaign" => plant.Campaigns.Select(campaign => campaign.Unit),
            "waiver" => plant.Waivers.Select(waiver => waiver.Name),
            _ => throw new ArgumentException($"say here where the rules of a {noun} hold"),
        };
    }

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
