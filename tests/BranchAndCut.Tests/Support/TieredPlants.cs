using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Generation;
using BranchAndCut.Experiments.Hunting;

namespace BranchAndCut.Tests.Support;

internal static class TieredPlants
{
    public static (Instance Plant, Schedule Planted) Draw(Random random, params int[] horizons)
    {
        int units = random.Next(1, 4);
        return TieredGenerator.Generate(
            new(units * random.Next(3, 5), units, random.Pick(horizons), random.Next())
            {
                Tiers = random.Next(1, 5),
                Tight = random.Chance(0.2),
            }
        );
    }
}
