using System.Runtime.InteropServices;
using BranchAndCut.Modeling;
using BranchAndCut.Statistics;

namespace BranchAndCut.Lp;

/// <summary>The rows of one worker's LP and its basis: the base rows first, then cuts, which come and go.</summary>
internal sealed class LpRows
{
    private readonly ILpEngine engine;
    private readonly Profiler profiler;
    private readonly int baseCount;
    private readonly List<Row> rows;
    private readonly List<CutStay> stays = [];
    private readonly Dictionary<Cut, int> positions = [];
    private readonly List<int> removed = [];
    private readonly BasisStatus[] columnStatus;
    private BasisStatus[] rowStatus = [];
    private int rowsInEngine;
    private int notedRows = -1;

    public LpRows(ILpEngine engine, IReadOnlyList<Row> baseRows, int columns, Profiler profiler)
    {
        this.engine = engine;
        this.profiler = profiler;
        baseCount = baseRows.Count;
        rows = [.. baseRows];
        columnStatus = new BasisStatus[columns];
    }

    public ReadOnlySpan<Row> All => CollectionsMarshal.AsSpan(rows);

    public IReadOnlyList<CutStay> Stays => stays;

    /// <summary>How many cuts hold only in a subtree.</summary>
    public int LocalCount { get; private set; }

    /// <summary>Is told of each cut that leaves.</summary>
    public Action<CutStay>? Left { get; set; }

    public int BaseCount => baseCount;

    public bool Contains(Cut cut) => positions.ContainsKey(cut);

    /// <summary>Queues a cut; it reaches the engine with the rest of its batch.</summary>
    public CutStay? Add(Cut cut)
    {
        if (!positions.TryAdd(cut, stays.Count))
            return null;
        stays.Add(new CutStay(cut));
        rows.Add(cut.Row);
        LocalCount += cut.Scope is null ? 0 : 1;
        return stays[^1];
    }

    public void Flush()
    {
        if (rowsInEngine == rows.Count)
            return;
        using var section = profiler.Enter(Phase.LpEdits);
        engine.AddRows(All[rowsInEngine..]);
        rowsInEngine = rows.Count;
    }

    public void Age(ReadOnlySpan<double> duals)
    {
        for (int i = 0; i < stays.Count; i++)
        {
            var stay = stays[i];
            bool isTight = duals[baseCount + i] != 0;
            stay.Age = isTight ? 0 : stay.Age + 1;
            stay.Solves++;
            stay.TightSolves += isTight ? 1 : 0;
        }
    }

    /// <summary>
    /// Copies the engine's basis, for <see cref="ReturnToNotedBasis"/> and <see cref="StoreNotedBasis"/>.
    /// </summary>
    public void NoteBasis()
    {
        Flush();
        using var section = profiler.Enter(Phase.LpEdits);
        notedRows = engine.TryGetBasis(columnStatus, RowStatus()) ? rows.Count : -1;
    }

    public void ReturnToNotedBasis()
    {
        if (notedRows < 0)
            return;
        Flush();
        using var section = profiler.Enter(Phase.LpEdits);
        var status = RowStatus();
        status[notedRows..].Fill(BasisStatus.Basic);
        engine.SetBasis(columnStatus, status);
    }

    public StoredBasis? StoreNotedBasis()
    {
        if (notedRows < 0)
            return null;
        int tight = 0;
        for (int i = baseCount; i < notedRows; i++)
            tight += rowStatus[i] == BasisStatus.Basic ? 0 : 1;
        var basis = new StoredBasis(
            new byte[(columnStatus.Length + baseCount + tight + 3) / 4],
            tight == 0 ? [] : new Cut[tight]
        );
        int next = 0;
        tight = 0;
        foreach (var status in columnStatus)
            basis[next++] = status;
        for (int i = 0; i < notedRows; i++)
        {
            if (i >= baseCount && rowStatus[i] == BasisStatus.Basic)
                continue;
            if (i >= baseCount)
                basis.TightCuts[tight++] = stays[i - baseCount].Cut;
            basis[next++] = rowStatus[i];
        }
        return basis;
    }

    /// <summary>Setting a basis costs a factorisation anyway, so this is also when old rows leave.</summary>
    public void Restore(StoredBasis basis, int ageLimit)
    {
        using var section = profiler.Enter(Phase.LpEdits);
        foreach (var cut in basis.TightCuts)
        {
            if (Add(cut) is null)
                stays[positions[cut]].Age = 0;
        }
        RemoveOld(ageLimit, keepRootCuts: true);
        int next = 0;
        for (int column = 0; column < columnStatus.Length; column++)
            columnStatus[column] = basis[next++];
        var status = RowStatus();
        for (int i = 0; i < baseCount; i++)
            status[i] = basis[next++];
        status[baseCount..].Fill(BasisStatus.Basic);
        foreach (var cut in basis.TightCuts)
            status[baseCount + positions[cut]] = basis[next++];
        notedRows = rows.Count;
        ReturnToNotedBasis();
    }

    /// <summary>Removes old cuts whose slacks are basic, which keeps the basis and its optimality.</summary>
    public bool RemoveSlack(int ageLimit, bool keepRootCuts)
    {
        if (stays.Count == 0)
            return false;
        NoteBasis();
        if (notedRows < 0)
            return false;
        for (int i = 0; i < stays.Count; i++)
        {
            if (rowStatus[baseCount + i] != BasisStatus.Basic)
                stays[i].Age = 0;
        }
        using var section = profiler.Enter(Phase.LpEdits);
        return RemoveOld(ageLimit, keepRootCuts);
    }

    /// <summary>
    /// Removes the local cuts of subtrees that the worker has left. The basis must be set afterwards.
    /// </summary>
    public void RemoveLocal(Predicate<object> isOutOfScope)
    {
        Flush();
        using var section = profiler.Enter(Phase.LpEdits);
        Remove(stay => stay.Cut.Scope is { } scope && isOutOfScope(scope));
    }

    // A cut of a root-only family could never come back.
    private bool RemoveOld(int ageLimit, bool keepRootCuts) =>
        Remove(stay => stay.Age >= ageLimit && (!keepRootCuts || stay.Cut.Family.EntersInTree));

    private bool Remove(Predicate<CutStay> leaves)
    {
        removed.Clear();
        int kept = 0;
        for (int i = 0; i < stays.Count; i++)
        {
            var stay = stays[i];
            if (baseCount + i < rowsInEngine && leaves(stay))
            {
                removed.Add(baseCount + i);
                positions.Remove(stay.Cut);
                LocalCount -= stay.Cut.Scope is null ? 0 : 1;
                Left?.Invoke(stay);
                continue;
            }
            if (kept != i)
            {
                stays[kept] = stay;
                rows[baseCount + kept] = stay.Cut.Row;
                positions[stay.Cut] = kept;
            }
            kept++;
        }
        if (removed.Count == 0)
            return false;

        CollectionsMarshal.SetCount(stays, kept);
        CollectionsMarshal.SetCount(rows, baseCount + kept);
        engine.RemoveRows(CollectionsMarshal.AsSpan(removed));
        rowsInEngine -= removed.Count;
        notedRows = -1;
        return true;
    }

    private Span<BasisStatus> RowStatus()
    {
        if (rowStatus.Length < rows.Count)
            Array.Resize(ref rowStatus, 2 * rows.Count);
        return rowStatus.AsSpan(0, rows.Count);
    }
}
