using BranchAndCut.Crude;
using BranchAndCut.Crude.Families;
using BranchAndCut.Crude.Heuristics;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Generation;
using BranchAndCut.Highs;

namespace BranchAndCut.Tests.Plants;

public class WindowTreeTests
{
    [Fact]
    public void AWindowHoldsItsScheduleAndOpensOnlyItsOwnChoices() => Seeded.Check(20, random =>
        {
            var (plant, planted) = TieredPlants.Draw(random, 8, 12);
            var volumes = VolumesOf(plant, new());
            Assert.DoesNotContain(volumes.Around(planted)!.Model.Columns, column => column.IsInteger);

            double[] point = volumes.Crude.PointOf(planted);
            int first = random.Next(1, plant.Periods - 2);
            var window = volumes.Around(point, first, first + 3, reach: 2)!;
            double[] inside = window.Restrict(point);
            Assert.All(window.Model.Rows, row => Assert.True(row.ViolationAt(inside) < 1e-6, row.Name));
            Assert.All(window.Model.Columns.Where(column => column.IsInteger), column =>
                Assert.InRange(int.Parse(column.Name.Split('_')[^1], CultureInfo.InvariantCulture), first, first + 3)
            );
        });

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void PolishingBeatsTuningKeepsThePastAndEnds(int frozen)
    {
        var (plant, planted) = TieredGenerator.Generate(new(3, 1, 12, 1) { Tiers = 2 });
        var volumes = VolumesOf(plant, new() { Start = planted, FreezeUntil = frozen });
        var tuned = new SuccessiveLp(volumes, HighsLp.CreateUnscaled).Improve(planted, () => false)!.Value;
        var (best, windows) = (tuned, new WindowTrees(volumes, HighsLp.CreateUnscaled, reach: 4, seed: 0));
        for (int tries = 0; windows.HasUntried(best.Cost); tries++)
        {
            Assert.True(tries < 100, "the windows do not run out");
            if (windows.Improve(best.Schedule, () => false) is { } found && found.Cost < best.Cost)
                best = found;
        }

        Assert.True(best.Cost < tuned.Cost - 0.1, $"{tuned.Cost} became {best.Cost}");
        Assert.Empty(Verifier.Check(plant, best.Schedule, Blending.Exact).Violations);
        Assert.Equal(Past.Of(planted, frozen), Past.Of(best.Schedule, frozen));
    }

    private static VolumeModel VolumesOf(Instance plant, CrudeSettings settings) =>
        VolumeModel.For(new Plan(new Network(plant), settings, FamilyCatalog.All), () => false).Value;
}
