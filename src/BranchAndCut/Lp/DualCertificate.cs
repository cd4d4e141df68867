using BranchAndCut.Modeling;

namespace BranchAndCut.Lp;

/// <summary>
/// Recomputes what row multipliers prove. By weak duality any multipliers give a valid bound,
/// so nothing here rests on the LP engine's status or objective value.
/// </summary>
internal static class DualCertificate
{
    /// <summary>A reduced cost this small, pointing at an infinite bound, is the LP engine's own tolerance.</summary>
    private const double DualTolerance = 2e-7;

    /// <summary>
    /// The share of a column's own cost that must have cancelled for the rest to count as tolerance.
    /// </summary>
    private const double CancelledShare = 1e-3;

    /// <summary>The rounding error of the sums, as a share of the sizes of all that went into them.</summary>
    private const double SumError = 2 * Tolerances.Rounding;

    /// <summary>Nearer to zero than this, a column multiplies no rounding beyond the tolerances.</summary>
    private const double Far = 1e4;

    /// <summary>
    /// A ray must beat rounding by these shares of its largest multiplier and of the sizes in its sum.
    /// </summary>
    private const double RayMargin = 1e-9,
        RaySumMargin = 1e-13,
        RayNoise = 1e-10;

    /// <summary>
    /// The least of <c>costs·x</c> that the duals prove. Leaves the reduced costs in <paramref name="reduced"/>.
    /// </summary>
    public static double Bound(
        ReadOnlySpan<Row> rows,
        ReadOnlySpan<double> duals,
        double[] costs,
        double[] lower,
        double[] upper,
        double[] reduced
    )
    {
        costs.CopyTo(reduced, 0);
        double bound = Combine(rows, duals, costs, lower, upper, reduced, DualTolerance, out double magnitude);
        return bound - SumError * magnitude;
    }

    public static bool ProvesInfeasible(
        ReadOnlySpan<Row> rows,
        ReadOnlySpan<double> ray,
        double[] lower,
        double[] upper,
        double[] scratch
    )
    {
        double largest = 0;
        for (int i = 0; i < ray.Length; i++)
            largest = Math.Max(largest, Math.Abs(ray[i]) * rows[i].ToleranceScale);
        Array.Clear(scratch);
        double excess = Combine(rows, ray, null, lower, upper, scratch, RayNoise * largest, out double magnitude);
        return excess > RayMargin * largest + RaySumMargin * magnitude;
    }

    private static double Combine(
        ReadOnlySpan<Row> rows,
        ReadOnlySpan<double> multipliers,
        double[]? costs,
        double[] lower,
        double[] upper,
        double[] reduced,
        double tolerance,
        out double magnitude
    )
    {
        double sum = 0;
        magnitude = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            double multiplier = multipliers[i];
            if (multiplier == 0)
                continue;
            double side = multiplier > 0 ? rows[i].Lower : rows[i].Upper;
            if (double.IsInfinity(side))
                continue;
            sum += multiplier * side;
            magnitude += Math.Abs(multiplier) * (Math.Abs(side) + rows[i].Largest);
            foreach (var term in rows[i].Terms)
                reduced[term.Column] -= multiplier * term.Coefficient;
        }
        bool isFarFromZero = false;
        for (int column = 0; column < reduced.Length; column++)
        {
            double cost = reduced[column];
            double bound = cost > 0 ? lower[column] : upper[column];
            if (
                double.IsInfinity(bound)
                && Math.Abs(cost) <= tolerance
                && IsCancelled(rows, multipliers, costs, column, cost)
            )
            {
                reduced[column] = 0;
                continue;
            }
            sum += cost * bound;
            magnitude += Math.Abs(cost * bound);
            isFarFromZero |= lower[column] > Far || upper[column] < -Far;
        }
        if (isFarFromZero)
            magnitude += CancelledMagnitude(rows, multipliers, costs, lower, upper);
        return double.IsFinite(sum) ? sum : double.NegativeInfinity;
    }

    /// <summary>
    /// What cancels within a reduced cost still leaves its rounding, which a column that cannot come near zero
    /// multiplies.
    /// </summary>
    private static double CancelledMagnitude(
        ReadOnlySpan<Row> rows,
        ReadOnlySpan<double> multipliers,
        double[]? costs,
        double[] lower,
        double[] upper
    )
    {
        double Least(int column) => Math.Max(0, Math.Max(lower[column], -upper[column]));
        double magnitude = 0;
        for (int column = 0; column < costs?.Length; column++)
            magnitude += Math.Abs(costs[column]) * Least(column);
        for (int i = 0; i < rows.Length; i++)
        {
            foreach (var (column, coefficient) in multipliers[i] == 0 ? [] : rows[i].Terms)
                magnitude += Math.Abs(multipliers[i] * coefficient) * Least(column);
        }
        return magnitude;
    }

    /// <summary>
    /// A tiny cost or coefficient on an unbounded column is no noise: only what is left of far larger terms is.
    /// </summary>
    private static bool IsCancelled(
        ReadOnlySpan<Row> rows,
        ReadOnlySpan<double> multipliers,
        double[]? costs,
        int column,
        double left
    )
    {
        if (left == 0 || Math.Abs(left) <= CancelledShare * Math.Abs(costs?[column] ?? 0))
            return true;
        if (costs is not null && costs[column] != 0 && Math.Abs(costs[column]) < DualTolerance)
            return false;
        for (int i = 0; i < rows.Length; i++)
        {
            if (multipliers[i] == 0 || !rows[i].HasTinyTerm)
                continue;
            foreach (var term in rows[i].Terms)
            {
                if (
                    term.Column == column
                    && Math.Abs(term.Coefficient) < Tolerances.Feasibility
                    && Math.Abs(left) > CancelledShare * Math.Abs(multipliers[i] * term.Coefficient)
                )
                    return false;
            }
        }
        return true;
    }
}
