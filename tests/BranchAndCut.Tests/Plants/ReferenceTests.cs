using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Cuts;

namespace BranchAndCut.Tests.Plants;

public class ReferenceTests
{
    private static readonly SeparationMode[] Modes =
    [
        SeparationMode.Static,
        SeparationMode.Root,
        SeparationMode.Dynamic,
    ];

    public static TheoryData<string> Small =>
        new(Repo.References.Keys.Where(name => name == "lee-1" || name.StartsWith("p2-0", StringComparison.Ordinal)));

    public static TheoryData<string> LeeAndEdge =>
        new(
            Repo.References.Values.Where(entry =>
                    entry.BestCost is not null && Path.GetFileName(Path.GetDirectoryName(entry.Path)) is "lee" or "edge"
                )
                .Select(entry => entry.Name)
        );

    [Theory]
    [MemberData(nameof(Small))]
    public void EveryFormulationInEveryModeReachesTheOptimum(string name)
    {
        foreach (var formulation in Enum.GetValues<Formulation>())
        {
            foreach (var mode in Modes)
                Repo.AssertOptimum(
                    name,
                    new CrudeSolver()
                        .Solve(Repo.Load(name), new() { Formulation = formulation, Separation = mode })
                        .Search
                );
        }
    }

    [Theory]
    [MemberData(nameof(LeeAndEdge))]
    public void StrongReachesTheOptimum(string name)
    {
        foreach (var mode in Modes.Cast<SeparationMode?>().Append(null))
            Repo.AssertOptimum(name, new CrudeSolver().Solve(Repo.Load(name), new() { Separation = mode }).Search);
    }

    [Theory]
    [MemberData(nameof(LeeAndEdge))]
    [InlineData("p3-10-5")]
    [InlineData("p4-08-1")]
    public void RelaxationsMatchTheReferenceStaticAndDynamicAlike(string name)
    {
        foreach (var formulation in Enum.GetValues<Formulation>())
        {
            double Bound(SeparationMode mode) =>
                new CrudeSolver()
                    .Relax(Repo.Load(name), new() { Formulation = formulation, Separation = mode })
                    .Bound!.Value;
            double expected = Repo.References[name].LpBounds[(int)formulation]!.Value,
                listed = Bound(SeparationMode.Static);
            Assert.InRange(
                listed,
                expected - 1e-4,
                (formulation == Formulation.Strong ? Repo.References[name].BestCost!.Value : expected) + 1e-4
            );
            Assert.Equal(listed, Bound(SeparationMode.Dynamic), 1e-4);
        }
    }

    [Theory]
    [InlineData("lee-3", 1e4, 1, 1)]
    [InlineData("min-lots", 1e4, 1e6, 1e3)]
    [InlineData("pair-costs", 1e-3, 1e6, 1e-6)]
    [InlineData("p3-10-6", 1, 100, 1)]
    public void UnitsAndOrderDoNotChangeTheOptimum(string name, double volume, double quality, double money)
    {
        var plant = Repo.Load(name);
        Dictionary<string, double> Scaled(IReadOnlyDictionary<string, double> values) =>
            values.ToDictionary(entry => entry.Key, entry => entry.Value * quality);
        Tank[] Tanks(IEnumerable<Tank> tanks) =>
            [
                .. tanks
                    .Reverse()
                    .Select(tank =>
                        tank with
                        {
                            Min = tank.Min * volume,
                            Max = tank.Max * volume,
                            Initial = tank.Initial * volume,
                            Demand = tank.Demand * volume,
                            InventoryCost = tank.InventoryCost * money / volume,
                            Quality = Scaled(tank.Quality),
                            Spec = tank.Spec.ToDictionary(
                                entry => entry.Key,
                                entry => new Spec(entry.Value.Min * quality, entry.Value.Max * quality)
                            ),
                        }
                    ),
            ];
        var restated = plant with
        {
            Components = [.. plant.Components.Reverse()],
            // Vessels that arrive together keep their order, as the rules give it a meaning.
            Vessels =
            [
                .. plant
                    .Vessels.OrderByDescending(vessel => vessel.Arrival)
                    .Select(vessel =>
                        vessel with
                        {
                            Volume = vessel.Volume * volume,
                            Quality = Scaled(vessel.Quality),
                            UnloadingCost = vessel.UnloadingCost * money,
                            WaitingCost = vessel.WaitingCost * money,
                        }
                    ),
            ],
            StorageTanks = Tanks(plant.StorageTanks),
            ChargingTanks = Tanks(plant.ChargingTanks),
            Units =
            [
                .. plant
                    .Units.Reverse()
                    .Select(unit =>
                        unit with
                        {
                            ChangeoverCost = unit.ChangeoverCost * money,
                            Changeovers = [.. unit.Changeovers.Select(pair => pair with { Cost = pair.Cost * money })],
                        }
                    ),
            ],
            Lines =
            [
                .. plant
                    .Lines.Reverse()
                    .Select(line => line with { MinRate = line.MinRate * volume, MaxRate = line.MaxRate * volume }),
            ],
        };
        var result = new CrudeSolver().Solve(restated).Search;
        Repo.AssertOptimum(name, result with { Objective = result.Objective / money, Bound = result.Bound / money });
    }

    [Fact]
    public void TheModelOfDt4HoldsAScheduleAtThePublishedCost()
    {
        string plant = Repo.PathOf("minlplib-dt4"),
            plan = Repo.Sample("plans/minlplib-dt4.json");
        Shell.Run("verify", plant, plan).Expect(0, "valid: cost -13257.65");
        Shell.Run("audit", plant, plan, "--node-limit", "0", "--disable", "annealing").Expect(0, "nothing removed");
    }

    [Fact]
    public void NoBoundIsNegativeWhileDefiningRowsAreStillOutside()
    {
        var result = new CrudeSolver().Solve(Repo.Load("p3-20-5"), new() { NodeLimit = 1 }).Search;
        Assert.InRange(result.FirstBound!.Value, 0, result.RootBound!.Value);
        Assert.Equal(0, new CrudeSolver().Solve(Repo.Load("p3-20-5"), new() { NodeLimit = 0 }).Search.Bound);
    }

    [Fact]
    public void TheModelGrowsInStepWithTheHorizon()
    {
        static long Size(int periods)
        {
            var plant = Repo.Load("lee-2") with { Periods = periods };
            long before = GC.GetAllocatedBytesForCurrentThread();
            new CrudeSolver().Solve(
                plant with
                {
                    Lines = [.. plant.Lines.Select(line => line with { MinRate = 0 })],
                },
                new() { NodeLimit = 0 }
            );
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Assert.InRange((double)Size(1000) / Size(100), 5, 14);
    }
}
