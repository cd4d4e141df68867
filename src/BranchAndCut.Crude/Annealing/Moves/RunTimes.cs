using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Moves;

/// <summary>A run takes some periods from the one before or after it.</summary>
internal sealed class ShiftChangeover(Bench bench) : Move(bench, BatchKind.Run, 3)
{
    public override bool Apply(Batch run)
    {
        int sign = Bench.Sign();
        if (Bench.OpenRun(run.Unit, sign < 0 ? run.First - 1 : run.Last + 1) is not { } other)
            return false;
        int periods = Math.Min(other.Length, Bench.Few());
        return Put(
            run,
            sign < 0 ? run.During(run.First - periods, run.Last) : run.During(run.First, run.Last + periods)
        );
    }
}

/// <summary>A run's neighbours share its periods.</summary>
internal sealed class DropRun(Bench bench) : Move(bench, BatchKind.Run, 2)
{
    public override bool Apply(Batch run)
    {
        var (before, after) = (Bench.OpenRun(run.Unit, run.First - 1), Bench.OpenRun(run.Unit, run.Last + 1));
        if (before is not null && after is not null && before.HasTanksOf(after) && Bench.Chance(0.7))
            return Put(before, before.During(before.First, after.Last));
        int cut =
            before is null ? run.First
            : after is null ? run.Last + 1
            : Math.Clamp(Bench.Between(run.First - 1, run.Last + 2), run.First, run.Last + 1);
        if (before is not null && cut > run.First)
            Put(before, before.During(before.First, cut - 1));
        if (after is not null && cut <= run.Last)
            Put(after, after.During(cut, after.Last));
        return (before ?? after) is not null;
    }
}

/// <summary>Other tanks take the beginning or the end of a run, and maybe some of its neighbour.</summary>
internal sealed class InsertRun(Bench bench) : Move(bench, BatchKind.Run, 1.5)
{
    public override bool Apply(Batch run)
    {
        int first = Bench.Between(run.First, run.Last),
            last = run.Last;
        if (Bench.Chance(0.35))
            (first, last) = (run.First, first);
        else if (Bench.Chance(0.4) && Bench.OpenRun(run.Unit, last + 1) is { } after)
            last = Bench.Between(after.First, after.Last);
        // The same tanks give a step in the rates.
        if (
            Bench.Chooser.Draw(run.Unit, first, last, last, run.Rate, Bench.Between(1, 4)) is not { } inserted
            || (inserted.HasTanksOf(run) && Bench.Chance(0.7))
        )
            return false;
        Outline.Add(inserted);
        return true;
    }
}

/// <summary>All changeovers in some periods come one period sooner or later, on one unit or on all.</summary>
internal sealed class SlideRuns(Bench bench) : Move(bench, BatchKind.Run, 1)
{
    private readonly List<Batch> moved = [];

    public override bool Apply(Batch run)
    {
        int sign = Bench.Sign(),
            first = run.First,
            last = Math.Min(Bench.End, first + Bench.Random.Next(4 * Plant.RunLength));
        bool isAll = Bench.Chance(0.5);
        moved.Clear();
        for (int unit = 0; unit < Plant.Units.Length; unit++)
        {
            int Edge(int t) =>
                t >= first && t <= last && Bench.OpenRun(unit, t - 1) is not null && Bench.OpenRun(unit, t) is not null
                    ? t + sign
                    : t;
            for (int t = first - 1; t <= last && (isAll || unit == run.Unit); t++)
            {
                if (Bench.OpenRun(unit, t) is not { } old)
                    continue;
                t = old.Last;
                if (Edge(old.First) != old.First || Edge(t + 1) != t + 1)
                    moved.Add(old.During(Edge(old.First), Edge(t + 1) - 1));
            }
        }
        foreach (var batch in moved)
            Outline.Add(batch);
        return moved.Count > 0;
    }
}

/// <summary>A few runs are taken out, and their periods laid anew.</summary>
internal sealed class RelayRuns(Bench bench) : Move(bench, BatchKind.Run, 0.7)
{
    public override bool Apply(Batch run)
    {
        int last = run.Last;
        for (int more = Bench.Between(1, 2); more > 0; more--)
            last = Bench.OpenRun(run.Unit, last + 1)?.Last ?? last;
        for (int first = run.First, laid = 0; first <= last; laid++)
        {
            if (
                Bench.Chooser.Draw(run.Unit, first, laid < 2 ? first : last, last, run.Rate, Bench.Between(2, 8))
                is not { } next
            )
                return false;
            Outline.Add(next);
            first = next.Last + 1;
        }
        return true;
    }
}
