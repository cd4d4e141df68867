using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Hands a part of a run from a tank that delivers too much to one that delivers too little: the best of a few draws,
/// by their demands, the taker's stock and the unit's spec.
/// </summary>
internal sealed class Exchanger(Bench bench)
{
    private const int Draws = 16;

    /// <summary>What a miss of the spec weighs against one of a demand.</summary>
    private const double MissWeight = 4;

    private readonly FlatPlant plant = bench.Plant;
    private readonly Blender blender = new(bench.Plant);

    /// <summary>The tank takes a part if it lacks a volume, and gives one up if that is negative.</summary>
    public bool Exchange(int tank, double lack)
    {
        Batch? best = null;
        double bestScore = double.PositiveInfinity;
        for (int draw = 0; draw < Draws && plant.Tanks[tank].Feeds.Length > 0; draw++)
        {
            if (Draw(bench.Any(plant.Tanks[tank].Feeds), lack) is var (run, score) && score < bestScore)
                (best, bestScore) = (run, score);
        }
        if (best is not null)
            bench.Outline.Add(best);
        return best is not null;
    }

    private (Batch Run, double Score)? Draw(FlatLine own, double lack)
    {
        if (bench.OpenRun(own.Unit, bench.Between(bench.From, bench.End)) is not { } run)
            return null;
        int part = lack > 0 ? bench.Random.Next(run.Parts.Length) : run.PartOf(own.From);
        var taker = lack > 0 ? own : bench.Any(plant.Units[own.Unit].Lines);
        if (part < 0 || run.PartOf(taker.From) >= 0)
            return null;
        var (giver, rate) = run.Parts[part];
        double fitting = Math.Round(Math.Abs(lack) / Math.Max(plant.Dust, rate));
        int periods = bench.Chance(0.4) ? run.Length : (int)Math.Clamp(fitting, 1, run.Length),
            first = bench.Chance(0.5) ? run.First : run.Last - periods + 1;
        if (!bench.IsFree(taker, first, first + periods - 1))
            return null;
        var placed = run.During(first, first + periods - 1).WithPart(part, new(taker, rate));
        double volume = rate * periods;
        return (
            placed,
            RiseOfGap(giver.From, -volume)
                + RiseOfGap(taker.From, volume)
                + Math.Max(0, volume - bench.MostReady(taker.From, first))
                + MissWeight * SpecMiss(placed)
                + plant.PeriodFeed * bench.Random.NextDouble()
        );
    }

    private double RiseOfGap(int tank, double volume)
    {
        int holder = bench.Played.Demands.HolderOf(tank);
        return Math.Abs(bench.Balancer.GapOf(holder, volume)) - Math.Abs(bench.Balancer.GapOf(holder));
    }

    private double SpecMiss(Batch run)
    {
        var state = bench.Before(run.First);
        blender.Meet(state, run);
        return run.Length * blender.Miss(state, plant.DutyOf(run).Limits, -1);
    }
}
