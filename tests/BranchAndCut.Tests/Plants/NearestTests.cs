using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

public class NearestTests
{
    /// <summary>Ten periods at 10 from two tanks. The vessel needs two periods, in which T2 is free.</summary>
    private static readonly Instance Plant = InstanceFile.Parse(
        """
        {"format": 2, "name": "small", "periods": 10, "components": ["sulfur"],
         "vessels": [{"name": "V", "arrival": 2, "volume": 60, "quality": {"sulfur": 2}}],
         "chargingTanks": [{"name": "T1", "max": 100, "initial": 50, "quality": {"sulfur": 1}},
                           {"name": "T2", "max": 100, "initial": 0, "quality": {"sulfur": 2}}],
         "units": [{"name": "U", "minRate": 10, "maxRate": 10, "changeoverCost": 1}],
         "lines": [{"from": "V", "to": "T2", "maxRate": 30},
                   {"from": "T1", "to": "U", "maxRate": 20}, {"from": "T2", "to": "U", "maxRate": 20}]}
        """,
        "small"
    );

    private static Instance Late => Plant with { Vessels = [Plant.Vessels[0] with { Deadline = 2 }] };

    [Theory]
    [InlineData("deadline", 19, "V", 3, 3, 1)]
    [InlineData("spec", 17, "U", 6, 10, 0.1)]
    [InlineData("demand", 14, "U", 1, 10, 5)]
    [InlineData("target", 22, "all tanks", 10, 10, 2)]
    public void TheNearestScheduleMissesOneLimitByTheLeast(
        string limit,
        int rule,
        string subject,
        int first,
        int last,
        double amount
    )
    {
        var unit = Plant.Units[0];
        var plant = limit switch
        {
            "deadline" => Late,
            "spec" => Plant with
            {
                Units =
                [
                    unit with
                    {
                        MaxTanks = 1,
                        EarliestChangeover = 6,
                        InitialTank = "T1",
                        Spec = new Dictionary<string, Spec> { ["sulfur"] = new(0, 1.9) },
                    },
                ],
            },
            "demand" => Plant with { Units = [unit with { Demand = new(105, 105) }] },
            _ => Plant with { StockTargets = [new(12) { First = 10 }] },
        };
        var result = new CrudeSolver().Solve(plant);
        Assert.Equal(
            (SearchStatus.Infeasible, null, null),
            (result.Search.Status, result.Schedule, result.Search.Objective)
        );
        var breach = Assert.Single(result.Nearest!.Breaches);
        Assert.Equal((rule, subject, first, last), (breach.Rule, breach.Subject, breach.First, breach.Last));
        Assert.Equal(amount, breach.Amount, 1e-6);
        Assert.All(Verifier.Check(plant, result.Nearest.Schedule).Violations, fault => Assert.Equal(rule, fault.Rule));
    }

    [Fact]
    public void ADemandGivesWayBeforeACargoStaysOnBoard()
    {
        var plant = Plant with
        {
            Vessels = [Plant.Vessels[0] with { Volume = 130 }],
            Units = [Plant.Units[0] with { MinRate = 0, MaxRate = 20, Demand = new(10, 10) }],
        };
        var breach = Assert.Single(new CrudeSolver().Solve(plant).Nearest!.Breaches);
        Assert.Equal((14, "U"), (breach.Rule, breach.Subject));
        Assert.InRange(breach.Amount, 20 - 1e-6, 21);
    }

    [Fact]
    public void ASearchThatIsStoppedAtOnceStillGivesAWholeHorizon()
    {
        var plant = Repo.Load("tier3-3u-90");
        var result = new CrudeSolver().Solve(plant, null, new CancellationToken(canceled: true));
        Assert.Equal((SearchStatus.Unknown, null), (result.Search.Status, result.Schedule));
        Assert.NotEmpty(result.Nearest!.Breaches);
        Assert.DoesNotContain(result.Nearest.Breaches, breach => breach.Rule is 0 or 4 or 5 or 13);
    }

    [Fact]
    public void AValidPlantHasNoNearestSchedule() => Assert.Null(new CrudeSolver().Solve(Plant).Nearest);

    [Fact]
    public void NoFormOfTheResultPassesForAValidSchedule()
    {
        using var scratch = new Scratch();
        scratch.Save("plant.json", Late);
        string[] results = [scratch["r.json"], scratch["r.xlsx"], scratch["r.csv"], scratch["r.html"]];
        Shell
            .Run(["solve", scratch["plant.json"], .. results.SelectMany(path => new[] { "--output", path })])
            .Expect(3, "NOT VALID", "BREACH: rule 19");
        foreach (string path in results)
            Shell.Run("verify", scratch["plant.json"], path).Expect(2);

        var json = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(results[0]))!;
        Assert.Equal(("infeasible", null), ((string?)json["status"], json["schedule"]));
        var breach = json["nearest"]!["breaches"]![0]!;
        Assert.Equal(
            (19, "V", 3, 3, 1.0),
            (
                (int)breach["rule"]!,
                (string?)breach["object"],
                (int)breach["first"]!,
                (int)breach["last"]!,
                (double)breach["amount"]!
            )
        );
        Assert.NotEmpty(json["nearest"]!["schedule"]!["flows"]!.AsArray());
        Assert.Contains("<rect class=\"Breach\"", File.ReadAllText(results[3]), StringComparison.Ordinal);
    }
}
