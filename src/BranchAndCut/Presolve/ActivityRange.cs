using BranchAndCut.Modeling;

namespace BranchAndCut.Presolve;

/// <summary>
/// The least and greatest sum of a row's terms within bounds. Infinite contributions are counted, not added.
/// </summary>
internal struct ActivityRange
{
    private const double RelativeTolerance = 1e-14,
        Harmless = 1e-11;

    public double FiniteMin,
        FiniteMax,
        WidestTerm;
    public int InfiniteMins,
        InfiniteMaxes;

    public readonly double Min => InfiniteMins > 0 ? double.NegativeInfinity : FiniteMin;

    public readonly double Max => InfiniteMaxes > 0 ? double.PositiveInfinity : FiniteMax;

    public readonly double Tolerance => Tolerances.Feasibility + RelativeTolerance * Magnitude;

    /// <summary>The size of what was added up, which rounding error grows with.</summary>
    public readonly double Magnitude => Math.Abs(FiniteMin) + Math.Abs(FiniteMax);

    /// <summary>A bound on the rounding error of the two sums, or 0 where that is far below any tolerance.</summary>
    public readonly double SumError => 4 * Tolerances.Rounding * Magnitude is > Harmless and var error ? error : 0;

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
                range.FiniteMin += least;
            if (most == double.PositiveInfinity)
                range.InfiniteMaxes++;
            else
                range.FiniteMax += most;
            if (most - least > range.WidestTerm)
                range.WidestTerm = most - least;
        }
        return range;
    }

    public readonly bool Excludes(Row row) => Min > row.Upper + Tolerance || Max < row.Lower - Tolerance;
}
