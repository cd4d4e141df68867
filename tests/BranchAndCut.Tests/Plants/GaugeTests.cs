using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Replanning;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Tests.Plants;

public class GaugeTests
{
    /// <summary>C1 feeds periods 1 and 2 to its last barrel. C2 is filled in 1, settles in 2, and takes over.</summary>
    private const string Plant = """
        {"format": 2, "periods": 4, "components": ["s"], "maxChangeovers": 1,
         "crudes": [{"name": "A", "quality": {"s": 1}}, {"name": "B", "quality": {"s": 3}}],
         "storageTanks": [{"name": "S", "min": 10, "max": 100, "contents": {"A": 60}, "spec": {"s": {"max": 1}}}],
         "chargingTanks": [{"name": "C1", "max": 50, "contents": {"A": 10, "B": 10}},
                           {"name": "C2", "max": 50, "initial": 0, "quality": {"s": 1}, "settling": 1}],
         "units": [{"name": "U", "changeoverCost": 5, "minRate": 10, "maxRate": 10, "spec": {"s": {"max": 2}}}],
         "lines": [{"from": "S", "to": "C2", "maxRate": 40},
                   {"from": "C1", "to": "U", "maxRate": 30}, {"from": "C2", "to": "U", "maxRate": 30}],
         "stockTargets": [{"tanks": ["S"], "min": 15, "first": 4}]}
        """;

    [Theory]
    [InlineData("tank,level\nC1,10.5", "")]
    [InlineData("tank,level", "no tank is listed")]
    [InlineData("Tank;Level (kbbl);_note\nC1;9,8;dipped", "U may run at 9.8 until the end of period 1")]
    [InlineData("tank,s\nC1,2.03", "a waiver lets U go on with s 2.03, beyond its spec, until the end of period 1")]
    [InlineData("tank,s\nS,1.01", "S opens with s 1.01, beyond its limit of 1")]
    [InlineData("tank,level\nC2,50.5", "C2 opens at 50.5, above its max of 50")]
    [InlineData("tank,level\nS,40", "S holds 40, but the plan expected 20")]
    public void WhatWasMeasuredIsPlannedOutOf(string table, string warning)
    {
        using var scratch = new Scratch();
        Roll(scratch, table).Expect(0, warning);
        Shell.Ok("solve", scratch["next.json"], "--output", scratch["next-plan.json"]);
        Shell.Ok("verify", scratch["next.json"], scratch["next-plan.json"]);
    }

    [Fact]
    public void ContentsAreScaledAndALabsValueFadesAsTheTankIsFilled()
    {
        using var scratch = new Scratch();
        Roll(scratch, "tank,level,s\nC1,11,1.9").Expect(0);
        var next = InstanceFile.Load(scratch["next.json"]);
        Assert.Equal(
            [5.5, 5.5, 1.9],
            [.. next.ChargingTanks[0].Contents.Values, next.ChargingTanks[0].Measured["s"]],
            (a, b) => Math.Abs(a - b) < 1e-9
        );

        next = next with { Lines = [.. next.Lines, new("S", "C1", 0, 9)] };
        var plan = Plan(["C1", "C2", "C2"], new Flow("S", "C1", 2, 1, new Dictionary<string, double>()));
        Assert.Equal(
            (1.9 + 1) / 2,
            Rolling.Forward(next, plan, 2, false, _ => { }).ChargingTanks[0].Measured["s"],
            1e-9
        );
    }

    [Theory]
    [InlineData("tank,level\nC9,10", "cell A2", "no tank is named 'C9'; did you mean 'C1'?")]
    [InlineData("tank,level\nC1,10\nC1,11", "cell A3", "given twice")]
    [InlineData("tank,level\nC1,ten", "cell B2", "'ten' is not a number")]
    [InlineData("tank,level\nC1,-0.1", "cell A2", "outside C1's limits")]
    [InlineData("tank,level\nS,5", "cell A2", "too far outside S's limits")]
    [InlineData("tank,s\nS,1.5", "cell A2", "too far outside S's spec")]
    [InlineData("tank,wax\nC1,1", "cell B1", "not one of tank, level, s")]
    [InlineData("tank,level\n,10", "row 2", "tank is missing")]
    [InlineData("C1,10", "gauges.csv", "no row is a header")]
    public void ABadGaugeIsNamedWithItsPlace(string table, string place, string cause)
    {
        using var scratch = new Scratch();
        Roll(scratch, table).Expect(2, place, cause);
        Assert.False(File.Exists(scratch["next.json"]));
    }

