using BranchAndCut.Modeling;

namespace BranchAndCut.Objectives;

/// <summary>The best solution of a search, and the thresholds that follow from it.</summary>
internal sealed class Incumbent(Objective objective, double gap)
{
    private readonly Lock gate = new();

    public double[]? Values { get; private set; }

    public double Value { get; private set; } = double.PositiveInfinity;

    public int Count { get; private set; }

    /// <summary>
    /// Nothing with a bound this high is better than the incumbent, so it may be dropped without a trace.
    /// </summary>
    public double Cutoff { get; private set; } = double.PositiveInfinity;

    /// <summary>A bound this high is within the gap. Its node is not searched, but the bound is kept.</summary>
    public double GoodEnough { get; private set; } = double.PositiveInfinity;

    public bool Offer(double[] values, double value)
    {
        lock (gate)
        {
            if (value >= Cutoff)
                return false;
            double noise = objective.Noise(value);
            Values = values;
            Value = value;
            Cutoff =
                value - Math.Max(0.01 * noise, objective.IsIntegral ? 1 - 10 * noise - 10 * Tolerances.Integrality : 0);
            GoodEnough = Math.Min(Cutoff, value - Math.Max(gap * Math.Abs(value), objective.RelativeNoise(value)));
            Count++;
            return true;
        }
    }
}
