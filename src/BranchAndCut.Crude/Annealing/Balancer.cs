using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>Changes the rates of some runs, so that what all of them should feed adds up to the demands again.</summary>
internal sealed class Balancer(Bench bench)
{
    /// <summary>How far from an edit runs are changed, in run lengths.</summary>
    private const int Reach = 12;

    private readonly FlatPlant plant = bench.Plant;
    private readonly Outline outline = bench.Outline;
    private readonly List<Batch> runs = [];

    /// <summary>Balances the holders of the runs that were edited.</summary>
    public void Balance()
    {
        foreach (int holder in bench.Played.Demands.Holders)
        {
            double gap = GapOf(holder);
            if (
                Math.Abs(gap) > plant.Dust / 4
                && (Edited(outline.Added, holder) ?? Edited(outline.Removed, holder)) is { } edited
            )
                Spread(holder, gap, edited.First);
        }
    }

    public double GapOf(int holder)
    {
        var (least, most) = bench.Played.Demands.DueBy(holder, bench.End);
        return Math.Max(least, Math.Min(most, outline.Wished(holder))) - outline.Wished(holder);
    }

    /// <summary>Adds a volume to a holder's runs near a period: to as few as can take it, or to all alike.</summary>
    public bool Spread(int holder, double volume, int period)
    {
        runs.Clear();
        int first = Math.Max(bench.From, period - Reach * plant.RunLength),
            last = Math.Min(bench.End, period + Reach * plant.RunLength);
        for (int unit = 0; unit < plant.Units.Length; unit++)
        {
            for (int t = first; t <= last && (unit == holder || holder >= plant.Units.Length); t++)
            {
                if (outline.RunAt(unit, t) is not { } run)
                    continue;
                t = run.Last;
                if (Holds(run, holder))
                    runs.Insert(bench.Between(0, runs.Count), run);
            }
        }
        double share = 1;
        if (bench.Chance(holder < plant.Units.Length ? 0.4 : 0.15))
        {
            double room = 0;
            foreach (var run in runs)
                room += RoomOf(run, holder, Math.Sign(volume));
            share = room > Math.Abs(volume) ? Math.Abs(volume) / room : 1;
        }
        else if (bench.Chance(0.6))
        {
            for (int i = 0, front = 0; i < runs.Count; i++)
            {
                if (!outline.IsAdded(runs[i]))
                    continue;
                (runs[i], runs[front]) = (runs[front], runs[i]);
                front++;
            }
        }
        bool edited = false;
        foreach (var run in runs)
        {
            double taken =
                Math.Sign(volume) * Math.Min(Math.Abs(volume), share * RoomOf(run, holder, Math.Sign(volume)));
            if (Math.Abs(taken) <= plant.Dust / 8)
                continue;
            int part = run.PartOf(holder - plant.Units.Length);
            outline.Replace(
                run,
                holder < plant.Units.Length
                    ? run.AtRate(run.Rate + taken / run.Length)
                    : run.WithPart(part, run.Parts[part] with { Rate = run.Parts[part].Rate + taken / run.Length })
            );
            volume -= taken;
            edited = true;
        }
        return edited;
    }

    private bool Holds(Batch batch, int holder) =>
        batch.Unit >= 0
        && (holder < plant.Units.Length ? batch.Unit == holder : batch.PartOf(holder - plant.Units.Length) >= 0);

    private Batch? Edited(IReadOnlyList<Batch> batches, int holder)
    {
        for (int i = 0; i < batches.Count; i++)
        {
            if (Holds(batches[i], holder))
                return batches[i];
        }
        return null;
    }

    /// <summary>How much more, or less, a run could feed for a holder.</summary>
    private double RoomOf(Batch run, int holder, int sign)
    {
        var unit = plant.Units[run.Unit];
        double room = 0;
        foreach (var (line, rate) in run.Parts)
        {
            if (holder == run.Unit || holder == plant.Units.Length + line.From)
                room +=
                    sign < 0
                        ? rate - line.Min
                        : Math.Min(line.Top, bench.MostReady(line.From, run.First) / run.Length) - rate;
        }
        return run.Length * Math.Max(0, Math.Min(room, sign < 0 ? run.Rate - unit.MinRate : unit.MaxRate - run.Rate));
    }
}
