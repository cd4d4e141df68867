using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Cuts.General;

/// <summary>
/// Mixed-integer rounding cuts; <see cref="MixedIntegerRounder"/> states the inequality and its proof.
/// Separation (Marchand and Wolsey, 2001): from each row, and then from up to six, added up so as to remove the
/// continuous columns that lie far from their bounds.
/// </summary>
internal sealed class RoundingCuts(SeparationMode mode) : GeneralSeparator("mir", mode)
{
    private const int MaxAggregated = 6;

    /// <summary>
    /// A row with more slack is tried only by itself, and no row is added at a larger or smaller multiple.
    /// </summary>
    private const double MostSlack = 0.1,
        MostFactor = 1e4;

    private readonly List<int> used = [];
    private MixedIntegerRounder? rounder;
    private List<(int Row, double Coefficient)>?[] rowsOf = [];
    private double[] slacks = [];

    protected override void Separate(SeparationContext rows, LpView lp)
    {
        rounder ??= Prepare(lp);
        for (int i = 0; i < slacks.Length; i++)
            slacks[i] = -lp.Rows[i].ViolationAt(rows.Point);
        for (int start = 0; start < slacks.Length && !rows.ShouldStop; start++)
        {
            rounder.Clear();
            used.Clear();
            for (
                var next = (Row: start, Factor: 1.0);
                next.Row >= 0 && used.Count < MaxAggregated;
                next = NextRow(rounder, rows.Point, lp)
            )
            {
                used.Add(next.Row);
                rounder.AddRow(next.Row, next.Factor, rows.Point);
                if (rounder.WriteBestCut(rows) || slacks[start] > MostSlack)
                    break;
            }
        }
    }

    private MixedIntegerRounder Prepare(LpView lp)
    {
        rowsOf = new List<(int, double)>?[lp.Lower.Length];
        slacks = new double[lp.ModelRowCount];
        for (int i = 0; i < slacks.Length; i++)
        {
            foreach (var term in lp.Rows[i].Terms)
                (rowsOf[term.Column] ??= []).Add((i, term.Coefficient));
        }
        return new MixedIntegerRounder(lp);
    }

    /// <summary>A tight unused row that cancels the continuous column farthest from its bounds.</summary>
    private (int Row, double Factor) NextRow(MixedIntegerRounder sum, ReadOnlySpan<double> point, LpView lp)
    {
        (int Row, double Factor) best = (-1, 0);
        double farthest = Tolerances.Feasibility;
        foreach (int column in sum.Equation.Support)
        {
            if (lp.IsInteger[column] || sum.Equation[column] == 0)
                continue;
            double upper = Math.Min(
                lp.Upper[column],
                sum.Bounds.Upper(column, point)?.ValueAt(point) ?? double.PositiveInfinity
            );
            double distance = Math.Min(point[column] - lp.Lower[column], upper - point[column]);
            if (distance <= farthest)
                continue;
            foreach (var (row, coefficient) in rowsOf[column]!)
            {
                double factor = -sum.Equation[column] / coefficient;
                if (
                    slacks[row] > Tolerances.Feasibility
                    || used.Contains(row)
                    || Math.Abs(factor) is < 1 / MostFactor or > MostFactor
                )
                    continue;
                best = (row, factor);
                farthest = distance;
                break;
            }
        }
        return best;
    }
}
