using BranchAndCut.Cuts;
using BranchAndCut.Modeling;

namespace BranchAndCut.ModelFiles;

/// <summary>The rows of a file's section of lazy constraints or user cuts, as a family.</summary>
internal sealed class ListedRows(string name, bool definesModel, IReadOnlyList<Row> listed) : ISeparator
{
    public string Name => name;
    public bool DefinesModel => definesModel;

    public void Separate(SeparationContext rows)
    {
        for (int i = 0; i < listed.Count; i++)
        {
            var row = listed[i];
            if (row.Lower == row.Upper)
                Write(rows, row).EqualTo(row.Lower);
            else
            {
                if (double.IsFinite(row.Lower))
                    Write(rows, row).AtLeast(row.Lower);
                if (double.IsFinite(row.Upper))
                    Write(rows, row).AtMost(row.Upper);
            }
        }
    }

    private static SeparationContext Write(SeparationContext rows, Row row)
    {
        foreach (var (column, coefficient) in row.Terms)
            rows.AddTerm(column, coefficient);
        return rows;
    }
}
