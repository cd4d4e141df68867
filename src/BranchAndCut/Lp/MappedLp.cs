using BranchAndCut.Modeling;
using BranchAndCut.Presolve;

namespace BranchAndCut.Lp;

/// <summary>
/// Gives an LP engine the columns in another order, and without those that are fixed for good, as its every solve
/// passes over all that it holds.
/// </summary>
internal sealed class MappedLp(ILpEngine engine, int[]? order) : ILpEngine
{
    /// <summary>With fewer columns fixed than this share, leaving them out saves nothing.</summary>
    private const double CompactShare = 0.2;

    private readonly List<Term> terms = [];

    /// <summary>The engine's index of each column, or −1, and the other way round.</summary>
    private int[] inner = [],
        outer = [];

    private double[] fixedValues = [],
        values = [],
        uppers = [];
    private int[] changed = [];
    private BasisStatus[] statuses = [];

    public int Iterations => engine.Iterations;

    /// <summary>What the fixed columns add to the objective.</summary>
    private double FixedCost { get; set; }

    /// <summary>The engine, mapped if the space gains by that or asks for it.</summary>
    public static ILpEngine For(SearchSpace space, ILpEngine engine)
    {
        int fixedColumns = 0;
        for (int column = 0; column < space.Lower.Length; column++)
            fixedColumns += space.Lower[column] == space.Upper[column] ? 1 : 0;
        bool maps = space.ColumnOrder is not null || fixedColumns > CompactShare * space.Lower.Length;
        return maps && fixedColumns < space.Lower.Length ? new MappedLp(engine, space.ColumnOrder) : engine;
    }

    public void Load(ReadOnlySpan<double> costs, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        inner = new int[costs.Length];
        fixedValues = new double[costs.Length];
        FixedCost = 0;
        int count = 0;
        for (int place = 0; place < costs.Length; place++)
        {
            int column = order?[place] ?? place;
            inner[column] = lower[column] == upper[column] ? -1 : count++;
            if (inner[column] >= 0)
                continue;
            fixedValues[column] = lower[column];
            FixedCost += costs[column] * lower[column];
        }
        outer = new int[count];
        changed = new int[count];
        values = new double[count];
        uppers = new double[count];
        statuses = new BasisStatus[count];
        double[] innerCosts = new double[count];
        for (int column = 0; column < costs.Length; column++)
        {
            int index = inner[column];
            if (index < 0)
                continue;
            outer[index] = column;
            innerCosts[index] = costs[column];
            values[index] = lower[column];
            uppers[index] = upper[column];
        }
        engine.Load(innerCosts, values, uppers);
    }

    public void AddRows(ReadOnlySpan<Row> rows)
    {
        var compact = new Row[rows.Length];
        for (int i = 0; i < compact.Length; i++)
        {
            terms.Clear();
            double fixedPart = 0;
            foreach (var (column, coefficient) in rows[i].Terms)
            {
                if (inner[column] >= 0)
                    terms.Add(new(inner[column], coefficient));
                else
                    fixedPart += coefficient * fixedValues[column];
            }
            compact[i] = new Row(rows[i].Name, [.. terms], rows[i].Lower - fixedPart, rows[i].Upper - fixedPart);
        }
        engine.AddRows(compact);
    }

    public void RemoveRows(ReadOnlySpan<int> rows) => engine.RemoveRows(rows);

    public void SetBounds(ReadOnlySpan<int> columns, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        int count = 0;
        for (int i = 0; i < columns.Length; i++)
        {
            if (inner[columns[i]] < 0)
                continue;
            changed[count] = inner[columns[i]];
            values[count] = lower[i];
            uppers[count++] = upper[i];
        }
        if (order is not null)
            SortChanges(count);
        if (count > 0)
            engine.SetBounds(changed.AsSpan(0, count), values.AsSpan(0, count), uppers.AsSpan(0, count));
    }

    public LpStatus Solve(LpRequest request) =>
        engine.Solve(request with { ObjectiveLimit = request.ObjectiveLimit - FixedCost });

    public void GetSolution(Span<double> values, Span<double> rowDuals)
    {
        engine.GetSolution(this.values, rowDuals);
        fixedValues.CopyTo(values);
        for (int index = 0; index < outer.Length; index++)
            values[outer[index]] = this.values[index];
    }

    public bool TryGetDualRay(Span<double> multipliers) => engine.TryGetDualRay(multipliers);

    public bool TryGetBasis(Span<BasisStatus> columns, Span<BasisStatus> rows)
    {
        if (!engine.TryGetBasis(statuses, rows))
            return false;
        columns.Clear();
        for (int index = 0; index < outer.Length; index++)
            columns[outer[index]] = statuses[index];
        return true;
    }

    public void SetBasis(ReadOnlySpan<BasisStatus> columns, ReadOnlySpan<BasisStatus> rows)
    {
        for (int index = 0; index < outer.Length; index++)
            statuses[index] = columns[outer[index]];
        engine.SetBasis(statuses, rows);
    }

    public bool TryGetBasicVariables(Span<int> variables)
    {
        if (!engine.TryGetBasicVariables(variables))
            return false;
        foreach (ref int variable in variables)
            variable = variable < 0 ? variable : outer[variable];
        return true;
    }

    public bool TryGetTableauMultipliers(int tableauRow, Span<double> multipliers) =>
        engine.TryGetTableauMultipliers(tableauRow, multipliers);

    public void Dispose() => engine.Dispose();

    /// <summary>An engine takes changed columns in increasing order.</summary>
    private void SortChanges(int count)
    {
        int[] keys = changed[..count];
        Array.Sort(keys, values);
        Array.Sort(changed, uppers, 0, count);
    }
}
