using BranchAndCut.Modeling;

namespace BranchAndCut.Presolve;

/// <summary>Rows, and for each column the rows that it is in.</summary>
internal sealed class RowIncidence
{
    private readonly int[] starts,
        entries;

    public RowIncidence(Row[] rows, int columns)
    {
        Rows = rows;
        starts = new int[columns + 2];
        foreach (var row in rows)
        {
            foreach (var term in row.Terms)
                starts[term.Column + 2]++;
        }
        for (int i = 2; i < starts.Length; i++)
            starts[i] += starts[i - 1];
        entries = new int[starts[^1]];
        for (int index = 0; index < rows.Length; index++)
        {
            foreach (var term in rows[index].Terms)
                entries[starts[term.Column + 1]++] = index;
        }
    }

    public Row[] Rows { get; }

    public ReadOnlySpan<int> RowsOf(int column) => entries.AsSpan(starts[column], starts[column + 1] - starts[column]);
}
