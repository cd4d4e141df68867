using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Experiments.Hunting;

/// <summary>
/// Puts rules 24 to 26, and what a morning's gauges can bring, into play on a small format 2 plant, whether or not that
/// leaves it a schedule.
/// </summary>
internal sealed class RandomPractice(Random random, Instance plant)
{
    public static Instance AddTo(Random random, Instance plant)
    {
        while (true)
        {
            var practice = new RandomPractice(random, plant);
            var drawn = practice.Build();
            drawn = random.Chance(0.4) ? practice.Gauged(drawn) : drawn;
            if (InstanceValidator.IsValid(drawn))
                return drawn;
        }
    }

    private Instance Build()
    {
        int rules = random.Next(1, 8);
        Tank Limited(Tank tank) =>
            (rules & 4) > 0 && random.Chance(0.5)
                ? tank with
                {
                    SendSpec = AnySpec(),
                    Spec = random.Chance(0.5) ? new Dictionary<string, Spec>() : tank.Spec,
                }
                : tank;
        return plant with
        {
            Lines = [.. plant.Lines.Select(line => (rules & 1) > 0 ? Priced(line) : line)],
            Campaigns = [.. plant.Units.Where(_ => (rules & 2) > 0).SelectMany(CampaignsOf)],
            StorageTanks = [.. plant.StorageTanks.Select(Limited)],
            ChargingTanks = [.. plant.ChargingTanks.Select(Limited)],
        };
    }

    private Instance Gauged(Instance drawn)
    {
        var assays = new Assays(drawn);
        Tank Beyond(Tank tank)
        {
            string? key = plant.Components.Count > 0 ? plant.Components[0] : null;
            double value = key is null ? 0 : assays.Opening(tank)[0];
            return random.Next(6) switch
            {
                0 => tank with { Min = 1.01 * tank.Initial },
                1 => tank with { Max = 0.99 * tank.Initial },
                2 when key is not null => tank with
                {
                    Spec = new Dictionary<string, Spec>
                    {
                        [key] = random.Pick(new Spec(0, 0.99 * value), new(1.01 * value, 2 * value)),
                    },
                },
                3 when key is not null && tank.Contents.Count > 0 => tank with
                {
                    Measured = new Dictionary<string, double> { [key] = random.Pick(0.99, 1.01) * value },
                },
                _ => tank,
            };
        }
        var limited = drawn
            .Units.Select(unit => unit.Name)
            .Concat(drawn.Tanks.Where(tank => tank.SendSpec.Count > 0).Select(tank => tank.Name));
        return drawn with
        {
            StorageTanks = [.. drawn.StorageTanks.Select(Beyond)],
            ChargingTanks = [.. drawn.ChargingTanks.Select(Beyond)],
            Waivers =
            [
                .. limited
                    .Where(_ => random.Chance(0.6))
                    .Select(name => new Waiver(name, random.Next(1, 4)) { Spec = AnySpec() }),
            ],
        };
    }

    private Line Priced(Line line)
    {
        line = line with { VolumeCost = random.Pick(0, 0, 0, 0.2, -0.5) };
        return plant.Units.Any(unit => unit.Name == line.To) || random.Chance(0.3)
            ? line
            : line with
            {
                MinRate = Math.Max(line.MinRate, random.Pick(1, 4)),
                StartCost = random.Pick(0, 1, 7),
                MinLot = random.Pick(0, 0, 3, 12, 12, 1.5 * line.MaxRate, 1e4),
                Carried = random.Chance(0.1) ? random.Pick(0, 10, 50) : null,
            };
    }

    /// <summary>Some are tighter than the unit and some looser, and the last may reach beyond the horizon.</summary>
    private IEnumerable<Campaign> CampaignsOf(Unit unit)
    {
        for (
            int first = random.Pick(1, 1, 2), length;
            first <= plant.Periods + 1;
            first += length + random.Pick(0, 0, 1)
        )
        {
            length = random.Next(1, 4);
            double total = length * random.Pick(5, 10, 16);
            yield return new(unit.Name, first, first + length - 1)
            {
                MinRate = random.Pick<double?>(null, null, 0, 7),
                MaxRate = random.Pick<double?>(null, null, 18, 60),
                Demand = random.Pick(
                    null,
                    null,
                    null,
                    null,
                    new VolumeRange(total, total),
                    new(total, double.PositiveInfinity),
                    new(0, 2 * total)
                ),
                Spec = random.Chance(0.5) ? AnySpec() : [],
            };
        }
    }

    /// <summary>Limits on one component or crude that some of the plant's stocks keep.</summary>
    private Dictionary<string, Spec> AnySpec()
    {
        var assays = new Assays(plant);
        if (assays.Keys.Count == 0 || assays.All.Count == 0)
            return [];
        int property = random.Next(
            random.Chance(0.7) && plant.Components.Count > 0 ? plant.Components.Count : assays.Keys.Count
        );
        var (least, most) = assays.RangeOf(property);
        double low = Math.Round(double.Lerp(least, most, random.Pick(0, 0.1, 0.3)), 6),
            high = Math.Round(double.Lerp(least, most, random.Pick(0.6, 0.85, 1)), 6);
        return new()
        {
            [assays.Keys[property]] = random.Pick(
                new Spec(double.NegativeInfinity, high),
                new(low, double.PositiveInfinity),
                new(low, high)
            ),
        };
    }
}
