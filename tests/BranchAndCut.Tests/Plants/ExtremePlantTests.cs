using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

/// <summary>
/// One figure of a random plant is made huge or tiny, as people do to say "never" or "unlimited".
/// </summary>
public class ExtremePlantTests
{
    [Theory]
    [InlineData("waiting")]
    [InlineData("changeover")]
    [InlineData("tiny cost")]
    [InlineData("stock")]
    [InlineData("limits")]
    [InlineData("spec")]
    [InlineData("unit")]
    public void TheAnswerIsThatOfAMildTwin(string kind)
    {
        int compared = 0,
            doubts = 0;
        Seeded.CheckPlants(
            35,
            random => RandomPlants.Draw(random, maxPeriods: 5),
            (plant, random) =>
            {
                double size = Math.Pow(10, random.Pick(7, 9, 12));
                // Distant spec ends differ only in what the linear model may un-mix.
                var settings = new CrudeSettings
                {
                    Blending = kind == "spec" ? Blending.Exact : Blending.Linear,
                    NodeLimit = 3000,
                };
                CrudeResult Solve(Instance variant) =>
                    new CrudeSolver().Solve(variant, settings, null, explain: false, default);
                var (extreme, mild) = (Solve(With(plant, kind, size)), Solve(With(plant, kind, 1e4)));
                Assert.Null(extreme.Search.Failure);
                if (extreme.Search.Doubt is not null || mild.Search.Status == SearchStatus.Feasible)
                {
                    doubts++;
                    return;
                }
                Assert.Equal(mild.Search.Status, extreme.Search.Status);
                if (mild.Schedule is not { } schedule)
                    return;
                compared++;
                Assert.InRange(extreme.Search.Gap ?? 1, 0, 1.001e-4);
                double expected =
                    kind == "unit"
                        ? mild.Costs!.Total
                        : Verifier.Check(extreme.Instance, schedule, settings.Blending).Costs!.Total;
                Assert.Equal(
                    expected,
                    extreme.Search.Objective!.Value,
                    2e-4 * Math.Max(expected, mild.Costs!.Total) + 0.02
                );
                Assert.DoesNotContain(extreme.Schedule!.Flows, flow => flow.Volume < 1e-5);
            }
        );
        Assert.True(compared > 15 && doubts <= 2, $"{compared} compared, {doubts} in doubt");
    }

    internal static Instance With(Instance plant, string kind, double size)
    {
        Instance WithStorage(Func<Tank, Tank> change) =>
            plant with
            {
                StorageTanks = [change(plant.StorageTanks[0]), .. plant.StorageTanks.Skip(1)],
            };
        Instance WithTanks(Func<Tank, Tank> change) =>
            plant with
            {
                StorageTanks = [.. plant.StorageTanks.Select(change)],
                ChargingTanks = [.. plant.ChargingTanks.Select(change)],
            };
        return kind switch
        {
            "waiting" => plant with
            {
                Vessels =
                [
                    .. plant.Vessels.Select(
                        (vessel, index) =>
                            index == plant.Vessels.Count - 1 ? vessel with { WaitingCost = size } : vessel
                    ),
                ],
            },
            "changeover" => plant with
            {
                Units = [plant.Units[0] with { ChangeoverCost = size }, .. plant.Units.Skip(1)],
            },
            "tiny cost" => WithStorage(tank => tank with { InventoryCost = 0.01 / size }),
            "stock" => WithStorage(tank =>
                tank with
                {
                    Initial = size,
                    Max = 2 * size,
                    InventoryCost = 0,
                    Spec = new Dictionary<string, Spec>(),
                }
            )
                is var huge
                ? huge with
                {
                    Lines = [.. huge.Lines.Where(line => line.To != plant.StorageTanks[0].Name)],
                    Vessels = [.. huge.Vessels.Select(vessel => vessel with { Volume = 0 })],
                }
                : plant,
            "limits" => WithTanks(tank => tank with { Max = size }) with
            {
                Lines = [.. plant.Lines.Select(line => line with { MaxRate = size })],
            },
            "spec" => WithTanks(tank =>
                tank with
                {
                    Spec = tank.Spec.ToDictionary(entry => entry.Key, entry => entry.Value with { Max = size }),
                }
            ),
            _ => WithTanks(tank =>
                tank with
                {
                    Min = size * tank.Min,
                    Max = size * tank.Max,
                    Initial = size * tank.Initial,
                    Demand = size * tank.Demand,
                    InventoryCost = tank.InventoryCost / size,
                }
            ) with
            {
                Vessels =
                [
                    .. plant.Vessels.Select(vessel =>
                        vessel with
                        {
                            Volume = size * vessel.Volume,
                            MaxRate = size * vessel.MaxRate,
                        }
                    ),
                ],
                Lines =
                [
                    .. plant.Lines.Select(line =>
                        line with
                        {
                            MinRate = size * line.MinRate,
                            MaxRate = size * line.MaxRate,
                        }
                    ),
                ],
            },
        };
    }
}
