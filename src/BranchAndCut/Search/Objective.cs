namespace BranchAndCut.Search;

/// <summary>The objective as the search minimises it, and its copy for the LP, scaled to suit the LP's tolerances.</summary>
internal sealed class Objective
{
    private readonly double sign,
        offset;

    public Objective(Model model)
    {
        sign = model.Maximizes ? -1 : 1;
        offset = sign * model.CostOffset;
        Scaled = new double[model.Columns.Count];
        double logSum = 0;
        int nonzero = 0;
        IsIntegral = true;
        for (int column = 0; column < Scaled.Length; column++)
        {
            double cost = model.Costs[column];
            if (cost == 0)
                continue;
            logSum += Math.Log2(Math.Abs(cost));
            nonzero++;
            IsIntegral &= model.Columns[column].IsInteger && cost == Math.Round(cost);
        }
        // A power of two scales without rounding.
        Unit = nonzero == 0 ? 1 : Math.ScaleB(1, (int)Math.Round(logSum / nonzero) - 2);
        for (int column = 0; column < Scaled.Length; column++)
            Scaled[column] = sign * model.Costs[column] / Unit;
    }

    public double[] Scaled { get; }

    public double Unit { get; }

    /// <summary>Whether two solutions' values always differ by a whole number.</summary>
    public bool IsIntegral { get; }

    public double ToScaled(double value) => (value - offset) / Unit;

    public double FromScaled(double value) => value * Unit + offset;

    /// <summary>The value with the model's own sign.</summary>
    public double Signed(double value) => sign * value + 0.0;

    public double? Reported(double value) => double.IsFinite(value) ? Signed(value) : null;

    /// <summary>Differences below this are rounding.</summary>
    public double Noise(double value) => Tolerances.Objective * (Math.Abs(value - offset) + Unit);

    /// <summary>Lifts a bound to the next value that a solution can have.</summary>
    public double RoundUp(double bound) =>
        IsIntegral && double.IsFinite(bound)
            ? Math.Max(bound, Math.Ceiling(bound - offset - Noise(bound) - 1e-6) + offset)
            : bound;

    public double ValueAt(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int column = 0; column < point.Length; column++)
            sum += Scaled[column] * point[column];
        return FromScaled(sum);
    }
}
