using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>Chooses the tanks of a new run: the best of a few draws, by stocks, specs and demands.</summary>
internal sealed class RunChooser(Bench bench)
{
    /// <summary>What counts against a run, beside its lack of stock, in shares of its volume.</summary>
    private const double MissWeight = 4,
        RefillWeight = 0.1,
        LengthWeight = 0.15,
        PaceWeight = 0.3,
        Noise = 0.15;

    private readonly FlatPlant plant = bench.Plant;
    private readonly Blender blender = new(bench.Plant);
    private readonly List<FlatLine> free = [];

    /// <summary>A run from a period on, which lasts until the second at least and the third at most.</summary>
    public Batch? Draw(int unit, int first, int leastLast, int mostLast, double rate, int draws)
    {
        var flat = plant.Units[unit];
        free.Clear();
        foreach (var line in flat.Lines)
        {
            if (bench.IsFree(line, first, leastLast))
                free.Add(line);
        }
        Batch? best = null;
        double bestScore = double.PositiveInfinity;
        for (; draws > 0 && free.Count > 0; draws--)
        {
            int count = Math.Min(free.Count, bench.Between(1, Math.Min(flat.Unit.MaxTanks, 4)));
            var parts = new Part[count];
            for (int i = 0; i < count; i++)
            {
                int other = bench.Between(i, free.Count - 1);
                (free[i], free[other]) = (free[other], free[i]);
                parts[i] = new(free[i], bench.MostReady(free[i].From, first));
            }
            var (run, score) = Weighed(new(parts, first, leastLast), mostLast, rate);
            if (score < bestScore)
                (best, bestScore) = (run, score);
        }
        return best;
    }

    /// <summary>Turns the stocks that the parts hold into rates, and lets the run last as long as they do.</summary>
    private (Batch Run, double Score) Weighed(Batch stocks, int mostLast, double rate)
    {
        var (state, limits) = (bench.Before(stocks.First), plant.DutyOf(stocks).Limits);
        double stock = stocks.Rate,
            periods = mostLast - stocks.First + 1;
        blender.Clear();
        foreach (var (line, ready) in stocks.Parts)
            blender.Add(line.From, stock > 0 ? rate * ready / stock : 0, line.Min, line.Top);
        blender.Reach(rate);
        blender.Meet(state, limits, -1);
        var parts = new Part[stocks.Parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = new(stocks.Parts[i].Line, blender.Volumes[i]);
            periods = parts[i].Rate > 0 ? Math.Min(periods, stocks.Parts[i].Rate / parts[i].Rate) : periods;
        }
        int last = stocks.Last;
        while (
            last + 1 - stocks.First + 1 <= periods + 1e-6
            && Array.TrueForAll(parts, part => bench.IsFree(part.Line, last + 1, last + 1))
        )
            last++;
        var run = new Batch(parts, stocks.First, last);

        double volume = Math.Max(plant.Dust, rate * run.Length),
            against = Math.Abs(blender.Total - rate) * run.Length,
            settled = 1,
            miss = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            int tank = parts[i].Line.From,
                holder = bench.Played.Demands.HolderOf(tank);
            double need = parts[i].Rate * run.Length,
                refill = Math.Max(0, Math.Min(need, stocks.Parts[i].Rate) - state.Stock(tank)),
                fed = bench.Played.Demands.Fed(state, holder) + need;
            var (least, most) = bench.Played.Demands.DueBy(holder, last);
            against +=
                Math.Max(0, need - stocks.Parts[i].Rate)
                + RefillWeight * refill
                + PaceWeight * (Math.Max(0, fed - most) - Math.Min(need, Math.Max(0, least - fed + need)));
            settled -= refill / volume;
            miss += Limit.Miss(plant.Tanks[tank].SendLimitsIn[last], state.Assay(tank), need);
        }
        for (int t = run.First; t <= last; t = plant.Units[run.Unit].Duties[t].Last + 1)
        {
            var duty = plant.Units[run.Unit].Duties[t];
            miss += (Math.Min(last, duty.Last) - t + 1) * blender.Miss(state, duty.Limits, -1);
        }
        against += MissWeight * Math.Max(0.2, settled) * miss;
        return (
            run,
            against / volume
                - LengthWeight * Math.Min(2, (double)run.Length / plant.RunLength)
                + Noise * bench.Random.NextDouble()
        );
    }
}
