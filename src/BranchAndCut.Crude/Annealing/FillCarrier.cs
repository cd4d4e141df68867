using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Has the fills of charging tanks follow their runs. A fill keeps its recipe, its lead on the run and the heel that it
/// leaves, so that little else changes.
/// </summary>
internal sealed class FillCarrier(Bench bench)
{
    private readonly FlatPlant plant = bench.Plant;
    private readonly Outline outline = bench.Outline;
    private readonly List<Batch> before = [],
        after = [],
        unserved = [];
    private readonly List<Change> changes = [];

    /// <summary>Edits the fills for all runs that were edited, and supplies those that had none.</summary>
    public void Carry()
    {
        Outline.RunsAmong(outline.Removed, before);
        Outline.RunsAmong(outline.Added, after);
        changes.Clear();
        unserved.Clear();
        bool delays = bench.Chance(0.7);
        foreach (var old in before)
        {
            foreach (var (line, rate) in old.Parts)
            {
                if (plant.Tanks[line.From].Inlets.Length > 0)
                    Note(old, line.From, rate * old.Length, delays);
            }
        }
        foreach (var change in changes)
            outline.Remove(change.Fill);
        foreach (var change in changes)
            Apply(change);
        foreach (var run in after)
        {
            if (unserved.Contains(run) || !before.Exists(old => old.Origin == run.Origin && old.HasTanksOf(run)))
                bench.Supplier.Serve(run);
        }
    }

    /// <summary>The frames still show the outline as it was, and so where a run's fills lay.</summary>
    private void Note(Batch old, int tank, double volume, bool delays)
    {
        Batch? now = null;
        double more = -volume;
        foreach (var run in after)
        {
            if (run.Origin != old.Origin || run.PartOf(tank) is not (>= 0 and var part))
                continue;
            more += run.Parts[part].Rate * run.Length;
            now = run.First > now?.First ? now : run;
        }
        int t = old.First - 1;
        while (t >= bench.Start && bench.Played[t].Sends(tank, toTanks: false))
            t--;
        int shift = now is null || t < old.First - 1 || (now.First > old.First && !delays) ? 0 : now.First - old.First;
        if (shift == 0 && Math.Abs(more) <= plant.Dust)
            return;
        bool isFilled = false;
        for (; t >= bench.Start && !bench.Played[t].Sends(tank, toTanks: false); t--)
        {
            foreach (var fill in outline.TransfersAt(t))
            {
                if (fill.Tank != tank || fill.First != t)
                    continue;
                int known = changes.FindIndex(change => ReferenceEquals(change.Fill, fill));
                if (known < 0)
                    changes.Add(new(fill, shift, isFilled ? 0 : more));
                else if (!isFilled)
                    changes[known] = new(fill, changes[known].Shift + shift, changes[known].More + more);
                isFilled = true;
            }
        }
        if (!isFilled && now is not null)
            unserved.Add(now);
    }

    private void Apply(Change change)
    {
        var (fill, shift, more) = change;
        var tank = plant.Tanks[fill.Tank];
        double heel = bench.Before(fill.First).Level(fill.Tank),
            level = Math.Min(tank.Max, fill.Level + more),
            rate = fill.TakesTurns ? fill.Parts[0].Rate : fill.Rate;
        int Periods(double to) => (int)Math.Clamp(Math.Ceiling((to - heel - plant.Dust) / rate), 0, plant.Periods);
        int first = fill.First + shift + Periods(fill.Level) - Periods(level);
        if (level > tank.Min + plant.Dust)
            outline.Add(
                fill with
                {
                    Level = level,
                    First = Math.Max(bench.Start, first),
                    Last = Math.Min(bench.End, fill.Last + shift),
                }
            );
    }

    /// <summary>By how many periods a fill moves, and how much more it is to bring.</summary>
    private readonly record struct Change(Batch Fill, int Shift, double More);
}
