using BranchAndCut.Crude;
using BranchAndCut.Crude.Heuristics;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

public class QuickBoundTests
{
    [Fact]
    public void TheQuickBoundNeverPassesTheOptimum()
    {
        int bounded = 0,
            near = 0;
        Seeded.CheckPlants(
            250,
            random => RandomPlants.DrawAny(random),
            (plant, random) =>
            {
                if (random.Chance(0.3))
                    plant = plant with
                    {
                        Vessels =
                        [
                            .. plant.Vessels.Select(vessel => vessel with { WaitingCost = random.Pick(0, 1e-6, 1e7) }),
                        ],
                    };
                if (
                    new CrudeSolver()
                        .Solve(
                            plant,
                            new() { NodeLimit = 20, Disabled = ["quick-bound"] },
                            null,
                            explain: false,
                            default
                        )
                        .Costs?.Total
                    is not { } cost
                )
                    return;
                double bound = BoundOf(plant);
                Assert.True(bound <= cost + 1e-7, $"{bound} passes {cost}");
                bounded++;
                near += cost - bound < 0.2 * Math.Abs(cost) ? 1 : 0;
            }
        );
        Assert.True(bounded > 80 && near > 15, $"{near} of {bounded} bounds were near");
    }

    [Theory]
    [InlineData("shifts-mid-30", 433.8994)]
    [InlineData("grid-li06", -3355)]
    [InlineData("minlplib-dt2", -10239.9375)]
    [InlineData("shifts-small-30", 294.0602)]
    [InlineData("shifts-mid-60", 1068.3007)]
    public void TheQuickBoundIsNearOnLongHorizons(string name, double optimum) =>
        Assert.InRange(BoundOf(Repo.Load(name)), optimum - 0.3 * Math.Abs(optimum), optimum);

    private static double BoundOf(Instance plant) =>
        new QuickBound(CrudeSolver.ModelOf(plant, new()), new Solver(HighsLp.Create)).Value()!.Value;
}
