namespace BranchAndCut.Search;

/// <summary>Bounds to impose on a column, in addition to those that it has.</summary>
/// <param name="Column">The column's index.</param>
/// <param name="Lower">The lower bound, or negative infinity.</param>
/// <param name="Upper">The upper bound, or positive infinity.</param>
public readonly record struct BoundChange(int Column, double Lower, double Upper)
{
    internal static BoundChange Branch(int column, double value, bool up) =>
        up
            ? new(column, Math.Ceiling(value), double.PositiveInfinity)
            : new(column, double.NegativeInfinity, Math.Floor(value));
}
