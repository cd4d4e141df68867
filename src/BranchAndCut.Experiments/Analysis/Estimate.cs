using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace BranchAndCut.Experiments.Analysis;

/// <summary>A figure from one instance and one seed, such as the difference between two variants there.</summary>
internal readonly record struct Sample(string Instance, int Seed, double Value);

/// <summary>A mean with its 95% interval, which a single sample does not have.</summary>
internal sealed record Estimate(double Mean, double? Low, double? High)
{
    /// <summary>
    /// The mean that other instances and other seeds would give, with both taken as crossed random effects. The
    /// variance of the instances' means holds the noise of single runs already, so the seeds add only what their own
    /// means vary beyond that noise. The degrees of freedom are Satterthwaite's.
    /// </summary>
    public static Estimate Of(IReadOnlyList<Sample> samples)
    {
        var byInstance = MeansBy(samples, sample => sample.Instance);
        var bySeed = MeansBy(samples, sample => sample.Seed);
        double mean = byInstance.Values.Mean();
        int instanceFreedom = byInstance.Count - 1,
            seedFreedom = bySeed.Count - 1,
            noiseFreedom = samples.Count - 1 - instanceFreedom - seedFreedom;
        if (instanceFreedom + seedFreedom == 0)
            return new(mean, null, null);

        double squares = samples.Sum(sample =>
                Math.Pow(sample.Value - byInstance[sample.Instance] - bySeed[sample.Seed] + mean, 2)
            ),
            noise = noiseFreedom > 0 ? squares / noiseFreedom / samples.Count : 0,
            ofInstances = instanceFreedom > 0 ? byInstance.Values.Variance() / byInstance.Count : 0,
            ofSeeds = seedFreedom > 0 ? bySeed.Values.Variance() / bySeed.Count : 0;
        if (ofSeeds <= noise)
            (ofSeeds, noise) = (0, 0);
        double variance = ofInstances + ofSeeds - noise;
        if (variance <= 0)
            return new(mean, mean, mean);

        static double Doubt(double part, int freedom) => part > 0 ? part * part / freedom : 0;
        double doubt = Doubt(ofInstances, instanceFreedom) + Doubt(ofSeeds, seedFreedom) + Doubt(noise, noiseFreedom),
            half = StudentT.InvCDF(0, 1, Math.Max(1, variance * variance / doubt), 0.975) * Math.Sqrt(variance);
        return new(mean, mean - half, mean + half);
    }

    /// <summary>The geometric mean of samples that are ratios.</summary>
    public static Estimate OfRatios(IEnumerable<Sample> ratios)
    {
        var (mean, low, high) = Of([.. ratios.Select(sample => sample with { Value = Math.Log(sample.Value) })]);
        return new(
            Math.Exp(mean),
            low is null ? null : Math.Exp(low.Value),
            high is null ? null : Math.Exp(high.Value)
        );
    }

    private static Dictionary<T, double> MeansBy<T>(IReadOnlyList<Sample> samples, Func<Sample, T> key)
        where T : notnull =>
        samples.GroupBy(key, sample => sample.Value).ToDictionary(group => group.Key, group => group.Average());
}
