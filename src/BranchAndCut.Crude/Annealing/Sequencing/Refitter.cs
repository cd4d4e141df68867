using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Sequencing;

/// <summary>
/// Puts other runs in place of an outline's, and deals each tank's intake out among them. It goes forward, and has the
/// walk mend the supply as it goes, since one early miss would spoil all that follows.
/// </summary>
internal sealed class Refitter(Bench bench, Walk walk, AnnealingParameters parameters, Action changed)
{
    private readonly FlatPlant plant = bench.Plant;
    private readonly Outline outline = bench.Outline;
    private readonly SequencingParameters own = parameters.Sequencing;

    public IEnumerable<bool> Refit(List<Batch> runs)
    {
        var intakes = plant.Tanks.Select((_, tank) => new Intake(bench, tank)).ToList();
        foreach (var batch in outline.All())
        {
            if (
                batch.First >= bench.Start
                && batch.Kind == BatchKind.Transfer
                && plant.Tanks[batch.Tank].Feeds.Length > 0
            )
                outline.Remove(batch);
        }
        runs.ForEach(outline.Add);
        var fills = new Queue<Fill>(intakes.SelectMany(FillsOf).OrderBy(fill => fill.Last));
        walk.Penalties.Reset(isStrict: true);
        bench.KeepsRuns = true;
        for (int first = bench.Start; first <= plant.Periods; first += plant.RunLength)
        {
            int horizon = Math.Min(plant.Periods, first + plant.RunLength - 1);
            bench.Played.Restart(outline.FirstChange(), horizon);
            while (fills.TryPeek(out var fill) && fill.Last <= horizon)
            {
                fills.Dequeue();
                bench.Supplier.Lay(fill.Volumes, fill.First, fill.Last, fill.Level);
                bench.Played.Restart(outline.FirstChange(), horizon);
            }
            (bench.From, bench.To) = (Math.Max(bench.Start, first - own.Lookback * plant.RunLength), horizon);
            for (int round = 0; round < (IsStrained() ? own.MostRounds : own.LeastRounds); round++)
            {
                walk.Round(parameters.Cold, changed);
                yield return true;
            }
        }
        bench.KeepsRuns = false;
    }

    private bool IsStrained() => bench.Played.Strained[..(int)Strain.Mixing].ContainsAnyExcept(0);

    /// <summary>A fill just in time for each run, and one after the last with what is left of the intake.</summary>
    private IEnumerable<Fill> FillsOf(Intake intake, int tank)
    {
        var flat = plant.Tanks[tank];
        double stock = bench.Before(bench.Start).Stock(tank),
            taken = 0;
        for (int t = bench.Start, free = t; t <= plant.Periods + 1 && flat.Feeds.Length > 0 && intake.Total > 0; t++)
        {
            bool isEnd = t > plant.Periods;
            if (!isEnd && outline.Standing(tank, t) == 0)
                continue;
            double need = isEnd ? stock + intake.Total - taken : bench.Supplier.NeedFrom(tank, t),
                volume = Math.Min(need, flat.Max - flat.Min) - stock;
            int last = isEnd ? plant.Periods : t - flat.Rest;
            if (volume > plant.Dust && last >= free)
            {
                yield return new(intake.Between(taken, taken + volume), free, last, flat.Min + stock);
                (stock, taken) = (stock + volume, taken + volume);
            }
            stock = Math.Max(0, stock - need);
            while (t < plant.Periods && !outline.MayReceive(tank, t + 1))
                t++;
            free = t + 1;
        }
    }

    /// <summary>Volumes that a tank should get within some periods, and its level before.</summary>
    private sealed record Fill(Part[] Volumes, int First, int Last, double Level);
}
