using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace BranchAndCut.Experiments.Generation;

/// <summary>
/// Draws whole numbers from a Mersenne Twister, so that no platform's floating-point library has a say.
/// </summary>
internal sealed class Sampler(int seed)
{
    private readonly MersenneTwister source = new(seed, threadSafe: false);

    /// <summary>Both ends are included.</summary>
    public int Between(int least, int most, int step = 1) =>
        step * DiscreteUniform.Sample(source, least / step, most / step);

    public bool Chance(int percent) => Between(1, 100) <= percent;
}
