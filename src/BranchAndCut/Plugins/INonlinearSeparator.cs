using BranchAndCut.Search;

namespace BranchAndCut.Cuts;

/// <summary>
/// Where to split a continuous column: one child keeps the values up to here, and the other those from here on.
/// </summary>
/// <param name="Column">The column's index.</param>
/// <param name="Value">A value strictly between the column's bounds at the node.</param>
public readonly record struct ColumnSplit(int Column, double Value);

/// <summary>
/// A defining family for a condition that no rows state exactly, such as a product. Its rows are envelopes that
/// tighten as some columns' ranges shrink; it writes them <see cref="SeparationContext.Locally"/>. Where an
/// integer point meets the envelopes but not the condition, the search splits one of those columns.
/// </summary>
public interface INonlinearSeparator : ISeparator
{
    /// <inheritdoc/>
    bool ISeparator.DefinesModel => true;

    /// <inheritdoc/>
    bool ISeparator.CanList => false;

    /// <summary>The continuous columns that it may split. Their bounds at each node go to the LP.</summary>
    IReadOnlyList<int> SplitColumns { get; }

    /// <summary>Whether a point meets the condition itself.</summary>
    bool HoldsAt(ReadOnlySpan<double> point);

    /// <summary>The split for a node whose point breaks the condition, or null if no range is left to split.</summary>
    ColumnSplit? Split(NodeContext node);

    /// <summary>
    /// Splits that would cut off a node's point, be it fractional, each with a positive guess at the rise of the bound.
    /// The search learns how far to trust the guesses. It takes the best offer in place of <see cref="Split"/>, and in
    /// place of an integer column that promises much less. Propagation may have narrowed the bounds past the point.
    /// </summary>
    IEnumerable<(ColumnSplit Split, double Promise)> Offers(NodeContext node) => [];
}
