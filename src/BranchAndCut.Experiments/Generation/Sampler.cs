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

    public T Pick<T>(IReadOnlyList<T> items) => items[Between(0, items.Count - 1)];

    /// <summary>So many different items, or all if there are fewer.</summary>
    public List<T> Some<T>(IReadOnlyList<T> items, int count) =>
        [.. items.OrderBy(_ => Between(0, 1 << 30)).Take(count)];
}
