using BranchAndCut.Cuts;
using BranchAndCut.Lp;
using BranchAndCut.Statistics;

namespace BranchAndCut.Tree;

/// <summary>
/// Follows one worker's cuts from their round to their end, for the families' totals and the cut log.
/// </summary>
internal sealed class CutLedger(TreeSearch search, Relaxation lp)
{
    private readonly double[] firstPoint = new double[lp.Point.Length];
    private readonly Action<CutRecord>? log = search.IsNeighbourhood ? null : search.Hooks.CutLog;
    private double[] weights = [];
    private double firstBound;

    public bool IsLogging => log is not null;

    /// <summary>Books a round's candidate, with its stay if it entered the LP.</summary>
    public void Note(CutCandidates candidates, int candidate, CutStay? stay, long node, int depth, int round)
    {
        var entry = candidates[candidate];
        if (stay is not null)
            entry.Family.CountSelected(candidates.Efficacy(candidate), entry.Length);
        if (log is null)
            return;

        double parallelism = 0;
        foreach (int other in candidates.Taken)
        {
            if (other != candidate && !candidates[other].Family.DefinesModel)
                parallelism = Math.Max(parallelism, candidates.Parallelism(candidate, other));
        }
        var record = new CutRecord
        {
            Family = entry.Family.Name,
            Row = stay?.Cut.Row ?? candidates.ToRow(candidate),
            Columns = search.Model.Columns,
            Node = node,
            Depth = depth,
            Round = round,
            Violation = entry.Violation,
            Efficacy = candidates.Efficacy(candidate),
            Nonzeros = entry.Length,
            Density = (double)entry.Length / firstPoint.Length,
            Parallelism = parallelism,
            ObjectiveParallelism = candidates.ObjectiveParallelism(candidate),
            IsLocal = entry.IsLocal,
            IsSelected = stay is not null,
        };
        if (stay is null)
            Write(record);
        else
            stay.Record = record;
    }

    public void End(CutStay stay)
    {
        stay.Cut.Family.CountStay(stay.Solves, stay.TightSolves);
        if (stay.Record is { } record)
            Write(record with { Solves = stay.Solves, TightSolves = stay.TightSolves });
    }

    public void NoteFirstSolve()
    {
        lp.Point.CopyTo(firstPoint, 0);
        firstBound = lp.Bound;
    }

    public void NoteRootRound()
    {
        Weigh();
        var gains = new Dictionary<string, double>();
        foreach (var (index, stay) in lp.Rows.Stays.Index())
        {
            if (weights[index] > 0)
                gains[stay.Cut.Family.Name] =
                    gains.GetValueOrDefault(stay.Cut.Family.Name) + weights[index] * Math.Max(0, lp.Bound - firstBound);
        }
        search.Root.Rounds.Add(new(search.Objective.Signed(lp.Bound), gains));
    }

    public void NoteLastSolve(long node)
    {
        Weigh();
        foreach (var (index, stay) in lp.Rows.Stays.Index())
        {
            if (stay.Record?.Node == node)
                stay.Record = stay.Record with { DualShare = weights[index] };
        }
    }

    private void Write(CutRecord record)
    {
        lock (search.Root)
            log?.Invoke(record);
    }

    /// <summary>
    /// With x the node's first point, the bound has risen by the sum of dual·(side − row·x) over all rows and bounds.
    /// Only rows that x violates add to it, and only cuts can be such.
    /// </summary>
    private void Weigh()
    {
        var stays = lp.Rows.Stays;
        if (weights.Length < stays.Count)
            weights = new double[2 * stays.Count];
        double total = 0;
        for (int i = 0; i < stays.Count; i++)
        {
            double dual = lp.Dual(lp.Rows.BaseCount + i);
            var row = stays[i].Cut.Row;
            weights[i] =
                dual == 0 ? 0 : Math.Max(0, dual * ((dual > 0 ? row.Lower : row.Upper) - row.ActivityAt(firstPoint)));
            total += weights[i];
        }
        for (int i = 0; i < stays.Count && total > 0; i++)
            weights[i] /= total;
    }
}
