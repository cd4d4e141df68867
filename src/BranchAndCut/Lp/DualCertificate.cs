namespace BranchAndCut.Lp;

/// <summary>
/// Recomputes what row multipliers prove. By weak duality any multipliers give a valid bound,
/// so nothing here rests on the LP engine's status or objective value.
/// </summary>
internal static class DualCertificate
{
    /// <summary>A reduced cost this small, pointing at an infinite bound, is the LP engine's own tolerance.</summary>
    private const double DualTolerance = 2e-7;

    /// <summary>The least of <c>costs·x</c> that the duals prove. Leaves the reduced costs in <paramref name="reduced"/>.</summary>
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
        return Combine(rows, duals, lower, upper, reduced, DualTolerance, out _);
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
        foreach (double multiplier in ray)
            largest = Math.Max(largest, Math.Abs(multiplier));
        Array.Clear(scratch);
        double excess = Combine(rows, ray, lower, upper, scratch, 1e-10 * largest, out double magnitude);
        return excess > 1e-9 * largest + 1e-13 * magnitude;
    }

    private static double Combine(
        ReadOnlySpan<Row> rows,
        ReadOnlySpan<double> multipliers,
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
            magnitude += Math.Abs(multiplier * side);
            foreach (var term in rows[i].Terms)
                reduced[term.Column] -= multiplier * term.Coefficient;
        }
        for (int column = 0; column < reduced.Length; column++)
        {
            double cost = reduced[column];
            double bound = cost > 0 ? lower[column] : upper[column];
            if (double.IsInfinity(bound) && Math.Abs(cost) <= tolerance)
            {
                reduced[column] = 0;
                continue;
            }
            sum += cost * bound;
            magnitude += Math.Abs(cost * bound);
        }
        return double.IsFinite(sum) ? sum : double.NegativeInfinity;
    }
}
