namespace BranchAndCut.Modeling;

/// <summary>
/// A mixed-integer linear program. Build it on one thread. A search only reads it, and locks it while it runs.
/// </summary>
public sealed class Model
{
    internal const int MaxNonzeros = 20_000_000;

    private readonly List<Column> columns = [];
    private readonly List<double> costs = [];
    private readonly List<Row> rows = [];
    private readonly TermMerger merger = new();
    private long nonzeros;
    private int searches;

    /// <summary>
    /// Whether the objective is maximised. Results keep its sign; plug-ins see the negated objective, minimised.
    /// </summary>
    public bool Maximizes { get; init; }

    /// <summary>The columns, by index.</summary>
    public IReadOnlyList<Column> Columns => columns;

    /// <summary>The rows that are always in the LP.</summary>
    public IReadOnlyList<Row> Rows => rows;

    /// <summary>The objective coefficient of each column.</summary>
    public IReadOnlyList<double> Costs => costs;

    /// <summary>The objective's constant.</summary>
    public double CostOffset { get; private set; }

    /// <summary>Adds a column and returns it as an expression.</summary>
    public Expression AddColumn(Column column)
    {
        ThrowIfLocked();
        if (!(column.Lower < double.PositiveInfinity && column.Upper > double.NegativeInfinity))
            throw new ArgumentException($"Column '{column.Name}' has a bound that no number meets.", nameof(column));
        columns.Add(column);
        costs.Add(0);
        return Expression.Of(columns.Count - 1);
    }

    /// <summary>Adds an expression to the objective.</summary>
    public void AddCost(Expression cost)
    {
        ThrowIfLocked();
        foreach (var term in cost.Terms)
            costs[term.Column] += term.Coefficient;
        CostOffset += cost.Constant;
    }

    /// <summary>
    /// Adds <c>lower ≤ expression ≤ upper</c>. A side may be infinite. A constant row that holds is left out.
    /// </summary>
    public void AddRow(string name, double lower, Expression expression, double upper)
    {
        ThrowIfLocked();
        merger.Add(expression.Terms, 1);
        var terms = merger.Take();
        if (FaultOf(terms, lower - expression.Constant, upper - expression.Constant) is { } fault)
            throw new ArgumentException($"Row '{name}' has {fault}.", nameof(expression));
        var row = new Row(name, terms.ToArray(), lower - expression.Constant, upper - expression.Constant);
        if (terms.IsEmpty && row.HoldsAt([], columns))
            return;
        CheckSize(nonzeros += terms.Length);
        rows.Add(row);
    }

    /// <summary>The objective at a point.</summary>
    public double ObjectiveAt(ReadOnlySpan<double> point)
    {
        double sum = CostOffset;
        for (int column = 0; column < costs.Count; column++)
            sum += costs[column] * point[column];
        return sum;
    }

    internal static void CheckSize(long nonzeros)
    {
        if (nonzeros > MaxNonzeros)
            throw new InvalidInputException(
                Invariant(
                    $"model: more than {MaxNonzeros:N0} nonzeros, which is the limit; separate long rows dynamically or use a smaller formulation"
                )
            );
    }

    /// <summary>What makes a row unusable, or null.</summary>
    internal string? FaultOf(ReadOnlySpan<Term> terms, double lower, double upper)
    {
        if (!(lower < double.PositiveInfinity && upper > double.NegativeInfinity))
            return "a non-finite side";
        foreach (var term in terms)
        {
            if (!double.IsFinite(term.Coefficient))
                return "a non-finite coefficient";
            if (term.Column >= columns.Count)
                return "a column that the model lacks";
        }
        return null;
    }

    /// <summary>The same columns with more rows, and with or without the objective.</summary>
    internal Model With(IEnumerable<Row> moreRows, bool keepObjective)
    {
        var copy = new Model
        {
            Maximizes = Maximizes,
            CostOffset = keepObjective ? CostOffset : 0,
            nonzeros = nonzeros,
        };
        copy.columns.AddRange(columns);
        copy.costs.AddRange(keepObjective ? costs : new double[costs.Count]);
        copy.rows.AddRange(rows.Concat(moreRows));
        return copy;
    }

    internal SearchLock Lock()
    {
        Interlocked.Increment(ref searches);
        return new SearchLock(this);
    }

    private void ThrowIfLocked()
    {
        if (searches > 0)
            throw new InvalidOperationException(
                "the model is shared by a running search and cannot change; write rows from a separator instead"
            );
    }

    internal readonly struct SearchLock(Model model) : IDisposable
    {
        public void Dispose() => Interlocked.Decrement(ref model.searches);
    }
}
