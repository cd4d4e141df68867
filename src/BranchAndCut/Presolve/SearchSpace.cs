using BranchAndCut.Modeling;
using BranchAndCut.Objectives;
using BranchAndCut.Search;

namespace BranchAndCut.Presolve;

/// <summary>
/// What all workers of a search read and none changes: bounds, the base rows of the LP, and the rows to propagate.
/// </summary>
internal sealed class SearchSpace
{
    private readonly List<Row> lazyRows;

    /// <param name="model">The columns and the objective.</param>
    /// <param name="rows">The base rows of the LP.</param>
    /// <param name="lazyRows">Defining rows that stay out of the LP until violated, but propagate all the same.</param>
    /// <param name="splitColumns">The continuous columns that may be branched on.</param>
    public SearchSpace(Model model, List<Row> rows, List<Row> lazyRows, IEnumerable<int>? splitColumns = null)
    {
        Model = model;
        Objective = new Objective(model);
        Rows = rows;
        this.lazyRows = lazyRows;
        int count = model.Columns.Count;
        Lower = new double[count];
        Upper = new double[count];
        IsInteger = new bool[count];
        var integers = new List<int>();
        for (int index = 0; index < count; index++)
        {
            var column = model.Columns[index];
            Lower[index] = column.Lower;
            Upper[index] = column.Upper;
            IsInteger[index] = column.IsInteger;
            HasUnboundedColumn |= double.IsInfinity(column.Lower) || double.IsInfinity(column.Upper);
            if (column.IsInteger)
                integers.Add(index);
        }
        Integers = [.. integers];
        integers.AddRange(splitColumns?.Where(column => !IsInteger[column]).Distinct() ?? []);
        integers.Sort();
        Branchable = [.. integers];
        Incidence = new RowIncidence([.. rows, .. lazyRows], count);
    }

    private SearchSpace(SearchSpace source, double[] lower, double[] upper, List<Row> rows, List<Row> lazyRows)
    {
        Model = source.Model;
        Objective = source.Objective;
        IsInteger = source.IsInteger;
        Integers = source.Integers;
        Branchable = source.Branchable;
        HasUnboundedColumn = source.HasUnboundedColumn;
        ColumnOrder = source.ColumnOrder;
        Lower = lower;
        Upper = upper;
        Rows = rows;
        this.lazyRows = lazyRows;
        Incidence = new RowIncidence([.. rows, .. lazyRows], lower.Length);
    }

    public Model Model { get; }

    public Objective Objective { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public bool[] IsInteger { get; }

    public int[] Integers { get; }

    /// <summary>The integer columns and the continuous ones that may be split, in order.</summary>
    public int[] Branchable { get; }

    public bool HasUnboundedColumn { get; }

    /// <summary>The order in which an LP engine gets the columns; null for the model's own.</summary>
    public int[]? ColumnOrder { get; init; }

    public List<Row> Rows { get; }

    public RowIncidence Incidence { get; }

    /// <summary>This space under more bounds, presolved if asked. Null if nothing is left of it.</summary>
    public SearchSpace? Narrow(IReadOnlyList<BoundChange> bounds, bool presolve)
    {
        var domain = new Domain(this);
        for (int column = 0; column < Lower.Length; column++)
        {
            if (IsInteger[column] && !domain.Apply(new(column, Lower[column], Upper[column])))
                return null;
        }
        for (int i = 0; i < bounds.Count; i++)
        {
            if (!domain.Apply(bounds[i]))
                return null;
        }
        if (!presolve)
            return new(this, domain.Lower, domain.Upper, Rows, lazyRows);
        if (!domain.PropagateAll())
            return null;
        var lower = domain.Lower;
        var upper = domain.Upper;
        return new(
            this,
            lower,
            upper,
            RowPresolver.Reduce(Rows, lower, upper, IsInteger),
            RowPresolver.Reduce(lazyRows, lower, upper, IsInteger)
        );
    }
}
