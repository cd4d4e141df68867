using MathNet.Numerics.Statistics;

namespace BranchAndCut.Experiments.Analysis;

/// <summary>Averages that are null when there is nothing to average.</summary>
internal static class Means
{
    public static double? ShiftedGeometric(IEnumerable<double> values, double shift) =>
        values.Select(value => value + shift).ToList() is { Count: > 0 } shifted
            ? shifted.GeometricMean() - shift
            : null;
}
