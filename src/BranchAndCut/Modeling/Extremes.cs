namespace BranchAndCut.Modeling;

/// <summary>Finds the figure to blame where doubles cannot decide a model.</summary>
internal static class Extremes
{
    /// <summary>The figure that lies the most orders of magnitude from 1, in words.</summary>
    public static string Describe(Model model)
    {
        (double Orders, string Words) worst = (-1, "no figure stands out");
        void Consider(double value, string what, string owner)
        {
            double orders = value == 0 || double.IsInfinity(value) ? 0 : Math.Abs(Math.Log10(Math.Abs(value)));
            if (orders > worst.Orders)
                worst = (orders, Invariant($"the most extreme figure is {value:G6}, {what} {owner}"));
        }

        foreach (var row in model.Rows)
        {
            foreach (var (column, value) in row.Terms)
                Consider(value, $"in row {row.Name} at column", model.Columns[column].Name);
            Consider(row.Lower, "a side of row", row.Name);
            Consider(row.Upper, "a side of row", row.Name);
        }
        foreach (var (index, column) in model.Columns.Index())
        {
            Consider(model.Costs[index], "the cost of column", column.Name);
            Consider(column.Lower, "a bound of column", column.Name);
            Consider(column.Upper, "a bound of column", column.Name);
        }
        return worst.Words;
    }
}
