using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Problems;

/// <summary>An LP engine that tells of its work as it goes, in pivots times rows, whoever uses it.</summary>
internal sealed class CountingLp(ILpEngine engine, Action<long> worked) : ILpEngine
{
    /// <summary>A solve's fixed cost in pivots, as the tree counts it.</summary>
    private const int SolveOverhead = 20;

    private long rowCount;

    public int Iterations => engine.Iterations;

    public LpStatus Solve(LpRequest request)
    {
        int steps = 0;
        void Step(int count)
        {
            steps += count;
            worked(count * rowCount);
        }
        var status = engine.Solve(request with { Stepped = Step + request.Stepped });
        Step(SolveOverhead + Math.Max(0, engine.Iterations - steps));
        return status;
    }

    public void Load(ReadOnlySpan<double> costs, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        rowCount = 0;
        engine.Load(costs, lower, upper);
    }

    public void AddRows(ReadOnlySpan<Row> rows)
    {
        rowCount += rows.Length;
        engine.AddRows(rows);
    }

    public void RemoveRows(ReadOnlySpan<int> rows)
    {
        rowCount -= rows.Length;
        engine.RemoveRows(rows);
    }

    public void SetBounds(ReadOnlySpan<int> columns, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) =>
        engine.SetBounds(columns, lower, upper);

    public void GetSolution(Span<double> values, Span<double> rowDuals) => engine.GetSolution(values, rowDuals);

    public bool TryGetDualRay(Span<double> multipliers) => engine.TryGetDualRay(multipliers);

    public bool TryGetBasis(Span<BasisStatus> columns, Span<BasisStatus> rows) => engine.TryGetBasis(columns, rows);

    public void SetBasis(ReadOnlySpan<BasisStatus> columns, ReadOnlySpan<BasisStatus> rows) =>
        engine.SetBasis(columns, rows);

    public bool TryGetBasicVariables(Span<int> variables) => engine.TryGetBasicVariables(variables);

    public bool TryGetTableauMultipliers(int tableauRow, Span<double> multipliers) =>
        engine.TryGetTableauMultipliers(tableauRow, multipliers);

    public void Dispose() => engine.Dispose();
}
