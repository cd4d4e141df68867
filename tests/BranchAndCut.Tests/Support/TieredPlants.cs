using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Simulating;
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
                Practice = random.Chance(0.4),
            }
        );
    }

    /// <summary>A drawn plant that has played its planted schedule, with up to three periods frozen.</summary>
    public static Simulation Played(Random random, params int[] horizons)
    {
        var (plant, planted) = Draw(random, horizons);
        var played = new Simulation(new FlatPlant(new Network(plant)), random.Next(4));
        Transcript.DraftOf(played.Plant, planted, played.Frozen).LoadInto(played, plant.Periods);
        return played;
    }
}
