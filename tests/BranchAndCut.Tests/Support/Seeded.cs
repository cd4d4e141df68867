using CsCheck;

namespace BranchAndCut.Tests.Support;

/// <summary>Runs a property on a fixed stream of cases. CRUDECUT_TEST_SCALE multiplies their number.</summary>
internal static class Seeded
{
    private static readonly int Scale = int.Parse(
        Environment.GetEnvironmentVariable("CRUDECUT_TEST_SCALE") ?? "1",
        CultureInfo.InvariantCulture
    );

    /// <summary>CsCheck's own loop seeds only its first case, so each case gets a call of its own.</summary>
    public static void Check(int count, Action<Random> property)
    {
        var seen = new HashSet<int>();
        for (ulong index = 1; index <= (ulong)(count * Scale); index++)
        {
            Gen.Int[0, int.MaxValue]
                .Sample(
                    seed =>
                    {
                        seen.Add(seed);
                        property(new Random(seed));
                    },
                    seed: new PCG(1, index * 0x9E3779B97F4A7C15).ToString(),
                    iter: 1,
                    threads: 1
                );
        }
        Assert.True(seen.Count >= 0.99 * count * Scale, $"only {seen.Count} distinct cases ran");
    }

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static T Pick<T>(this Random random, params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
