using System.Runtime.InteropServices;

namespace BranchAndCut.Cuts.General;

/// <summary>A linear form under construction, with constant-time access by column.</summary>
internal sealed class SparseSum(int columns)
{
    private readonly double[] values = new double[columns];
    private readonly bool[] present = new bool[columns];
    private readonly List<int> support = [];

    public double Constant { get; set; }

    public ReadOnlySpan<int> Support => CollectionsMarshal.AsSpan(support);

    public double this[int column] => values[column];

    public void Add(int column, double value)
    {
        if (!present[column])
            support.Add(column);
        present[column] = true;
        double sum = values[column] + value;
        // What cancellation leaves is noise, and on an unbounded column it would block the cut.
        values[column] = Math.Abs(sum) <= 1e-13 * Math.Abs(value) ? 0 : sum;
    }

    public void AddRow(Row row, double factor)
    {
        foreach (var term in row.Terms)
            Add(term.Column, factor * term.Coefficient);
    }

    public void Clear()
    {
        foreach (int column in support)
            (values[column], present[column]) = (0, false);
        support.Clear();
        Constant = 0;
    }

    /// <summary>
    /// Writes <c>this ≤ 0</c> with the usual safeguards: scaled to a largest coefficient of 1, tiny terms moved to the side
    /// through their bounds, and dense rows refused. What rounding error remains is far inside the LP's feasibility tolerance.
    /// </summary>
    public void WriteAsCut(SeparationContext rows, LpView lp)
    {
        double largest = 0,
            side = -Constant;
        foreach (int column in support)
            largest = Math.Max(largest, Math.Abs(values[column]));
        int length = 0;
        foreach (int column in support)
        {
            double value = values[column];
            if (value == 0)
                continue;
            if (Math.Abs(value) >= 1e-6 * largest && lp.Lower[column] != lp.Upper[column])
            {
                length++;
                continue;
            }
            side -= value * (value > 0 ? lp.Lower[column] : lp.Upper[column]);
            values[column] = 0;
        }
        if (largest < 1e-9 || !double.IsFinite(side) || length > 100 + 0.1 * values.Length)
            return;
        foreach (int column in support)
        {
            if (values[column] != 0)
                rows.AddTerm(column, values[column] / largest);
        }
        rows.AtMost(side / largest);
    }
}
