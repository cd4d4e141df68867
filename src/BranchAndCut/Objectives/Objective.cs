using BranchAndCut.Modeling;

namespace BranchAndCut.Objectives;

/// <summary>
/// The objective as the search minimises it, and its copy for the LP, scaled to suit the LP's tolerances.
/// </summary>
internal sealed class Objective
{
    /// <summary>Costs within this many binary orders of each other suit one LP.</summary>
    private const int OrdersInReach = 15;

    private readonly double sign,
        offset,
        smallestCost;

    public Objective(Model model)
    {
        sign = model.Maximizes ? -1 : 1;
        offset = sign * model.CostOffset;
        Scaled = new double[model.Columns.Count];
        var orders = new List<double>();
        smallestCost = double.PositiveInfinity;
        IsIntegral = true;
        for (int column = 0; column < Scaled.Length; column++)
        {
            double cost = model.Costs[column];
            if (cost == 0)
                continue;
            orders.Add(Math.Log2(Math.Abs(cost)));
            smallestCost = Math.Min(smallestCost, Math.Abs(cost));
            IsIntegral &= model.Columns[column].IsInteger && cost == Math.Round(cost);
        }
        // A power of two scales without rounding.
        Unit = orders.Count == 0 ? 1 : Math.ScaleB(1, (int)Math.Round(OrdinaryOrder(orders)) - 2);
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

    /// <summary>
    /// Differences below this are rounding. Neither the constant nor a huge cost that is not paid widens it.
    /// </summary>
    public double Noise(double value) => RelativeNoise(value) + Tolerances.Objective * Math.Min(Unit, smallestCost);

    public double RelativeNoise(double value) =>
        Tolerances.Objective * Math.Min(Math.Abs(value), Math.Abs(value - offset));

    /// <summary>How far the LP engine's own tolerances may part its point's value from its bound.</summary>
    public double LpNoise(double value) => Tolerances.Objective * (Math.Abs(value - offset) + Unit);

    /// <summary>Lifts a bound to the next value that a solution can have.</summary>
    public double RoundUp(double bound) =>
        IsIntegral && double.IsFinite(bound)
            ? Math.Max(bound, Math.Ceiling(bound - offset - Noise(bound) - Tolerances.Integrality) + offset)
            : bound;

    public double ValueAt(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int column = 0; column < point.Length; column++)
            sum += Scaled[column] * point[column];
        return FromScaled(sum);
    }

    /// <summary>
    /// The mean binary order of the ordinary costs. People write huge ones for "never" and tiny ones to break ties,
    /// so those near the cost that is nearest to 1 are taken as ordinary.
    /// </summary>
    private static double OrdinaryOrder(List<double> orders)
    {
        double anchor = orders[0],
            sum = 0;
        foreach (double order in orders)
            anchor = Math.Abs(order) < Math.Abs(anchor) ? order : anchor;
        int count = 0;
        foreach (double order in orders)
        {
            if (Math.Abs(order - anchor) > OrdersInReach)
                continue;
            sum += order;
            count++;
        }
        return sum / count;
    }
}
