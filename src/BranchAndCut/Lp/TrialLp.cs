using System.Runtime.InteropServices;
using BranchAndCut.Modeling;
using BranchAndCut.Presolve;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Lp;

/// <summary>
/// Solves a worker's LP with further rows. It does so on a copy, as even a restored basis would leave the search's own
/// engine with other factors and weights, and so lead it to other vertices.
/// </summary>
internal sealed class TrialLp(
    Relaxation original,
    Func<ILpEngine> createEngine,
    SearchSpace space,
    Profiler profiler,
    Func<bool> shouldStop,
    Action<long> worked
) : IDisposable
{
    private readonly List<Row> rows = [];
    private ILpEngine? engine;
    private BasisStatus[] columnStatus = [],
        rowStatus = [];
    private double[] point = [],
        reducedCosts = [],
        duals = [];
    private long copiedSolve = -1;
    private bool hasBasis;

    /// <summary>What the duals prove, which is never less than the LP's own bound.</summary>
    public double BoundWith(ReadOnlySpan<Row> more)
    {
        if (more.IsEmpty || shouldStop())
            return original.Bound;
        using var section = profiler.Enter(Phase.TrialLp);
        var lp = Copy();
        int own = rows.Count;
        rows.AddRange(more);
        lp.AddRows(more);
        if (rowStatus.Length < rows.Count)
            Array.Resize(ref rowStatus, 2 * rows.Count);
        rowStatus.AsSpan(own..rows.Count).Fill(BasisStatus.Basic);
        if (hasBasis)
            lp.SetBasis(columnStatus, rowStatus.AsSpan(0, rows.Count));
        double bound = Solve(lp);
        lp.RemoveRows([.. Enumerable.Range(own, more.Length)]);
        rows.RemoveRange(own, more.Length);
        return Math.Max(original.Bound, bound);
    }

    public void Dispose() => engine?.Dispose();

    private ILpEngine Copy()
    {
        if (engine is null)
        {
            engine = MappedLp.For(space, createEngine());
            int count = space.Lower.Length;
            (columnStatus, point, reducedCosts) = (new BasisStatus[count], new double[count], new double[count]);
        }
        if (copiedSolve == original.Solves)
            return engine;
        copiedSolve = original.Solves;
        rows.Clear();
        rows.AddRange(original.Rows.All);
        // Loaded as fixed, a column that is basic at this node would be left out, and the basis would not fit.
        engine.Load(space.Objective.Scaled, space.Lower, space.Upper);
        if (space.Branchable is { Length: > 0 } columns)
            engine.SetBounds(
                columns,
                Array.ConvertAll(columns, column => original.Lower[column]),
                Array.ConvertAll(columns, column => original.Upper[column])
            );
        engine.AddRows(original.Rows.All);
        rowStatus = new BasisStatus[rows.Count];
        hasBasis = original.Engine.TryGetBasis(columnStatus, rowStatus);
        return engine;
    }

    private double Solve(ILpEngine lp)
    {
        var status = lp.Solve(
            new(LpStart.Warm, int.MaxValue, double.PositiveInfinity, shouldStop) { Method = LpMethod.Simplex }
        );
        profiler.CountTrial(lp.Iterations);
        worked((long)(lp.Iterations + Profiler.SolveOverhead) * rows.Count);
        if (duals.Length < rows.Count)
            duals = new double[2 * rows.Count];
        var all = CollectionsMarshal.AsSpan(rows);
        var multipliers = duals.AsSpan(0, rows.Count);
        var (lower, upper) = (original.Lower, original.Upper);
        if (status == LpStatus.Optimal)
        {
            lp.GetSolution(point, multipliers);
            return space.Objective.FromScaled(
                DualCertificate.Bound(all, multipliers, space.Objective.Scaled, lower, upper, reducedCosts)
            );
        }
        bool isInfeasible =
            status == LpStatus.Infeasible
            && (
                (
                    lp.TryGetDualRay(multipliers)
                    && DualCertificate.ProvesInfeasible(all, multipliers, lower, upper, reducedCosts)
                ) || original.SomeCannotHold(all)
            );
        return isInfeasible ? double.PositiveInfinity : double.NegativeInfinity;
    }
}
