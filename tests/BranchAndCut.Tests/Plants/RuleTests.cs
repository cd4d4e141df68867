using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Generation;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

/// <summary>Rules 12 to 23, on the small plants that each exercise one.</summary>
public class RuleTests
{
    public static TheoryData<string, double, double> References
    {
        get
        {
            var cases = new TheoryData<string, double, double>();
            foreach (
                string[] cells in File.ReadLines(Path.Combine(Repo.Root, "instances", "true-mixing.csv"))
                    .Select(line => line.Split(','))
                    .Where(cells => cells[0] == "rules")
            )
                cases.Add(
                    cells[1],
                    double.Parse(cells[2], CultureInfo.InvariantCulture),
                    double.Parse(cells[3], CultureInfo.InvariantCulture)
                );
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(References))]
    public void TheProvedOptimumLiesWithinTheReference(string name, double bestCost, double lowerBound)
    {
        var result = new CrudeSolver().Solve(Repo.Load(name));
        Assert.Equal((SearchStatus.Optimal, Blending.Exact), (result.Search.Status, result.Settings.Blending));
        Assert.InRange(result.Search.Objective!.Value, lowerBound - 1e-3, bestCost + 1e-3 + 1e-4 * Math.Abs(bestCost));
        Assert.True(result.Search.Bound <= bestCost + 1e-3);
    }

    /// <summary>
    /// The schedule is the optimum of the plant without the rule, which is cheaper, so it must break that rule.
    /// </summary>
    [Theory]
    [InlineData("settling", "settling", 13)]
    [InlineData("unit-demand", "demand", 14)]
    [InlineData("unit-demand", "minRate", 14)]
    [InlineData("changeover-cap", "maxChangeovers", 15)]
    [InlineData("steady-feed", "minRun", 15)]
    [InlineData("steady-feed", "maxRateChange", 16)]
    [InlineData("margins", "spec", 17)]
    [InlineData("pipeline", "pipeline", 20)]
    [InlineData("outages", "outages", 21)]
    [InlineData("stock-targets", "stockTargets", 22)]
    [InlineData("orders", "orders", 23)]
    public void TheVerifierRejectsAScheduleMadeWithoutARule(string name, string field, int rule)
    {
        var plant = Repo.Load(name);
        if (field == "minRun")
            plant = plant with { Units = [plant.Units[0] with { MinRun = 8 }] };
        var json = System.Text.Json.Nodes.JsonNode.Parse(InstanceFile.ToJson(plant))!.AsObject();
        json.Remove(field);
        foreach (string list in field == "pipeline" ? ["lines"] : (string[])["units", "storageTanks", "chargingTanks"])
        {
            foreach (var item in json[list]!.AsArray())
                item!.AsObject().Remove(field);
        }
        var loose = InstanceFile.Parse(json.ToJsonString(), name);
        if (field == "minRate")
            plant = plant with { Units = [plant.Units[0] with { MinRate = 18.5 }] };
        Assert.Contains(
            rule,
            Verifier
                .Check(plant, new CrudeSolver().Solve(loose).Schedule!)
                .Violations.Select(violation => violation.Rule)
        );
    }

    [Theory]
    [InlineData("parcel order", 18)]
    [InlineData("parcel volume", 18)]
    [InlineData("vessel's tanks", 18)]
    [InlineData("deadline", 19)]
    [InlineData("unit's tanks", 14)]
    [InlineData("tank's units", 14)]
    [InlineData("ready", 13)]
    public void TheVerifierRejectsATamperedSchedule(string kind, int rule)
    {
        var plant = Repo.Load(
            kind switch
            {
                "unit's tanks" => "two-tanks-a-unit",
                "tank's units" => "two-units-a-tank",
                _ => "parcels",
            }
        );
        var schedule = new CrudeSolver().Solve(plant).Schedule!;
        var first = schedule.Flows.First(flow => flow.Parcel is not null);
        var other = plant.Lines.FirstOrDefault(line => line.From == first.From && line.To != first.To);
        Instance WithVessels(Func<Vessel, Vessel> change) => plant with { Vessels = [.. plant.Vessels.Select(change)] };
        Instance WithTanks(Func<Tank, Tank> change) =>
            plant with
            {
                ChargingTanks = [.. plant.ChargingTanks.Select(change)],
            };
        var (tampered, changed) = kind switch
        {
            "parcel order" => (
                WithVessels(vessel => vessel with { Parcels = [.. vessel.Parcels.Reverse()] }),
                schedule with
                {
                    Flows =
                    [
                        .. schedule.Flows.Select(flow =>
                            flow with
                            {
                                Parcel =
                                    plant.Vessels.FirstOrDefault(vessel => vessel.Name == flow.From)?.Parcels.Count
                                    + 1
                                    - flow.Parcel,
                            }
                        ),
                    ],
                }
            ),
            "parcel volume" => (
                plant,
                schedule with
                {
                    Flows =
                    [
                        .. schedule.Flows.Select(flow => flow == first ? flow with { Volume = flow.Volume / 2 } : flow),
                    ],
                }
            ),
            "vessel's tanks" => (
                WithVessels(vessel => vessel with { MaxTanks = 1 }),
                schedule with
                {
                    Flows =
                    [
                        .. schedule.Flows.Where(flow => flow.From != first.From || flow.Period != first.Period),
                        first,
                        first with
                        {
                            To = other!.To,
                        },
                    ],
                }
            ),
            "deadline" => (WithVessels(vessel => vessel with { Deadline = vessel.Arrival }), schedule),
            "unit's tanks" => (plant with { Units = [plant.Units[0] with { MaxTanks = 1 }] }, schedule),
            "tank's units" => (
                WithTanks(tank => tank with { MaxUnits = 1 }),
                schedule with
                {
                    Feeds = [.. schedule.Feeds.Select(feed => schedule.Feeds[0] with { Unit = feed.Unit })],
                }
            ),
            _ => (WithTanks(tank => tank with { ReadyFrom = 2 }), schedule),
        };
        Assert.Contains(rule, Verifier.Check(tampered, changed).Violations.Select(violation => violation.Rule));
    }

    [Fact]
    public void ThePapersFormulationsNameTheRuleThatTheyCannotState() =>
        Shell.Run("solve", Repo.PathOf("two-tanks-a-unit"), "--formulation", "su").Expect(2, "rule 14", "CDU1");

    [Fact]
    public void AVesselAfterTheHorizonIsLeftOutWithANotice()
    {
        var plant = Repo.Load("demurrage");
        var late = plant with
        {
            Vessels = [.. plant.Vessels, plant.Vessels[0] with { Name = "Late", Arrival = 30, Deadline = null }],
            Lines = [.. plant.Lines, new("Late", "S1", 0, 50)],
        };
        var result = new CrudeSolver().Solve(late);
        Assert.Equal(167.935, result.Search.Objective!.Value, 1e-3);
        Assert.Contains(result.Notices, notice =>
            notice.StartsWith("Late is due in period 30", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void AGeneratedRefineryComesWithAValidSchedule() => Seeded.Check(60, random =>
        {
            int tanks = random.Next(2, 13);
            var (plant, schedule) = RefineryGenerator.Generate(
                new(tanks, random.Next(1, tanks), random.Next(1, 120), random.Next())
                {
                    Components = random.Next(3),
                    Tight = random.Chance(0.5),
                }
            );
            Assert.Empty(Verifier.Check(plant, schedule).Violations);
        });
}
