using System.Runtime.InteropServices;

namespace BranchAndCut.Modeling;

/// <summary>Adds up terms by column, in reused buffers.</summary>
internal sealed class TermMerger
{
    /// <summary>A sum this small beside its largest part is what cancellation left.</summary>
    private const double Cancelled = 1e-14;

    private readonly List<int> columns = [];
    private readonly List<Term> merged = [];
    private double[] sums = [],
        largestParts = [];
    private bool[] present = [];

    public void Add(ReadOnlySpan<Term> terms, double factor)
    {
        foreach (var term in terms)
        {
            int column = term.Column;
            if (column >= sums.Length)
            {
                Array.Resize(ref sums, 2 * column + 64);
                Array.Resize(ref present, sums.Length);
                Array.Resize(ref largestParts, sums.Length);
            }
            if (!present[column])
                columns.Add(column);
            present[column] = true;
            sums[column] += factor * term.Coefficient;
            largestParts[column] = Math.Max(largestParts[column], Math.Abs(factor * term.Coefficient));
        }
    }

    /// <summary>The nonzero sums in column order, valid until the next call. Empties the merger.</summary>
    public Span<Term> Take()
    {
        merged.Clear();
        columns.Sort();
        foreach (int column in columns)
        {
            // What is not finite is kept, for the caller to refuse.
            if (!double.IsFinite(sums[column]) || Math.Abs(sums[column]) > Cancelled * largestParts[column])
                merged.Add(new(column, sums[column]));
            sums[column] = largestParts[column] = 0;
            present[column] = false;
        }
        columns.Clear();
        return CollectionsMarshal.AsSpan(merged);
    }
}
