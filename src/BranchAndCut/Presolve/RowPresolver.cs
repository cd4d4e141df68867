using BranchAndCut.Modeling;

namespace BranchAndCut.Presolve;

/// <summary>
/// Drops rows that the bounds imply, moves fixed columns to the sides, and shrinks big coefficients. Columns keep their
/// indices.
/// </summary>
internal static class RowPresolver
{
    private const double Slack = 1e-10;

    /// <summary>No coefficient is shrunk below this, where the LP's tolerance would hide it.</summary>
    private const double LeastCoefficient = 1e-4;

    public static List<Row> Reduce(List<Row> rows, double[] lower, double[] upper, bool[] isInteger)
    {
        var reduced = new List<Row>(rows.Count);
        var free = new List<Term>();
        foreach (var row in rows)
        {
            var range = ActivityRange.Of(row.Terms, lower, upper);
            double slack = Slack * row.ToleranceScale;
            bool needsLower = range.Min < row.Lower - slack,
                needsUpper = range.Max > row.Upper + slack;
            if (!needsLower && !needsUpper)
                continue;
            free.Clear();
            double fixedPart = 0;
            foreach (var term in row.Terms)
            {
                if (lower[term.Column] == upper[term.Column])
                    fixedPart += term.Coefficient * lower[term.Column];
                else
                    free.Add(term);
            }
            // Propagation has found such a row to hold within its tolerance.
            if (free.Count == 0 && !range.Excludes(row))
                continue;
            double least = row.Lower - fixedPart,
                most = row.Upper - fixedPart;
            if (double.IsInfinity(row.Lower))
                most -= Shrink(free, 1, range.Max - row.Upper + range.SumError, lower, upper, isInteger);
            else if (double.IsInfinity(row.Upper))
                least -= Shrink(free, -1, row.Lower - range.Min + range.SumError, lower, upper, isInteger);
            bool unchanged =
                least == row.Lower
                && most == row.Upper
                && row.Terms.SequenceEqual(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(free));
            // What huge terms leave of a side is known only to their rounding error.
            double error = Tolerances.Rounding * (Math.Abs(fixedPart) + row.Largest);
            error = error > Slack ? error : 0;
            reduced.Add(unchanged ? row : new Row(row.Name, [.. free], least - error, most + error));
        }
        return reduced;
    }

    /// <summary>
    /// If one step of an integer column frees more than the row can ever be exceeded by, a smaller coefficient
    /// admits the same integer points and fewer fractional ones. Returns what to take off the side.
    /// </summary>
    private static double Shrink(
        List<Term> terms,
        int sign,
        double excess,
        double[] lower,
        double[] upper,
        bool[] isInteger
    )
    {
        double shift = 0;
        for (int i = 0; i < terms.Count && excess > LeastCoefficient; i++)
        {
            var (column, coefficient) = terms[i];
            if (!isInteger[column] || Math.Abs(coefficient) <= excess + Tolerances.Feasibility)
                continue;
            double shrunk = Math.CopySign(excess, coefficient);
            shift += (coefficient - shrunk) * (sign * coefficient > 0 ? upper[column] : lower[column]);
            terms[i] = new(column, shrunk);
        }
        return shift;
    }
}
