using System.Runtime.InteropServices;
using BranchAndCut.Modeling;

namespace BranchAndCut.Presolve;

/// <summary>
/// Drops rows that the bounds imply, moves fixed columns to the sides, and shrinks big coefficients. Columns keep their
/// indices. No step removes a solution: dropping a row never does, and a side that changes is summed precisely and then
/// moved outwards by its error.
/// </summary>
internal static class RowPresolver
{
    /// <summary>An error this small is far inside the LP's tolerance.</summary>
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
            if (range.Min >= row.Lower - slack && range.Max <= row.Upper + slack)
                continue;

            free.Clear();
            PreciseSum moved = default;
            foreach (var term in row.Terms)
            {
                if (lower[term.Column] == upper[term.Column])
                    moved.Add(-term.Coefficient, lower[term.Column]);
                else
                    free.Add(term);
            }
            // Propagation has found such a row to hold within its tolerance.
            if (free.Count == 0 && !range.Excludes(row))
                continue;
            var terms = CollectionsMarshal.AsSpan(free);
            if (double.IsInfinity(row.Lower) && range.Max - row.Upper < row.Largest)
                Shrink(terms, 1, row.Upper, ref moved, lower, upper, isInteger);
            else if (double.IsInfinity(row.Upper) && row.Lower - range.Min < row.Largest)
                Shrink(terms, -1, row.Lower, ref moved, lower, upper, isInteger);
            reduced.Add(
                row.Terms.SequenceEqual(terms)
                    ? row
                    : new Row(row.Name, [.. terms], Side(row.Lower, moved, -1, slack), Side(row.Upper, moved, 1, slack))
            );
        }
        return reduced;
    }

    private static double Side(double side, PreciseSum moved, int outwards, double harmless)
    {
        if (double.IsInfinity(side))
            return side;
        moved.Add(1, side);
        if (moved.Error <= harmless)
            return moved.Value;
        double wider = moved.Value + outwards * moved.Error;
        return outwards > 0 ? Math.BitIncrement(wider) : Math.BitDecrement(wider);
    }

    /// <summary>
    /// Take a·x + rest ≤ b, with x whole and at most u, and let e be the most by which the row can be exceeded. If a >
    /// e, it becomes e·x + rest ≤ b − (a − e)·u, which admits fewer fractional points. Other signs are alike.
    /// Proof: at x = u the two rows are the same, and at x ≤ u − 1 both hold whatever the rest is.
    /// </summary>
    private static void Shrink(
        Span<Term> terms,
        int sign,
        double side,
        ref PreciseSum moved,
        double[] lower,
        double[] upper,
        bool[] isInteger
    )
    {
        double Worst(Term term) => sign * term.Coefficient > 0 ? upper[term.Column] : lower[term.Column];
        var room = moved;
        room.Add(1, side);
        foreach (var term in terms)
            room.Add(-term.Coefficient, Worst(term));
        double excess = -sign * room.Value;
        if (!(excess > LeastCoefficient))
            return;
        foreach (ref var term in terms)
        {
            if (!isInteger[term.Column] || Math.Abs(term.Coefficient) <= excess + Tolerances.Feasibility)
                continue;
            moved.Add(-term.Coefficient, Worst(term));
            term = new(term.Column, Math.CopySign(excess, term.Coefficient));
            moved.Add(term.Coefficient, Worst(term));
        }
    }
}
