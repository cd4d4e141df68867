using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Experiments.Hunting;

/// <summary>
/// Tiny plants that leave a schedule much freedom, and whose limits are drawn one by one over wide ranges. A wrong
/// coefficient shows only where the limit that it stands for is the one that binds, and a schedule is free to go there.
/// </summary>
internal static class LoosePlants
{
    /// <summary>Some stay as they were drawn, for the families that need format 1 or demands.</summary>
    private const double LoosenedShare = 0.75;

    public static Instance Draw(Random random)
    {
        while (true)
        {
            int periods = random.Next(4, 7);
            var plant = random.Chance(0.6)
                ? TangledPlants.Draw(random, periods)
                : RandomPlants.DrawAny(random, periods);
            plant = random.Chance(LoosenedShare) ? Loosened(random, plant) : plant;
            if (plant.Periods >= 3 && InstanceValidator.IsValid(plant))
                return plant;
        }
    }

    private static Instance Loosened(Random random, Instance plant)
    {
        double Figure(double least, double most) => Math.Round(least * Math.Pow(most / least, random.NextDouble()));
        Tank Redrawn(Tank tank)
        {
            double max = tank.Min + Figure(20, 200),
                initial = random.Pick(
                    tank.Min,
                    tank.Min,
                    max,
                    Math.Round(double.Lerp(tank.Min, max, random.NextDouble()))
                );
            return tank with
            {
                Max = max,
                Initial = initial,
                Contents = tank.Contents.Take(1).ToDictionary(entry => entry.Key, _ => initial),
                Demand = 0,
                DemandRange = plant.ChargingTanks.Contains(tank) ? VolumeRange.Any : null,
            };
        }
        Line Rerated(Line line) =>
            line with
            {
                MinRate = random.Chance(0.15) ? 2 : 0,
                MaxRate = plant.Vessels.Any(vessel => vessel.Name == line.From) ? Figure(30, 150) : Figure(4, 120),
            };
        var loose = plant.WithTanks(Redrawn) with
        {
            Format = 2,
            Units = [.. plant.Units.Select(unit => unit with { Demand = null, MinRate = 0 })],
            Lines = [.. plant.Lines.Select(Rerated)],
        };
        // With no spec and no margin the model follows no quality, and is half the size.
        return random.Chance(0.2)
            ? loose
            : loose.WithSpecs(_ => new Dictionary<string, Spec>()) with
            {
                Crudes = [.. plant.Crudes.Select(crude => crude with { Margin = 0 })],
            };
    }
}
