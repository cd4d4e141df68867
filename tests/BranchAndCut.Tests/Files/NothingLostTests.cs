using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Tests.Files;

public sealed class NothingLostTests : IDisposable
{
    private readonly Scratch scratch = new();

    public NothingLostTests() => File.Copy(Repo.PathOf("lee-1"), Plant);

    private string Plant => scratch["plant.json"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("other.xlsx", "other.xlsx")]
    [InlineData("other.json", "other.json")]
    [InlineData("tables", "tables/Lines.csv")]
    public void AResultReplacesAnInstanceOnlyByForce(string instance, string output)
    {
        Shell.Ok("convert", Plant, "--output", scratch[instance]);
        AssertKept(scratch[output], () => Shell.Run("solve", Plant, "--output", scratch[output]).Expect(2, "--force"));
        Shell.Ok("solve", Plant, "--output", scratch[output], "--force");
        Shell.Run("solve", scratch[instance]).Expect(2);
    }

    [Theory]
    [InlineData("--output")]
    [InlineData("--trace")]
    public void ALinkDoesNotHideTheInput(string option)
    {
        Directory.CreateSymbolicLink(scratch["folder"], scratch.Folder);
        File.CreateSymbolicLink(scratch["link.json"], "folder/plant.json");
        AssertKept(Plant, () => Shell.Run("solve", scratch["link.json"], option, Plant).Expect(2, "this is the input"));
        AssertKept(Plant, () =>
            Shell.Run("solve", Plant, option, scratch["folder/link.json"]).Expect(2, "this is the input")
        );
    }

    [Fact]
    public void AStartIsReplacedOnlyByASchedule()
    {
        string start = scratch["start.json"];
        Shell.Ok("solve", Plant, "--output", start);
        Shell.Ok("solve", Plant, "--start", start, "--output", start);
        Assert.Contains("the cost goes from", File.ReadAllText(start), StringComparison.Ordinal);
        AssertKept(start, () => Shell.Run("solve", Plant, "--start", start, "--trace", start).Expect(2));
        scratch.Write("plant.json", InstanceFile.ToJson(Repo.Load("lee-1") with { Periods = 21 }));
        AssertKept(start, () =>
            Shell.Run("solve", Plant, "--start", start, "--output", start).Expect(3, "is kept as it was")
        );
    }

    private static void AssertKept(string path, Action work)
    {
        byte[] before = File.ReadAllBytes(path);
        work();
        Assert.Equal(before, File.ReadAllBytes(path));
    }
}
