using BranchAndCut.Crude;
using BranchAndCut.Crude.Coarse;
using BranchAndCut.Crude.Families;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Experiments.Generation;

namespace BranchAndCut.Experiments.Hunting;

/// <summary>Small generated plants with every optional field in play. Most stay feasible; some do not.</summary>
internal static class RandomPlants
{
    public static Instance Draw(Random random, int maxPeriods = 6)
    {
        int tanks = random.Next(2, 5);
        var options = new GeneratorOptions(tanks, random.Next(1, tanks), random.Next(1, maxPeriods + 1), random.Next())
        {
            StorageTanks = random.Next(1, 4),
            Components = random.Next(3),
            Tight = random.Chance(0.4),
        };
        var plant = Generator.Generate(options).Instance;
        List<string> charging = [.. plant.ChargingTanks.Select(tank => tank.Name)];
        bool mixedStorage = random.Chance(0.3),
            lots = random.Chance(0.25),
            unlikeUnits = random.Chance(0.5);
        var extra = new Vessel
        {
            Name = "extra",
            Arrival = 1,
            Volume = random.Pick(0, 20, 60),
            Quality = plant.StorageTanks[0].Quality,
            UnloadingCost = random.Next(9),
            WaitingCost = random.Next(9),
        };
        List<Vessel> extras = random.Chance(0.4) ? [extra] : [];
        var lines = plant.Lines.Concat(
            extras.SelectMany(vessel =>
                plant.StorageTanks.Take(mixedStorage ? 2 : 1).Select(tank => new Line(vessel.Name, tank.Name, 0, 40))
            )
        );
        return plant with
        {
            Berths = random.Pick(1, 1, 2),
            StorageSendsWhileReceiving = random.Chance(0.4),
            Vessels =
            [
                .. plant
                    .Vessels.Concat(extras)
                    .Select(vessel => random.Chance(0.3) ? vessel with { MaxRate = random.Pick(45, 60) } : vessel),
            ],
            StorageTanks =
            [
                .. plant.StorageTanks.Select(tank =>
                    tank with
                    {
                        Min = random.Pick(0, 0, 5),
                        Max = tank.Max + 30,
                        Initial = tank.Initial + 5,
                        Spec = mixedStorage
                            ? tank.Quality.ToDictionary(
                                entry => entry.Key,
                                entry => new Spec(entry.Value * 0.8, entry.Value * 1.2)
                            )
                            : tank.Spec,
                    }
                ),
            ],
            ChargingTanks = [.. plant.ChargingTanks.Select(tank => Vary(random, tank))],
            Units =
            [
                .. plant.Units.Select(unit =>
                    !unlikeUnits
                        ? unit
                        : unit with
                        {
                            ChangeoverCost = random.Pick(0, 5, 40),
                            InitialTank = random.Chance(0.4) ? random.Pick(charging) : null,
                            Changeovers = random.Chance(0.4)
                                ? [new(charging[0], charging[1], random.Pick(1, 120))]
                                : [],
                        }
                ),
            ],
            Lines =
            [
                .. lines.Select(line =>
                    charging.Contains(line.From)
                        ? unlikeUnits && random.Chance(0.3)
                            ? line with
                            {
                                MinRate = random.Pick(0, line.MinRate / 2),
                                MaxRate = line.MaxRate + random.Next(10),
                            }
                            : line
                        : lots && random.Chance(0.5)
                            ? line with
                            {
                                MinRate = random.Next(2, 12),
                            }
                            : line
                ),
            ],
        };
    }

    /// <summary>A plant of either format.</summary>
    public static Instance DrawAny(Random random, int maxPeriods = 6) =>
        random.Chance(0.4) ? Draw(random, maxPeriods) : DrawFormat2(random, maxPeriods);

    public static Instance DrawFormat2(Random random, int maxPeriods = 6)
    {
        var plant = random.Chance(0.7) ? RandomRules.Draw(random, maxPeriods) : LeanPlants.Draw(random, maxPeriods);
        return random.Chance(0.35) ? RandomPractice.AddTo(random, plant) : plant;
    }

    /// <summary>
    /// A valid schedule of any shape. Costs of either sign favour full tanks as well as empty ones, and many
    /// changeovers as well as few.
    /// </summary>
    public static Schedule? AnySchedule(Random random, Instance instance, CancellationToken cancellation = default)
    {
        double Cost(double size) => size * random.Pick(-1, 0, 1) * random.NextDouble();
        var skewed = instance with
        {
            Crudes = [.. instance.Crudes.Select(crude => crude with { Margin = Cost(1) })],
            Vessels =
            [
                .. instance.Vessels.Select(vessel => vessel with { UnloadingCost = Cost(8), WaitingCost = Cost(5) }),
            ],
            Lines =
            [
                .. instance.Lines.Select(line =>
                    line.CountsOperations ? line with { StartCost = random.Pick(0, 20) } : line
                ),
            ],
            StorageTanks = [.. instance.StorageTanks.Select(tank => tank with { InventoryCost = Cost(1) })],
            ChargingTanks = [.. instance.ChargingTanks.Select(tank => tank with { InventoryCost = Cost(1) })],
            Units =
            [
                .. instance.Units.Select(unit =>
                    unit with
                    {
                        ChangeoverCost = unit.MaxTanks > 1 ? random.Pick(0, 30) : Cost(60),
                    }
                ),
            ],
        };
        // Only rows that state the rules, so that no cut of ours hides a schedule from the test of a cut.
        var plain = new CrudeSettings
        {
            NodeLimit = 30,
            Gap = 1,
            Seed = random.Next(),
            Disabled =
            [
                .. Reformulations
                    .All.Select(reformulation => reformulation.Name)
                    .Where(name => name != Reformulations.StartUpsForPairs.Name),
                CoarseSearch.Label,
            ],
            Families = FamilyCatalog
                .All.Where(info => info.Kind != FamilyKind.Defining)
                .Select(info => info.Name)
                .Append("mir")
                .ToDictionary(name => name, _ => new FamilySettings { Mode = SeparationMode.Off }),
        };
        // Without cuts, a plant that is barely infeasible can take a minute. Pivots repeat, unlike a clock.
        const int mostPivots = 15_000;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var solver = new CrudeSolver
        {
            Trace = step =>
            {
                if (step.Pivots > mostPivots)
                    stop.Cancel();
            },
        };
        return new CrudeRun(solver, skewed, plain, stop.Token).Solve(null).Schedule;
    }

    private static Tank Vary(Random random, Tank tank)
    {
        int heel = random.Pick(0, 0, 7);
        return tank with
        {
            Min = heel,
            Max = tank.Max + heel,
            Initial = tank.Initial + heel,
            Demand = random.Chance(0.2) ? Math.Round(tank.Demand * (0.7 + 0.5 * random.NextDouble())) : tank.Demand,
            Spec = random.Chance(0.15) ? tank.Spec.Skip(1).ToDictionary() : tank.Spec,
        };
    }
}
