using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Tidying;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

public class TidyingTests
{
    /// <summary>Only changeovers cost anything, so every untidy schedule with one of them is optimal too.</summary>
    private static readonly Instance Plant = InstanceFile.Parse(
        """
        {"format": 2, "periods": 6, "components": ["s"],
         "vessels": [{"name": "V", "arrival": 1, "volume": 30, "quality": {"s": 1}}],
         "storageTanks": [{"name": "Sweet", "max": 200, "initial": 100, "quality": {"s": 1}},
                          {"name": "Sour", "max": 200, "initial": 100, "quality": {"s": 3}}],
         "chargingTanks": [{"name": "C1", "max": 100, "initial": 30, "quality": {"s": 1.5}},
                           {"name": "C2", "max": 100, "initial": 20, "quality": {"s": 3}}],
         "units": [{"name": "U", "initialTank": "C1", "changeoverCost": 5, "minRate": 8, "maxRate": 12, "demand": 60, "spec": {"s": {"max": 2}}}],
         "lines": [{"from": "V", "to": "Sweet", "maxRate": 30}, {"from": "Sweet", "to": "C2", "maxRate": 50}, {"from": "Sour", "to": "C2", "maxRate": 50},
                   {"from": "Sour", "to": "C1", "maxRate": 50, "minRate": 2}, {"from": "C1", "to": "U", "maxRate": 12}, {"from": "C2", "to": "U", "maxRate": 12}]}
        """,
        "p"
    );

    [Fact]
    public void AnUntidyScheduleBecomesTheOneThatAnOperatorWouldChoose()
    {
        static Flow Of(string from, string to, int period, double volume) =>
            new(from, to, period, volume, new Dictionary<string, double>());
        double[] rates = [12, 8, 10, 8, 12, 10];
        string[] tanks = ["C1", "C1", "C1", "C2", "C2", "C2"];
        var network = new Network(Plant);
        var untidy = new Mixing(
            new(
                network,
                new(
                    [new("V", 1, 6)],
                    [new("U", tanks)],
                    [
                        Of("Sweet", "C2", 1, 20.2),
                        Of("Sour", "C2", 2, 0.2),
                        Of("V", "Sweet", 3, 10),
                        Of("V", "Sweet", 5, 20),
                        Of("Sour", "C1", 6, 7),
                        .. rates.Select((rate, t) => Of(tanks[t], "U", t + 1, rate)),
                    ]
                )
            )
        ).TrueSchedule();
        var verified = Verifier.Check(Plant, untidy);
        Assert.Empty(verified.Violations);

        var keeper = new Keeper(network, Blending.Exact, null, untidy, verified, budget: 0);
        Tidier.Run(
            new(CrudeSolver.ModelOf(Plant, new()).Plan, () => false),
            keeper,
            new CrudeSolver().CreateLp,
            () => false,
            () => false
        );
        IdleStays.Trim(keeper, frozen: 0, () => false);

        Assert.Equal(
            ["Sweet C2", "C1 U", "C2 U", "V Sweet"],
            Operations
                .Of(keeper.Best)
                .Select(operation => $"{operation.From} {operation.To}")
                .OrderBy(name => name[0] == 'V')
        );
        Assert.Equal(new Berthing("V", 5, 5), keeper.Best.Berthings.Single());
        Assert.All(keeper.Best.Flows.Where(flow => flow.To == "U"), flow =>
        {
            Assert.Equal(10, flow.Volume, 1e-6);
            Assert.InRange(flow.Quality["s"], 1, 1.96);
        });
    }

    [Fact]
    public void TidyingKeepsEveryProofAndLeavesLessClutter()
    {
        var (plain, tidy) = (0, 0);
        Seeded.CheckPlants(
            50,
            random => RandomPlants.DrawAny(random, maxPeriods: 5),
            (plant, random) =>
            {
                if (RandomPlants.AnySchedule(random, plant) is null)
                    return;
                var settings = new CrudeSettings
                {
                    NodeLimit = 300,
                    Gap = random.Pick(0, 1e-4, 1e-2),
                    Blending = random.Pick(Blending.Linear, Blending.Exact),
                    Disabled = ["annealing"],
                };
                CrudeResult before = new CrudeSolver().Solve(
                        plant,
                        settings with
                        {
                            Disabled = ["annealing", "tidying"],
                        }
                    ),
                    after = new CrudeSolver().Solve(plant, settings);
                if (before.Search.Status != SearchStatus.Optimal)
                    return;
                Assert.Equal(SearchStatus.Optimal, after.Search.Status);
                Assert.Empty(Verifier.Check(plant, after.Schedule!, settings.Blending).Violations);
                Assert.True(
                    after.Costs!.Total
                        <= before.Costs!.Total + (Math.Min(settings.Gap, 1e-3) + 1e-8) * Math.Abs(before.Costs.Total)
                );
                Assert.True(after.OffSpec.Count <= before.OffSpec.Count);
                Assert.All(after.Schedule!.Berthings.Where(stay => stay.Last > stay.First), stay =>
                    Assert.Contains(after.Schedule.Flows, flow => flow.From == stay.Vessel && flow.Period == stay.Last)
                );
                (plain, tidy) = (
                    plain + Operations.Of(before.Schedule!).Count,
                    tidy + Operations.Of(after.Schedule).Count
                );
            }
        );
        Assert.True(tidy < plain, $"{plain} operations became {tidy}");
    }
}
