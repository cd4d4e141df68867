using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

/// <summary>Rules 24 to 26, on a plant small enough to work out by hand.</summary>
public class PracticeTests
{
    /// <summary>C1 and C2 take turns on U, at 10 a period, and S fills them.</summary>
    private const string Plant = """
        {"format": 2, "periods": 4, "components": ["s"],
         "storageTanks": [{"name": "S", "max": 100, "initial": 100, "quality": {"s": 3}}],
         "chargingTanks": [{"name": "C1", "max": 50, "initial": 40, "quality": {"s": 1}},
                           {"name": "C2", "max": 50, "initial": 10, "quality": {"s": 2}}],
         "units": [{"name": "U", "changeoverCost": 5, "minRate": 10, "maxRate": 10}],
         "lines": [{"from": "S", "to": "C2", "maxRate": 20, "minRate": 1, "minLot": 15, "startCost": 3, "volumeCost": 0.5},
                   {"from": "C1", "to": "U", "maxRate": 30}, {"from": "C2", "to": "U", "maxRate": 30}],
         "campaigns": []}
        """;

    [Theory]
    [InlineData("", "", 0)]
    // C1 is 2 short, so C2 feeds one period.
    [InlineData("[]", """[{"unit": "U", "first": 4, "last": 4, "maxRate": 12, "demand": 12}]""", 5)]
    // C2 needs 10 more, and gets a lot of 15.
    [InlineData("[]", """[{"unit": "U", "first": 3, "last": 4, "spec": {"s": {"min": 2}}}]""", 5 + 3 + 7.5)]
    // Half of this campaign lies within the horizon, at rates below the unit's own.
    [InlineData("[]", """[{"unit": "U", "first": 4, "last": 5, "minRate": 0, "demand": 6}]""", 0)]
    [InlineData("\"volumeCost\": 0.5", "\"volumeCost\": -0.5", 3 - 20)]
    [InlineData("\"volumeCost\": 0.5", "\"volumeCost\": 0.5, \"carried\": 11", 2)]
    // C1 must first be brought up to 1.5, and has no line in.
    [InlineData("\"initial\": 40,", "\"initial\": 40, \"sendSpec\": {\"s\": {\"min\": 1.5}},", double.NaN)]
    public void TheOptimumIsTheOneWorkedOutByHand(string from, string to, double cost)
    {
        var result = new CrudeSolver().Solve(
            InstanceFile.Parse(Changed(from, to), "p"),
            new(),
            null,
            explain: false,
            default
        );
        Assert.Equal(double.IsNaN(cost) ? SearchStatus.Infeasible : SearchStatus.Optimal, result.Search.Status);
        Assert.Equal(cost, result.Costs?.Total ?? double.NaN, 1e-6);
    }

    [Theory]
    [InlineData(14, 0, 0, 0, true, 10)]
    [InlineData(7, 8, 0, 0, false, 10.5)]
    [InlineData(15, 0, 0, 2, false, 14.5)]
    [InlineData(0, 0, 2, 0, true, 4)]
    [InlineData(0, 0, 2, 2, false, 5)]
    public void AnOperationIsPaidOnceAndCarriesItsLotUnlessItRunsAtTheEnd(
        double first,
        double second,
        double third,
        double last,
        bool isShort,
        double cost
    )
    {
        var transfers = new[] { first, second, third, last }.Select((volume, t) => FlowOf("S", "C2", t + 1, volume));
        var verified = Verifier.Check(
            InstanceFile.Parse(Plant, "p"),
            OnC1([.. transfers.Where(flow => flow.Volume > 0)])
        );
        Assert.Equal(isShort ? [24] : [], verified.Violations.Select(violation => violation.Rule));
        Assert.Equal(cost, verified.Costs!.Operations, 1e-9);
    }

