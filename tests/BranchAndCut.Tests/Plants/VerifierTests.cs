using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Hunting;

namespace BranchAndCut.Tests.Plants;

public class VerifierTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(10)]
    [InlineData(11)]
    public void ATamperedScheduleBreaksTheRule(int rule)
    {
        int tampered = 0;
        Seeded.Check(30, random =>
        {
            var (plant, valid) = Experiments.Generation.Generator.Generate(
                new(3, 2, random.Next(18, 26), random.Next())
            );
            Assert.Empty(Verifier.Check(plant, valid, Blending.Exact).Violations);
            if (plant.Vessels.Count < 2)
                return;
            Assert.Contains(
                rule,
                Verifier.Check(plant, Tamper(rule, random, plant, valid)).Violations.Select(violation => violation.Rule)
            );
            tampered++;
        });
        Assert.True(tampered > 15);
    }

    [Fact]
    public void CostsAndTrueQualitiesAreThoseWorkedOutByArithmetic()
    {
        static Dictionary<string, double> Sulfur(double value) => new() { ["s"] = value };
        var plant = new Instance
        {
            Periods = 3,
            Components = ["s"],
            Vessels =
            [
                new()
                {
                    Name = "V",
                    Arrival = 1,
                    Volume = 10,
                    Quality = Sulfur(5),
                    UnloadingCost = 7,
                    WaitingCost = 2,
                },
            ],
            StorageTanks =
            [
                new()
                {
                    Name = "S",
                    Max = 50,
                    Initial = 10,
                    Quality = Sulfur(5),
                    InventoryCost = 1,
                },
            ],
            ChargingTanks =
            [
                new()
                {
                    Name = "A",
                    Max = 50,
                    Initial = 20,
                    Quality = Sulfur(2),
                    Spec = new Dictionary<string, Spec> { ["s"] = new(1, 3) },
                    Demand = 15,
                },
                new()
                {
                    Name = "B",
                    Max = 50,
                    Initial = 5,
                    Quality = Sulfur(2),
                    Demand = 5,
                },
            ],
            Units =
            [
                new()
                {
                    Name = "U",
                    ChangeoverCost = 100,
                    InitialTank = "B",
                    Changeovers = [new("A", "B", 30)],
                },
            ],
            Lines = [new("V", "S", 0, 10), new("S", "A", 0, 10), new("A", "U", 0, 10), new("B", "U", 0, 10)],
        };
        // A claims to send 3 while it holds 2, which leaves room on paper for 10 of quality 5. Its true mixture is 3.5.
        Flow[] flows =
        [
            new("A", "U", 1, 10, Sulfur(3)),
            new("S", "A", 2, 10, Sulfur(5)),
            new("B", "U", 2, 5, Sulfur(2)),
            new("V", "S", 3, 10, Sulfur(5)),
            new("A", "U", 3, 5, Sulfur(3)),
        ];
        var schedule = new Schedule([new("V", 3, 3)], [new("U", ["A", "B", "A"])], flows);
        var checks = Verifier.Check(plant, schedule);
        Assert.Empty(checks.Violations);
        Assert.Equal(new Costs(7, 4, 10 + 5 + 5, 100 + 30 + 100), checks.Costs);
        Assert.Equal([new("A", "s", 2, 3.5, 3, 0.25), new("A", "s", 3, 3.5, 3, 0.25)], checks.OffSpec);
        Assert.Equal(2, Verifier.Check(plant, schedule, Blending.Exact).Violations.Count);
        Flow[] honest = [flows[0] with { Quality = Sulfur(2) }, .. flows[1..]];
        Assert.Contains(
            "holds",
            Verifier.Check(plant, schedule with { Flows = honest }).Violations[0].Message,
            StringComparison.Ordinal
        );
    }

    private static Schedule Tamper(int rule, Random random, Instance plant, Schedule valid)
    {
        Schedule WithFlow(char sender, Func<Flow, Flow> change)
        {
            var chosen = random.Pick([.. valid.Flows.Where(flow => flow.From[0] == sender)]);
            return valid with { Flows = [.. valid.Flows.Select(flow => flow == chosen ? change(flow) : flow)] };
        }
        static Flow Sour(Flow flow) =>
            flow with
            {
                Quality = flow.Quality.ToDictionary(entry => entry.Key, entry => entry.Value + 0.02),
            };
        var stays = valid.Berthings;
        return rule switch
        {
            1 => valid with { Berthings = [stays[0] with { First = plant.Vessels[0].Arrival - 1 }, .. stays.Skip(1)] },
            2 => valid with { Berthings = [stays[0] with { Last = stays[1].First }, .. stays.Skip(1)] },
            3 => WithFlow('V', flow => flow with { Volume = flow.Volume - 0.01 }),
            4 => WithFlow('C', flow => flow with { Volume = 500 }),
            5 => WithFlow('S', flow => flow with { Period = flow.Period + 1 }),
            6 => WithFlow('S', flow => flow with { Volume = 50.01 }),
            7 => valid with { Feeds = [valid.Feeds[0], valid.Feeds[1] with { Tanks = valid.Feeds[0].Tanks }] },
            8 => WithFlow('C', flow => flow with { Volume = 0.5 }),
            9 => WithFlow('C', flow => flow with { Volume = flow.Volume + 0.01 }),
            10 => WithFlow('C', Sour),
            _ => WithFlow(random.Pick('V', 'S'), Sour),
        };
    }
}
