using BranchAndCut.Modeling;

namespace BranchAndCut.Presolve;

/// <summary>
/// The least and greatest sum of a row's terms within bounds. Infinite contributions are counted, not added.
/// </summary>
internal struct ActivityRange
{
    public double FiniteMin,
        FiniteMax,
        WidestTerm;
    public int InfiniteMins,
        InfiniteMaxes;

    /// <summary>
    /// The sizes of all products and partial sums. Rounding grows with these, however much of them cancels.
    /// </summary>
    private double magnitude;

    public readonly double Min => InfiniteMins > 0 ? double.NegativeInfinity : FiniteMin;

    public readonly double Max => InfiniteMaxes > 0 ? double.PositiveInfinity : FiniteMax;

    public static ActivityRange Of(ReadOnlySpan<Term> terms, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        ActivityRange range = default;
        foreach (var (column, coefficient) in terms)
        {
            double least = coefficient * (coefficient > 0 ? lower[column] : upper[column]);
            double most = coefficient * (coefficient > 0 ? upper[column] : lower[column]);
            if (least == double.NegativeInfinity)
                range.InfiniteMins++;
            else
                range.magnitude += Math.Abs(least) + Math.Abs(range.FiniteMin += least);
            if (most == double.PositiveInfinity)
                range.InfiniteMaxes++;
            else
                range.magnitude += Math.Abs(most) + Math.Abs(range.FiniteMax += most);
            if (most - least > range.WidestTerm)
                range.WidestTerm = most - least;
        }
        return range;
    }

    /// <summary>
    /// A bound on the error of either sum less a side. Each product and addition is off by one rounding of its own
    /// result. The factor covers the rounding of the figures as they were read, and the few steps that follow.
    /// </summary>
    public readonly double ErrorAgainst(double side) => 4 * Tolerances.Rounding * (magnitude + Math.Abs(side));

    /// <summary>Whether no point within the bounds comes within the tolerance of the row.</summary>
    public readonly bool Excludes(Row row) =>
        Min - row.Upper > Tolerances.Feasibility + ErrorAgainst(row.Upper)
        || row.Lower - Max > Tolerances.Feasibility + ErrorAgainst(row.Lower);
}
