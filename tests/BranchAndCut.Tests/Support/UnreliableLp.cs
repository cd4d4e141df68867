using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Tests.Support;

/// <summary>HiGHS, but at random it fails, claims a false status, or returns a wrong point or wrong duals.</summary>
internal sealed class UnreliableLp(Random random, double faultRate) : ILpEngine
{
    private readonly ILpEngine inner = HighsLp.Create();
    private bool garbles;

    public int Iterations => inner.Iterations;

    public Action<LpRequest>? Asked { get; init; }

    public int RowsAdded { get; private set; }

    public LpStatus Solve(LpRequest request)
    {
        Asked?.Invoke(request);
        garbles = false;
        if (!random.Chance(faultRate))
            return inner.Solve(request);
        var status = inner.Solve(random.Chance(0.5) ? request with { IterationLimit = 1 } : request);
        bool hasPoint = status is LpStatus.Optimal or LpStatus.IterationLimit or LpStatus.ObjectiveLimit;
        garbles = random.Chance(0.5);
        return hasPoint
            ? random.Pick(Enum.GetValues<LpStatus>())
            : random.Pick(LpStatus.Failed, LpStatus.Infeasible, LpStatus.Unbounded);
    }

    public void GetSolution(Span<double> values, Span<double> rowDuals)
    {
        inner.GetSolution(values, rowDuals);
        if (garbles)
            Garble(random.Chance(0.5) ? values : rowDuals);
    }

    public bool TryGetDualRay(Span<double> multipliers)
    {
        if (!garbles)
            return inner.TryGetDualRay(multipliers);
        multipliers.Clear();
        Garble(multipliers);
        return true;
    }

    public void Load(ReadOnlySpan<double> costs, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) =>
        inner.Load(costs, lower, upper);

    public void AddRows(ReadOnlySpan<Row> rows)
    {
        RowsAdded += rows.Length;
        inner.AddRows(rows);
    }

    public void RemoveRows(ReadOnlySpan<int> rows) => inner.RemoveRows(rows);

    public void SetBounds(ReadOnlySpan<int> columns, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) =>
        inner.SetBounds(columns, lower, upper);

    public bool TryGetBasis(Span<BasisStatus> columns, Span<BasisStatus> rows) =>
        !random.Chance(faultRate) && inner.TryGetBasis(columns, rows);

    public void SetBasis(ReadOnlySpan<BasisStatus> columns, ReadOnlySpan<BasisStatus> rows) =>
        inner.SetBasis(columns, rows);

    public bool TryGetBasicVariables(Span<int> variables) => inner.TryGetBasicVariables(variables);

    public bool TryGetTableauMultipliers(int tableauRow, Span<double> multipliers) =>
        inner.TryGetTableauMultipliers(tableauRow, multipliers);

    public void Dispose() => inner.Dispose();

    private void Garble(Span<double> values)
    {
        foreach (ref double value in values)
            value += random.Chance(0.3) ? random.Next(-2, 3) : 0;
    }
}
