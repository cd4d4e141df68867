using BranchAndCut.Crude.Instances;
using BranchAndCut.Search;
using Peers;

namespace BranchAndCut.Tests.Support;

internal static class Repo
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static Dictionary<string, Reference> References { get; } =
        Reference.Load(Path.Combine(Root, "instances")).ToDictionary(entry => entry.Name);

    public static string PathOf(string instance) =>
        Directory
            .EnumerateFiles(Path.Combine(Root, "instances"), instance + ".json", SearchOption.AllDirectories)
            .Single();

    public static string Sample(string name) => Path.Combine(Root, "tests", "BranchAndCut.Tests", "Samples", name);

    public static Instance Load(string instance) => InstanceFile.Load(PathOf(instance));

    /// <summary>Within the default gap, and the reference's four decimals.</summary>
    public static void AssertOptimum(string instance, SearchResult result)
    {
        var reference = References[instance];
        Assert.Null(result.Failure);
        Assert.Equal(SearchStatus.Optimal, result.Status);
        Assert.InRange(
            result.Objective!.Value,
            reference.LowerBound!.Value - 1e-3,
            reference.BestCost!.Value * (1 + 1e-4) + 1e-3
        );
        Assert.True(result.Bound <= reference.BestCost + 1e-3, $"bound {result.Bound} on {instance}");
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "BranchAndCut.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