    [Theory]
    [InlineData("[]", """[{"unit": "U", "first": 2, "last": 2, "minRate": 11, "maxRate": 12}]""", 25)]
    [InlineData("[]", """[{"unit": "U", "first": 2, "last": 3, "demand": {"max": 19}}]""", 25)]
    [InlineData("[]", """[{"unit": "U", "first": 4, "last": 4, "spec": {"s": {"min": 1.1}}}]""", 25)]
    [InlineData("\"initial\": 40,", "\"initial\": 40, \"sendSpec\": {\"s\": {\"min\": 1.1}},", 26)]
    [InlineData("\"initial\": 10,", "\"initial\": 10, \"sendSpec\": {\"s\": {\"max\": 1.1}},", null)]
    public void TheVerifierNamesTheRuleUnderBothBlendings(string from, string to, int? rule) =>
        Assert.All([Blending.Exact, Blending.Linear], blending =>
            Assert.Equal(
                rule,
                Verifier
                    .Check(InstanceFile.Parse(Changed(from, to), "p"), OnC1([]), blending)
                    .Violations.Select(violation => (int?)violation.Rule)
                    .Distinct()
                    .SingleOrDefault()
            )
        );

    [Theory]
    [InlineData(
        "[]",
        """[{"unit": "U", "first": 1, "last": 3}, {"unit": "U", "first": 3, "last": 4}]""",
        "campaigns[1].first",
        "overlap in period 3"
    )]
    [InlineData("[]", """[{"unit": "C1", "first": 1, "last": 3}]""", "campaigns[0].unit", "not a unit")]
    [InlineData(
        "[]",
        """[{"unit": "U", "first": 1, "last": 3, "minRate": 11}]""",
        "campaigns[0].minRate",
        "is the unit's"
    )]
    [InlineData("\"minRate\": 1,", "", "lines[0].minLot", "needs a minRate above 0")]
    [InlineData(
        "\"C1\", \"to\": \"U\",",
        "\"C1\", \"to\": \"U\", \"startCost\": 1,",
        "lines[1].startCost",
        "for lines into tanks"
    )]
    public void AFaultNamesItsPlaceAndCause(string from, string to, string place, string cause)
    {
        using var scratch = new Scratch();
        Shell.Run("solve", scratch.Write("p.json", Changed(from, to))).Expect(2, place, cause);
    }

    [Fact]
    public void ACampaignThatCannotBeMetIsNamedWithItsRemedy()
    {
        using var scratch = new Scratch();
        Shell
            .Run(
                "solve",
                scratch.Write("p.json", Changed("[]", """[{"unit": "U", "first": 2, "last": 3, "demand": 25}]"""))
            )
            .Expect(3, "the campaign of U from period 2 takes at most 20", "lower that to 20");
    }

    /// <summary>The plans and their costs come from another implementation of the rules.</summary>
    [Theory]
    [InlineData("campaigns", 45)]
    [InlineData("operations", -738.9015)]
    [InlineData("send-spec", -468.8181)]
    public void AKnownPlanIsValidAtItsCostAndNoRowRemovesIt(string name, double cost)
    {
        var (plant, plan) = (Repo.Load(name), ResultFile.LoadSchedule(Repo.Sample($"plans/{name}.json")));
        Assert.Equal(cost, Verifier.Check(plant, plan).Costs!.Total, 1e-4);
        var search = new CrudeSolver().Audit(plant, plan, new() { NodeLimit = 2, Disabled = ["annealing"] }).Search;
        Assert.Null(search.Finding);
        Assert.True(search.Bound <= cost + 1e-4);
    }

    private static string Changed(string from, string to) =>
        from.Length == 0 ? Plant : Plant.Replace(from, to, StringComparison.Ordinal);

    private static Flow FlowOf(string from, string to, int period, double volume) =>
        new(from, to, period, volume, new Dictionary<string, double>());

    private static Schedule OnC1(Flow[] transfers) =>
        new(
            [],
            [new("U", ["C1", "C1", "C1", "C1"])],
            [.. transfers, .. Enumerable.Range(1, 4).Select(t => FlowOf("C1", "U", t, 10))]
        );
}
