namespace BranchAndCut.Search;

/// <summary>The least and greatest sum of a row's terms within bounds. Infinite contributions are counted, not added.</summary>
internal struct ActivityRange
{
    public double FiniteMin,
        FiniteMax,
        WidestTerm;
    public int InfiniteMins,
        InfiniteMaxes;

    public readonly double Min => InfiniteMins > 0 ? double.NegativeInfinity : FiniteMin;

    public readonly double Max => InfiniteMaxes > 0 ? double.PositiveInfinity : FiniteMax;

    public readonly double Tolerance => Tolerances.Feasibility + 1e-12 * (Math.Abs(FiniteMin) + Math.Abs(FiniteMax));

    public static ActivityRange Of(ReadOnlySpan<Term> terms, double[] lower, double[] upper)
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
