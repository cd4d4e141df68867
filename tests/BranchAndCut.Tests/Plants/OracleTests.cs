using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Experiments.Grids;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Search;
using Peers;

namespace BranchAndCut.Tests.Plants;

/// <summary>
/// Random plants under true mixing, against what SCIP made of their <see cref="LiteralModel"/>. Its answers are stored
/// by each plant's fingerprint. With CRUDECUT_ASK_ORACLE=1, those that are missing are computed and stored.
/// </summary>
public class OracleTests
{
    private const double OracleSeconds = 60;

    private static readonly string AnswerFile = Repo.Sample("oracle.csv");

    /// <summary>The plants that SCIP leaves open. Its cost and its bound still hold.</summary>
    private static readonly string[] LeftOpenByOracle = ["33a67ad3a633", "92956891b7f1"];

    [Fact]
    public void EveryModeAgreesWithTheOracle()
    {
        var plants = new List<Instance>();
        Seeded.Check(150, random => plants.Add(RandomPlants.DrawAny(random, maxPeriods: 4)));
        Seeded.Check(250, random => plants.Add(LeanPlants.Draw(random, maxPeriods: 4)));
        Seeded.Check(60, random => plants.Add(TangledPlants.Draw(random, periods: 3)));
        Seeded.Check(60, random => plants.Add(RandomPractice.AddTo(random, RandomRules.Draw(random, maxPeriods: 4))));
        Seeded.Check(60, random => plants.Add(RandomPractice.AddTo(random, LeanPlants.Draw(random, maxPeriods: 4))));
        Seeded.Check(30, random => plants.Add(RandomPractice.AddTo(random, TangledPlants.Draw(random, periods: 3))));
        var answers = AnswersFor(plants);
        var (faults, open) = (new List<string>(), new SortedSet<string>());
        foreach (var plant in plants)
        {
            string name = NameOf(plant);
            (Instance, SeparationMode?)[] runs =
            [
                (WithStandIns(plant), null),
                (plant, SeparationMode.Static),
                (plant, SeparationMode.Dynamic),
            ];
            foreach (var (variant, mode) in runs)
            {
                var settings = new CrudeSettings
                {
                    Blending = Blending.Exact,
                    Separation = mode,
                    NodeLimit = 5000,
                };
                var result = new CrudeSolver().Solve(variant, settings, null, explain: false, default).Search;
                if (result.Status is SearchStatus.Feasible or SearchStatus.Unknown)
                    open.Add(name);
                if (FaultOf(result, answers[name]) is { } fault)
                    faults.Add(
                        $"{name}, {mode}: {fault}, against {answers[name]}, on {System.Text.Json.Nodes.JsonNode.Parse(InstanceFile.ToJson(plant))!.ToJsonString()}"
                    );
            }
        }
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.Empty(open);
        Assert.Equal(
            LeftOpenByOracle,
            answers
                .Where(entry =>
                    entry.Value.Bound + Allowed(entry.Value.Cost) < (entry.Value.Cost ?? double.PositiveInfinity)
                )
                .Select(entry => entry.Key)
                .Order()
        );
        Assert.InRange(
            answers.Values.Count(answer => answer.Cost is not null),
            0.4 * answers.Count,
            0.9 * answers.Count
        );
    }

    private static string NameOf(Instance plant) => Grid.Fingerprint(InstanceFile.ToJson(plant));

    /// <summary>The same plant with a huge figure wherever it has no limit.</summary>
    private static Instance WithStandIns(Instance plant)
    {
        const double Huge = 1e13;
        VolumeRange Capped(VolumeRange? range) => new(range?.Min ?? 0, Math.Min(range?.Max ?? Huge, Huge));
        return plant.Format == 1
            ? plant
            : plant with
            {
                Vessels = [.. plant.Vessels.Select(vessel => vessel with { MaxRate = vessel.MaxRate ?? Huge })],
                ChargingTanks =
                [
                    .. plant.ChargingTanks.Select(tank =>
                        tank with
                        {
                            Demand = 0,
                            DemandRange = Capped(tank.Delivery),
                        }
                    ),
                ],
                Units =
                [
                    .. plant.Units.Select(unit =>
                        unit with
                        {
                            MaxRate = unit.MaxRate ?? Huge,
                            MaxRateChange = unit.MaxRateChange ?? Huge,
                            Demand = Capped(unit.Demand),
                        }
                    ),
                ],
                Pipelines =
                [
                    .. plant.Pipelines.Select(pipeline => pipeline with { MaxRate = pipeline.MaxRate ?? Huge }),
                ],
                Orders = [.. plant.Orders.Select(order => order with { Max = order.Max ?? Huge })],
                Campaigns = [.. plant.Campaigns.Select(campaign => campaign with { Demand = Capped(campaign.Demand) })],
            };
    }

    private static double Allowed(double? cost) => 2e-3 + 2e-5 * Math.Abs(cost ?? 0);

    private static string? FaultOf(SearchResult ours, (double? Cost, double Bound) oracle)
    {
        double allowed = Allowed(oracle.Cost);
        return ours.Failure
            ?? ours.Doubt
            ?? (
                ours.Status == SearchStatus.Infeasible && oracle.Cost is not null ? "called infeasible"
                : ours.Bound > oracle.Cost + allowed ? $"a bound of {ours.Bound}"
                : ours.Objective < oracle.Bound - allowed ? $"a cost of {ours.Objective}"
                : null
            );
    }

    private static Dictionary<string, (double? Cost, double Bound)> AnswersFor(List<Instance> plants)
    {
        static double? Number(string text) =>
            text.Length == 0 ? null : double.Parse(text, CultureInfo.InvariantCulture);
        var answers = File.ReadLines(AnswerFile)
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(cells => cells[0], cells => (Cost: Number(cells[1]), Bound: Number(cells[2])!.Value));
        var missing = plants.DistinctBy(NameOf).Where(plant => !answers.ContainsKey(NameOf(plant))).ToList();
        if (missing.Count == 0)
            return answers;
        Assert.True(
            Environment.GetEnvironmentVariable("CRUDECUT_ASK_ORACLE") == "1",
            $"{missing.Count} plants have no stored answer; run this test with CRUDECUT_ASK_ORACLE=1"
        );
        missing.ForEach(plant => answers[NameOf(plant)] = Ask(plant));
        File.WriteAllLines(
            AnswerFile,
            plants
                .Select(NameOf)
                .Distinct()
                .Select(name => Invariant($"{name},{answers[name].Cost:G9},{answers[name].Bound:G9}"))
                .Prepend("plant,cost,bound")
        );
        return answers;
    }

    /// <summary>The bound of an infeasible plant is infinite.</summary>
    private static (double? Cost, double Bound) Ask(Instance plant)
    {
        using var scratch = new Scratch();
        new LiteralModel(plant).Write(scratch["m.lp"]);
        var answer = Scip.Solve(scratch["m.lp"], OracleSeconds, 1e-6);
        // Its presolve now and then removes the optimum, which a cheaper solution without it shows.
        var second = Scip.Solve(scratch["m.lp"], OracleSeconds / 6, 1e-6, presolves: false);
        if (second.Objective + Allowed(second.Objective) < (answer.Objective ?? double.PositiveInfinity))
            answer = second;
        return (answer.Objective, answer.Bound ?? (answer.Proved ? double.PositiveInfinity : double.NegativeInfinity));
    }
}
