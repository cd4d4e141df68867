using BranchAndCut.Crude.Simulating;
using BranchAndCut.Crude.Simulating.Rules;

namespace BranchAndCut.Crude.Annealing.Sequencing;

/// <summary>Tanks that can stand on a unit together.</summary>
internal sealed class Lineup
{
    private Lineup(FlatPlant plant, List<Batch> runs, int number)
    {
        Number = number;
        Run = runs[number];
        (MinRate, MaxRate) = (plant.DutyOf(Run).MinRate, plant.DutyOf(Run).MaxRate);
        MostVolume = double.PositiveInfinity;
        foreach (var (line, share) in Run.Parts)
        {
            MinRate = Math.Max(MinRate, line.Min / share);
            MaxRate = Math.Min(MaxRate, line.Top / share);
            MostVolume = Math.Min(MostVolume, (plant.Tanks[line.From].Max - plant.Tanks[line.From].Min) / share);
        }
        CostsAfter = [.. runs.Select(before => ChangeoverRule.CostOf(plant, before, Run.During(2, 2)))];
    }

    /// <summary>Its place among its unit's lineups.</summary>
    public int Number { get; }

    /// <summary>The tanks, with their shares for rates.</summary>
    public Batch Run { get; }
    public double MinRate { get; }
    public double MaxRate { get; }

    /// <summary>What it can feed from full tanks.</summary>
    public double MostVolume { get; }

    /// <summary>What it costs to change over to it from each of its unit's lineups.</summary>
    public double[] CostsAfter { get; }

    /// <summary>Those that an outline has on a unit, and each single tank if no spec could speak against it.</summary>
    public static Lineup[] AllOf(Bench bench, int unit)
    {
        var flat = bench.Plant.Units[unit];
        var seen = bench.Outline.All().Where(batch => batch.Unit == unit).OrderByDescending(run => run.Length);
        var single = flat
            .Lines.Where(_ => flat.Duties[1].Limits.Length == 0)
            .Select(line => new Batch([new(line, 1)], 1, 1));
        var runs = new List<Batch>();
        foreach (var run in seen.Concat(single))
        {
            // A tank that stands by keeps a trace of the feed, so that shares can divide.
            var parts = Array.ConvertAll(run.Parts, part => part with { Rate = Math.Max(part.Rate, bench.Plant.Dust) });
            if (!runs.Exists(run.HasTanksOf))
                runs.Add(new Batch(parts, 1, 1).AtRate(1));
        }
        return [.. runs.Select((_, number) => new Lineup(bench.Plant, runs, number))];
    }
}