    [Fact]
    public void WorkUnderWayMayEndALittleShort()
    {
        var plant = InstanceFile.Parse(Plant, "p");
        plant = plant with
        {
            ChargingTanks =
            [
                plant.ChargingTanks[0] with
                {
                    Initial = 19.5,
                    Contents = new Dictionary<string, double> { ["A"] = 19.5 },
                },
                plant.ChargingTanks[1] with
                {
                    Settling = 0,
                },
            ],
            Units = [plant.Units[0] with { InitialTank = "C1", EarliestChangeover = 3 }],
            Lines =
            [
                plant.Lines[0] with
                {
                    MinRate = 1,
                    MaxRate = 60,
                    MinLot = 60,
                    Carried = 9.5,
                },
                .. plant.Lines.Skip(1),
            ],
            StockTargets = [new(69.8) { Last = 1 }],
        };
        var warnings = new List<string>();
        var eased = Concessions.Made(
            plant,
            Plan(["C1", "C1", "C2", "C2"], new Flow("S", "C2", 1, 50, new Dictionary<string, double>())),
            warnings.Add
        );
        Assert.Equal(
            (2, 60, 69.5, 3),
            (eased.Units[0].EarliestChangeover, eased.Lines[0].Carried, eased.StockTargets.Single().Min, warnings.Count)
        );
        Assert.NotNull(new CrudeSolver().Solve(eased).Schedule);
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 4)]
    public void ACampaignRunsSlowerForNoLongerThanTheWarningSays(bool hasDemand, int until)
    {
        var plant = InstanceFile.Parse(Plant.Replace("\"B\": 10", "\"B\": 9.6"), "p");
        plant = plant with
        {
            Units = [plant.Units[0] with { InitialTank = "C1", MinRate = 0 }],
            Campaigns = [new("U", 1, 4) { MinRate = 10, Demand = hasDemand ? new(0, 40) : null }],
        };
        var warnings = new List<string>();
        var eased = Concessions.Made(plant, First, warnings.Add);
        Assert.Contains($"U may run at 9.8 until the end of period {until}", warnings.Single());
        Assert.Equal(until, eased.Campaigns.Single(campaign => campaign.MinRate < 10).Last);
        Assert.Equal(4, eased.Campaigns[^1].Last);
        Assert.NotNull(new CrudeSolver().Solve(eased).Schedule);
    }

    [Theory]
    [InlineData(true, 4, 1)]
    [InlineData(false, 1, 0)]
    public void AnExtendedHorizonKeepsItsClosingTargetAndItsChangeovers(bool extends, int first, int changeovers)
    {
        var next = Rolling.Forward(InstanceFile.Parse(Plant, "p"), First, 3, extends, _ => { });
        Assert.Equal((first, changeovers), (next.StockTargets.Single().First, next.MaxChangeovers));
    }

    private static Schedule First =>
        Plan(["C1", "C1", "C2", "C2"], new Flow("S", "C2", 1, 40, new Dictionary<string, double>()));

    private static Schedule Plan(string[] tanks, Flow transfer) =>
        new(
            [],
            [new("U", tanks)],
            [transfer, .. tanks.Select((tank, t) => new Flow(tank, "U", t + 1, 10, transfer.Quality))]
        );

    private static Shell Roll(Scratch scratch, string table)
    {
        var result = new CrudeResult(InstanceFile.Parse(Plant, "p"), new(), new()) { Schedule = First };
        return Shell.Run(
            "roll",
            scratch.Write("p.json", Plant),
            scratch.Write("plan.json", ResultFile.ToJson(result)),
            "--periods",
            "1",
            "--gauges",
            scratch.Write("gauges.csv", table),
            "--output",
            scratch["next.json"]
        );
    }
}
