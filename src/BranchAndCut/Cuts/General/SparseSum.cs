using System.Runtime.InteropServices;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Cuts.General;

/// <summary>
/// A linear form under construction, with constant-time access by column. Each figure carries a running bound on
/// its rounding error, so that a cut can be relaxed by what rounding may have cost it.
/// </summary>
internal sealed class SparseSum(int columns)
{
    /// <summary>
    /// A sum this small beside its last part is what cancellation left. It would block a cut on an unbounded column.
    /// </summary>
    private const double Cancelled = 1e-13;

    private const double Harmless = 1e-10;

    /// <summary>A cut's coefficients stay within this ratio.</summary>
    private const double LeastShare = 1e-6;

    /// <summary>
    /// A column with no bound is taken to stay within this multiple of its size at the LP point, when errors are
    /// weighed.
    /// </summary>
    private const double UnboundedReach = 1e3;

    private readonly double[] values = new double[columns],
        errors = new double[columns];
    private readonly bool[] present = new bool[columns];
    private readonly List<int> support = [];
    private double constantError;

    public double Constant { get; private set; }
    public ReadOnlySpan<int> Support => CollectionsMarshal.AsSpan(support);
    public double this[int column] => values[column];

    /// <summary>
    /// An error that moves no column by a thousandth of the LP's tolerance is left out, as it would only blur
    /// solutions.
    /// </summary>
    public static double UnlessHarmless(double errorInColumns) => errorInColumns < Harmless ? 0 : errorInColumns;

    public void Add(int column, double value)
    {
        if (!present[column])
            support.Add(column);
        present[column] = true;
        double sum = values[column] + value;
        bool isNoise = Math.Abs(sum) <= Cancelled * Math.Abs(value);
        errors[column] += ErrorOf(value, sum) + (isNoise ? Math.Abs(sum) : 0);
        values[column] = isNoise ? 0 : sum;
    }

    public void AddConstant(double value)
    {
        Constant += value;
        constantError += ErrorOf(value, Constant);
    }

    /// <summary>Books an error that was made before the figures came here.</summary>
    public void AddError(double error) => constantError += error;

    public void AddRow(Row row, double factor)
    {
        foreach (var term in row.Terms)
            Add(term.Column, factor * term.Coefficient);
    }

    public void Clear()
    {
        foreach (int column in support)
        {
            values[column] = errors[column] = 0;
            present[column] = false;
        }
        support.Clear();
        Constant = constantError = 0;
    }

    /// <summary>How far the computed form can lie from the exact one, anywhere within the bounds.</summary>
    public double Error(LpView lp, ReadOnlySpan<double> point)
    {
        double error = constantError;
        foreach (int column in support)
        {
            double reach = Math.Max(Math.Abs(lp.Lower[column]), Math.Abs(lp.Upper[column]));
            error += errors[column] * (double.IsFinite(reach) ? reach : UnboundedReach * (1 + Math.Abs(point[column])));
        }
        return error;
    }

    /// <summary>
    /// Writes <c>this ≤ 0</c>, relaxed by its error and scaled to a largest coefficient of 1. Tiny terms move to the
    /// side through their bounds, and dense rows are refused. A form that is all noise has an error as large as
    /// itself, and so is never violated.
    /// </summary>
    public void WriteAsCut(SeparationContext rows, LpView lp, int allowedLength = 0)
    {
        double largest = 0,
            smallest = double.PositiveInfinity;
        foreach (int column in support)
            largest = Math.Max(largest, Math.Abs(values[column]));
        int length = 0;
        foreach (int column in support)
        {
            double value = values[column];
            if (value == 0)
                continue;
            if (Math.Abs(value) >= LeastShare * largest && lp.Lower[column] != lp.Upper[column])
            {
                length++;
                smallest = Math.Min(smallest, Math.Abs(value));
                continue;
            }
            AddConstant(value * (value > 0 ? lp.Lower[column] : lp.Upper[column]));
            values[column] = 0;
        }
        smallest = Math.Min(smallest, largest);
        double side = smallest * UnlessHarmless(Error(lp, rows.Point) / smallest) - Constant;
        if (
            largest == 0
            || !double.IsFinite(side / largest)
            || length > Math.Max(allowedLength, 100 + 0.1 * values.Length)
        )
            return;
        foreach (int column in support)
        {
            if (values[column] != 0)
                rows.AddTerm(column, values[column] / largest);
        }
        rows.AtMost(side / largest);
    }

    /// <summary>The part is a product or two, and the sum rounds once more.</summary>
    private static double ErrorOf(double part, double sum) =>
        Tolerances.Rounding * (3 * Math.Abs(part) + Math.Abs(sum));
}
