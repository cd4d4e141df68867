using BranchAndCut.Cli.Files;
using BranchAndCut.Crude.Instances;
using ClosedXML.Excel;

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

    [Theory]
    [InlineData("convert PLANT --output", "old.json")]
    [InlineData("convert PLANT --output", "old.xlsx")]
    [InlineData("generate --output", "old.json")]
    [InlineData("roll PLANT PLAN --periods 2 --output", "old.xlsx")]
    [InlineData("export PLANT --output", "old.lp")]
    [InlineData("solve PLANT --output", "old.xlsx")]
    [InlineData("solve PLANT --output", "old.json")]
    [InlineData("solve PLANT --output", "old.csv")]
    [InlineData("solve PLANT --output", "old.html")]
    [InlineData("solve PLANT --trace", "old.txt")]
    [InlineData("solve PLANT --cut-log", "old")]
    public void WhatAWriteWouldDestroyIsKeptUnlessForced(string command, string name)
    {
        Shell.Ok("solve", Plant, "--output", scratch["plan.json"]);
        string[] args = [.. Words(command), scratch[name]];
        foreach (string number in (string[])["1", "2"])
        {
            string backup = name.Replace("old", "old.backup" + number, StringComparison.Ordinal);
            scratch.Write(name, "my work " + number);
            Shell.Run(args).Expect(0, backup);
            Assert.Equal("my work " + number, File.ReadAllText(scratch[backup]));
        }
        scratch.Write(name, "spare");
        Shell.Ok([.. args, "--force"]);
        Assert.NotEqual("spare", File.ReadAllText(scratch[name]));
        Assert.Equal(2, Directory.GetFiles(scratch.Folder, "*.backup*").Length);
    }

    [Theory]
    [InlineData("solve PLANT --output", "r.json r.xlsx r.csv r.html")]
    [InlineData("solve MODEL --output", "r.json r.xlsx r.csv")]
    [InlineData("export PLANT --output", "m.lp m.mps")]
    [InlineData("solve PLANT --trace", "t.jsonl")]
    [InlineData("solve PLANT --cut-log", "c.jsonl c.csv")]
    public void OurOwnOutputsAreReplacedWithNoBackup(string command, string names)
    {
        foreach (string name in names.Split(' '))
        {
            Shell.Ok([.. Words(command), scratch[name]]);
            Assert.True(OwnOutputs.Include(scratch[name]), name);
            Shell.Ok([.. Words(command), scratch[name], "--formulation", "su"]);
        }
        Assert.Empty(Directory.GetFiles(scratch.Folder, "*.backup*"));
    }

    [Fact]
    public void AResultThatHasBeenWorkedOnIsKept()
    {
        Shell.Ok("solve", Plant, "--output", scratch["r.xlsx"]);
        using (var book = new XLWorkbook(scratch["r.xlsx"]))
        {
            book.AddWorksheet("Mine").Cell("A1").Value = 1;
            book.Save();
        }
        Shell.Run("solve", Plant, "--output", scratch["r.xlsx"]).Expect(0, "r.backup1.xlsx");
    }

    [Fact]
    public void AFolderHoldsTheNewPlantAloneAndTheOldInBackups()
    {
        Shell.Ok("init", scratch["tables"], "--example", "refinery");
        string outages = File.ReadAllText(scratch["tables/Outages.csv"]);
        Shell.Run("convert", Plant, "--output", scratch["tables"]).Expect(0, "Lines.backup1.csv");
        Assert.Equal(outages, File.ReadAllText(scratch["tables/Outages.backup1.csv"]));
        Shell.Run("solve", scratch["tables"]).Expect(0, "217.667");
        Assert.DoesNotContain(
            "backup",
            Shell.Ok("convert", Plant, "--output", scratch["tables"]).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void ANewGridKeepsWhatItsFolderHeld()
    {
        Shell.Ok("compare", Plant, "--output", scratch["first"]);
        Shell.Ok("compare", "--output", scratch["first"], "--slurm");
        string[] names = [.. Directory.GetFiles(scratch["first"]).Select(file => Path.GetFileName(file))];
        Directory.CreateDirectory(scratch["mine"]);
        Array.ForEach(names, name => scratch.Write("mine/" + name, "my work"));
        Shell.Ok("compare", Plant, "--output", scratch["mine"]);
        Shell.Ok("compare", Plant, "--output", scratch["mine"]);
        Assert.Equal(
            names.Select(_ => "my work"),
            Directory.GetFiles(scratch["mine"], "*.backup*").Select(File.ReadAllText)
        );
    }

    private IEnumerable<string> Words(string command) =>
        command
            .Split(' ')
            .Select(word =>
                word switch
                {
                    "PLANT" => Plant,
                    "PLAN" => scratch["plan.json"],
                    "MODEL" => Repo.Sample("faults/models/inflow.lp"),
                    _ => word,
                }
            );

    private static void AssertKept(string path, Action work)
    {
        byte[] before = File.ReadAllBytes(path);
        work();
        Assert.Equal(before, File.ReadAllBytes(path));
    }
}
