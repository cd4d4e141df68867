using BranchAndCut.Modeling;

namespace BranchAndCut.Lp;

/// <summary>
/// Checks a claim that an LP is unbounded: some direction must lower the cost and keep every row and bound.
/// </summary>
internal static class RayCertificate
{
    /// <summary>The share of a sum's own terms within which it counts as zero.</summary>
    private const double Noise = 1e-9;

    public static bool ProvesUnbounded(
        ILpEngine engine,
        ReadOnlySpan<Row> rows,
        double[] costs,
        double[] lower,
        double[] upper,
        Func<bool> shouldStop
    )
    {
        double[] down = Array.ConvertAll(lower, bound => double.IsFinite(bound) ? 0.0 : -1),
            up = Array.ConvertAll(upper, bound => double.IsFinite(bound) ? 0.0 : 1);
        var cone = new Row[rows.Length];
        for (int i = 0; i < cone.Length; i++)
            cone[i] = new Row(
                rows[i].Name,
                rows[i].Terms.ToArray(),
                double.IsFinite(rows[i].Lower) ? 0 : rows[i].Lower,
                double.IsFinite(rows[i].Upper) ? 0 : rows[i].Upper
            );
        engine.Load(costs, down, up);
        engine.AddRows(cone);
        if (engine.Solve(new(LpStart.Careful, int.MaxValue, double.PositiveInfinity, shouldStop)) != LpStatus.Optimal)
            return false;

        double[] direction = new double[costs.Length];
        engine.GetSolution(direction, new double[cone.Length]);
        for (int column = 0; column < direction.Length; column++)
            direction[column] = Math.Clamp(direction[column], down[column], up[column]);
        var slopes = costs.Zip(direction, (cost, step) => cost * step).ToList();
        return slopes.Sum() < -Noise * slopes.Sum(Math.Abs)
            && cone.All(row =>
                row.ViolationAt(direction)
                <= Noise * row.Terms.ToArray().Sum(term => Math.Abs(term.Coefficient * direction[term.Column]))
            );
    }
}
