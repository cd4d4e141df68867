using System.Runtime.InteropServices;

namespace BranchAndCut.Modeling;

/// <summary>Adds up terms by column, in reused buffers.</summary>
internal sealed class TermMerger
{
    private readonly List<int> columns = [];
    private readonly List<Term> merged = [];
    private double[] sums = [];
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
            }
            if (!present[column])
                columns.Add(column);
            present[column] = true;
            sums[column] += factor * term.Coefficient;
        }
    }

    /// <summary>The nonzero sums in column order, valid until the next call. Empties the merger.</summary>
    public Span<Term> Take()
    {
        merged.Clear();
        columns.Sort();
        foreach (int column in columns)
        {
            // Written so that NaN is kept, for the caller to refuse.
            if (!(Math.Abs(sums[column]) <= 1e-13))
                merged.Add(new(column, sums[column]));
            (sums[column], present[column]) = (0, false);
        }
        columns.Clear();
        return CollectionsMarshal.AsSpan(merged);
    }
}
