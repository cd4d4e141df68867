using BranchAndCut.Cli.Files;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Files;

/// <summary>Files and a plug-in that earlier releases wrote and built.</summary>
public class ReleasedFileTests
{
    private static string Released(string name) => Repo.Sample("release-0.1/" + name);

    [Theory]
    [InlineData("plant.json")]
    [InlineData("plant.xlsx")]
    [InlineData("tables")]
    public void InstancesOpenWhole(string name) =>
        Assert.Equal(
            InstanceFile.ToJson(Repo.Load("pair-costs")),
            InstanceFile.ToJson(InstanceForms.Load(Released(name), Assert.Fail))
        );

    [Theory]
    [InlineData("result.json")]
    [InlineData("result.xlsx")]
    [InlineData("result.csv")]
    public void ResultsVerifyAndStartASolve(string name)
    {
        Shell.Run("verify", Released("plant.json"), Released(name)).Expect(0, "valid: cost 259.205");
        Shell
            .Run("solve", Released("plant.json"), "--start", Released(name), "--freeze-until", "3")
            .Expect(0, "from 259.205 to 259.205");
    }

    [Theory]
    [InlineData("plant.json", "plant.json")]
    [InlineData("plant.xlsx", "plant.json")]
    [InlineData("tables", "plant.json")]
    [InlineData("rolled.xlsx", "rolled.json")]
    public void InstancesOfFormat2OpenWhole(string name, string json) =>
        Assert.Equal(
            File.ReadAllText(Repo.Sample("release-format-2/" + json)),
            InstanceFile.ToJson(InstanceForms.Load(Repo.Sample("release-format-2/" + name), Assert.Fail))
        );

    [Theory]
    [InlineData("result.json")]
    [InlineData("result.xlsx")]
    [InlineData("result.csv")]
    public void ResultsOfFormat2Verify(string name) =>
        Shell
            .Run("verify", Repo.Sample("release-format-2/plant.json"), Repo.Sample("release-format-2/" + name))
            .Expect(0, "valid: cost -1106.668");

    [Fact]
    public void SettingsReplayAndEveryFieldOfAResultStays()
    {
        var old = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(Released("result.json")))!.AsObject();
        var now = Shell
            .Ok("solve", Released("plant.json"), "--settings", Released("result.json"), "--json")
            .Json.AsObject();
        Assert.Equal(old["settings"]!.ToJsonString(), now["settings"]!.ToJsonString());
        Assert.Empty(old.Select(field => field.Key).Except(now.Select(field => field.Key)));
    }

    [Fact]
    public void ASeedGivesTheSameInstance() =>
        Assert.Equal(
            InstanceFile.ToJson(InstanceFile.Load(Released("generated.json"))),
            Shell.Ok("generate", "--seed", "7", "--charging-tanks", "4", "--periods", "14").Out
        );

    [Fact]
    public void APluginStillLoadsAndCuts()
    {
        var types = new System.Runtime.Loader.AssemblyLoadContext("released")
            .LoadFromAssemblyPath(Released("ReleasedWindowCuts.dll"))
            .GetExportedTypes();
        var solver = new CrudeSolver { Plugins = [crude => (IPlugin)Activator.CreateInstance(types.Single(), crude)!] };
        var result = solver.Solve(Repo.Load("lee-2"), new() { Formulation = Formulation.Su }).Search;
        Repo.AssertOptimum("lee-2", result);
        Assert.True(result.Families.Single(family => family.Name == "window").Added > 0);
    }
}
