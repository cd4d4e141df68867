using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace BranchAndCut.Experiments.Analysis;

/// <summary>Averages that are null when there is nothing to average.</summary>
internal static class Means
{
    public static double? ShiftedGeometric(IEnumerable<double> values, double shift) =>
        values.Select(value => value + shift).ToList() is { Count: > 0 } shifted
            ? shifted.GeometricMean() - shift
            : null;

    /// <summary>The ratio and its 95% Student-t interval, from paired differences of logarithms.</summary>
    public static (double Ratio, double? Low, double? High) PairedRatio(IReadOnlyList<double> logDifferences)
    {
        double mean = logDifferences.Mean();
        if (logDifferences.Count < 2)
            return (Math.Exp(mean), null, null);
        double half =
            StudentT.InvCDF(0, 1, logDifferences.Count - 1, 0.975)
            * logDifferences.StandardDeviation()
            / Math.Sqrt(logDifferences.Count);
        return (Math.Exp(mean), Math.Exp(mean - half), Math.Exp(mean + half));
    }
}
