using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Problems;

internal static class ModelRows
{
    /// <summary>The rows' columns must have the same numbers in this model.</summary>
    public static void CopyRows(this Model model, IEnumerable<Row> rows)
    {
        foreach (var row in rows)
        {
            var terms = row.Terms.ToArray().Select(term => term.Coefficient * Expression.Of(term.Column));
            model.AddRow(row.Name, row.Lower, Expression.Sum(terms), row.Upper);
        }
    }
}
