using System.Text.RegularExpressions;
using ArchUnitNET.Loader;
using BranchAndCut.Crude;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Architecture;

/// <summary>
/// Folders are layers. Released types keep their namespaces, so a type's folder is read from the source.
/// </summary>
public partial class LayerTests
{
    private const string Engine = "BranchAndCut",
        Plant = "BranchAndCut.Crude";

    private static readonly ArchUnitNET.Domain.Architecture Code = new ArchLoader()
        .LoadAssemblies(typeof(Solver).Assembly, typeof(CrudeSolver).Assembly)
        .Build();

    [Theory]
    [InlineData(
        Engine,
        "Modeling Settings Statistics Objectives Presolve Lp Plugins Cuts,Branching,Heuristics Hosting Auditing Tree ."
    )]
    [InlineData(
        Plant,
        "Files Instances Schedules Verifying Plants Planning Formulations Splitting Families Problems Coarse Simulating Annealing Heuristics Tidying Replanning Diagnosis Results ."
    )]
    public void AFolderUsesOnlyThoseBelowIt(string project, string layers)
    {
        var height = layers
            .Split(' ')
            .SelectMany((names, index) => names.Split(',').Select(name => (name, index)))
            .ToDictionary();
        var uses = Uses(project);
        Assert.Equal(height.Keys.Order(), FoldersOf(project).Values.Distinct().Order());
        Assert.True(uses.Count > 100, $"only {uses.Count} uses were seen");
        Assert.DoesNotContain(uses, use => height[use.ToFolder] >= height[use.FromFolder]);
    }

    [Fact]
    public void TheVerifierUsesNothingButTheDataTypes() =>
        Assert.Equal(
            ["Instances", "Schedules"],
            Uses(Plant)
                .Where(use => use.FromFolder == "Verifying" && use.ToFolder != "Files")
                .Select(use => use.ToFolder)
                .Distinct()
                .Order()
        );

    [Fact]
    public void TheEngineKnowsNeitherCrudeNorHighs() =>
        Assert.DoesNotContain(typeof(Solver).Assembly.GetReferencedAssemblies(), name =>
            name.Name!.StartsWith(Engine, StringComparison.Ordinal)
        );

    private static List<(string From, string FromFolder, string To, string ToFolder)> Uses(string project)
    {
        var folders = FoldersOf(project);
        string? FolderOf(ArchUnitNET.Domain.IType type) =>
            type.Assembly?.Name.Split(',')[0] == project
                ? folders.GetValueOrDefault(type.FullName.Split('+', '`', '<', '[')[0].Split('.')[^1])
                : null;
        return
        [
            .. (
                from type in Code.Types
                from use in type.Dependencies
                let source = FolderOf(type)
                let target = FolderOf(use.Target)
                where source is not null && target is not null && source != target
                select (type.Name, source, use.Target.Name, target)
            ).Distinct(),
        ];
    }

    private static Dictionary<string, string> FoldersOf(string project)
    {
        string root = Path.Combine(Repo.Root, "src", project);
        return (
            from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            let parts = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)
            where parts[0] is not ("obj" or "bin")
            from Match match in Declaration().Matches(File.ReadAllText(file))
            select (match.Groups[1].Value, parts.Length > 1 ? parts[0] : ".")
        )
            .Distinct()
            .ToDictionary();
    }

    [GeneratedRegex(
        @"^(?:public|internal)[a-z ]* (?:class|record|struct|interface|enum|delegate \w+) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();
}
