using BranchAndCut.Crude.Instances;
using BranchAndCut.Experiments.Hunting;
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

    /// <summary>
    /// Runs a property on random plants. A plant that fails is shrunk, and printed with the failure.
    /// </summary>
    public static void CheckPlants(int count, Func<Random, Instance> draw, Action<Instance, Random> property) =>
        Check(count, random =>
        {
            var (plant, seed) = (draw(random), random.Next());
            Exception? Failure(Instance candidate) => Record.Exception(() => property(candidate, new Random(seed)));
            if (Failure(plant) is not { } first)
                return;
            var smallest = PlantShrinker.Shrink(plant, candidate => Failure(candidate)?.GetType() == first.GetType());
            string json = System.Text.Json.Nodes.JsonNode.Parse(InstanceFile.ToJson(smallest))!.ToJsonString();
            throw new InvalidOperationException($"It fails on {json}", Failure(smallest));
        });
}
