using System.Text.Json.Nodes;
using ClosedXML.Excel;

namespace BranchAndCut.Tests.Files;

public sealed class OutputTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheResultHasTheContractsFieldsInAnyCulture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("pt-BR");
        var run = Shell.Ok("solve", Repo.PathOf("lee-1"), "--json", "--gap", "0.00001");
        var result = run.Json.AsObject();
        Assert.Empty(
            (
                (string[])
                    [
                        "format",
                        "instance",
                        "status",
                        "objective",
                        "bound",
                        "gap",
                        "rootBound",
                        "nodes",
                        "seconds",
                        "costs",
                        "schedule",
                        "families",
                        "settings",
                        "version",
                        "seed",
                    ]
            ).Except(result.Select(field => field.Key))
        );
        Assert.Equal((double)result["objective"]!, result["costs"]!.AsObject().Sum(cost => (double)cost.Value!), 1e-9);
        Assert.Equal(8, result["schedule"]!["feeds"]![0]!["tanks"]!.AsArray().Count);
        Assert.Contains("best 217.66667", run.Error, StringComparison.Ordinal);
        Shell
            .Run("solve", Repo.PathOf("lee-1"))
            .Expect(0, "cost 217.667 = unloading 32", "CDU1", "start-up-capacity", "calls");
    }

    [Fact]
    public void AResultReplaysItsSettings()
    {
        var first = Shell
            .Ok(
                "solve",
                Repo.PathOf("lee-1"),
                "--json",
                "--output",
                scratch["r.json"],
                "--formulation",
                "su",
                "--seed",
                "3",
                "--selection",
                "random",
                "--family",
                "start-up=dynamic,max-depth=2,cuts-per-round=1,min-violation=0.01",
                "--row-age",
                "3",
                "--disable",
                "diving"
            )
            .Json;
        var second = Shell.Ok("solve", Repo.PathOf("lee-1"), "--json", "--settings", scratch["r.json"]).Json;
        Assert.All((string[])["settings", "nodes", "lpIterations", "schedule"], field =>
            Assert.True(JsonNode.DeepEquals(first[field], second[field]), field)
        );
        Assert.Equal(2, (int)second["settings"]!["families"]!["start-up"]!["maxDepth"]!);
    }

    [Theory]
    [InlineData("static", 1, 1)]
    [InlineData("root,root-rounds=2", 1, 2)]
    [InlineData("dynamic,root-rounds=1,max-depth=0", 1, 1)]
    [InlineData("dynamic,root-rounds=1", 5, 100_000)]
    [InlineData("off", 0, 0)]
    public void AFamilysStrategyDecidesWhenItRuns(string strategy, int least, int most)
    {
        var families = Shell
            .Ok("solve", Repo.PathOf("lee-1"), "--json", "--formulation", "su", "--family", "start-up=" + strategy)
            .Json["families"]!.AsArray();
        Assert.InRange((int)families.Single(family => (string?)family!["name"] == "start-up")!["calls"]!, least, most);
    }

    [Fact]
    public void NoSolutionAndAWrongCostHaveTheirExitCodes()
    {
        Assert.Null(Shell.Run("solve", Repo.PathOf("lee-1"), "--node-limit", "0", "--json").Expect(4).Json["schedule"]);
        var result = Shell.Ok("solve", Repo.PathOf("lee-1"), "--json").Json;
        result["objective"] = 200;
        Shell
            .Run("verify", Repo.PathOf("lee-1"), scratch.Write("r.json", result.ToJsonString()))
            .Expect(1, "stated objective is 200");
    }

    [Fact]
    public void TheTraceAndProfileCoverTheSearch()
    {
        var result = Shell
            .Run("solve", Repo.PathOf("lee-3"), "--json", "--profile", "--trace", scratch["t.jsonl"])
            .Expect(0, "lp: strong branching", "separator: quality", "propagation")
            .Json;
        List<string?> kinds =
        [
            .. File.ReadLines(scratch["t.jsonl"]).Select(line => (string?)JsonNode.Parse(line)!["event"]),
        ];
        Assert.Equal((int)result["nodes"]!, kinds.Count(kind => kind is not ("round" or "solution")));
        Assert.Contains("round", kinds);
        Assert.Contains("solution", kinds);
    }

    [Fact]
    public void NamesStayTextEverywhere()
    {
        string plant = ReportTests.PlantWithHostileNames(scratch);
        var run = Shell
            .Run("solve", plant, "--output", scratch["r.xlsx"], "--output", scratch["r.csv"])
            .Expect(0, "=1+1", "<b>", "[red]?[2J");
        Assert.DoesNotContain('\u001b', run.Out);
        Assert.Contains("feed,1,", File.ReadAllText(scratch["r.csv"]), StringComparison.Ordinal);
        Assert.Contains(",'=1+1,", File.ReadAllText(scratch["r.csv"]), StringComparison.Ordinal);
        Assert.DoesNotContain(",=1+1", File.ReadAllText(scratch["r.csv"]), StringComparison.Ordinal);
        using var book = new XLWorkbook(scratch["r.xlsx"]);
        Assert.DoesNotContain(book.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
        Assert.Contains(book.Worksheet("Feeds").CellsUsed(), cell => cell.GetString() == "=1+1");
        Shell.Ok("export", plant, "--output", scratch["m.lp"]);
        Assert.Equal(286.2, Peers.HighsMip.Solve(scratch["m.lp"], 600, 1e-5).Objective!.Value, 1e-2);
    }

    [Fact]
    public void AnUnwritablePathIsRefusedBeforeTheSolve()
    {
        var run = Shell
            .Run("solve", Repo.PathOf("lee-1"), "--output", scratch["missing/r.json"])
            .Expect(2, "folder does not exist");
        Assert.DoesNotContain("bound", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AWriteThatFailsAfterTheSolveLosesNothing()
    {
        Directory.CreateDirectory(scratch["gone"]);
        using var log = new ReactingWriter(() => Directory.Delete(scratch["gone"]));
        Shell
            .Run(
                log,
                ["solve", Repo.PathOf("lee-1"), "--output", scratch["gone/r.json"], "--output", scratch["r.json"]],
                default
            )
            .Expect(2, "cannot be written", "\"flows\"", "cost 217.667");
        Shell.Ok("verify", Repo.PathOf("lee-1"), scratch["r.json"]);
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFile()
    {
        string path = scratch.Write("r.json", "old");
        Assert.Throws<InvalidInputException>(() => Crude.Files.AtomicFile.Write(path, stream =>
            {
                stream.Write("new"u8);
                throw new IOException("No space left on device");
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }
}
