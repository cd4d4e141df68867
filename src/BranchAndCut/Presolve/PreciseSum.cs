using BranchAndCut.Modeling;

namespace BranchAndCut.Presolve;

/// <summary>
/// A sum of products that keeps what each step rounds away, so that huge terms cancel without a trace.
/// </summary>
internal struct PreciseSum
{
    private const double LargestWhole = 1L << 53,
        LargestEighth = 1e12;

    private double sum,
        lost,
        doubt;

    public readonly double Value => sum + lost;

    /// <summary>
    /// How far <see cref="Value"/> may lie from what the model's author meant. Most decimals were rounded when
    /// they were read.
    /// </summary>
    public readonly double Error => doubt + Math.Abs(sum - Value + lost);

    public void Add(double factor, double value)
    {
        double product = factor * value,
            total = sum + product,
            added = total - sum;
        lost += Math.FusedMultiplyAdd(factor, value, -product) + (sum - (total - added)) + (product - added);
        sum = total;
        if (!IsExact(factor) || !IsExact(value))
            doubt += Tolerances.Rounding * Math.Abs(product);
    }

    /// <summary>
    /// Wholes and eighths of up to 15 digits are doubles, and no other decimal so short reads as one of them.
    /// </summary>
    private static bool IsExact(double figure) =>
        double.IsInteger(8 * figure) && Math.Abs(figure) <= (double.IsInteger(figure) ? LargestWhole : LargestEighth);
}
