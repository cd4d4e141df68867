using System.Text.Json.Nodes;
using BranchAndCut.Experiments.Analysis;
using BranchAndCut.Experiments.Grids;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Workbench;

public sealed class CompareTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AStoppedGridAndAShardedOneGiveTheTableOfAWholeOne()
    {
        string[] Grid(string folder) =>
            [
                "compare",
                Repo.PathOf("lee-1"),
                Repo.PathOf("p2-08-2"),
                "--separation",
                "static,dynamic",
                "--output",
                scratch[folder],
            ];
        // The columns after the twelfth are times and memory.
        List<string> Results(string folder) =>
            [
                .. File.ReadLines(scratch[folder + "/results.csv"])
                    .Select(line => string.Join(',', line.Split(',')[..12])),
            ];
        Shell.Run([.. Grid("whole"), "--jobs", "2"]).Expect(0, "Paired ratios to static");
        Assert.Equal(5, Results("whole").Count);
        Assert.Contains("Table 4", File.ReadAllText(scratch["whole/report.md"]), StringComparison.Ordinal);
        Assert.Contains(@"root gap \%", File.ReadAllText(scratch["whole/report.tex"]), StringComparison.Ordinal);

        using var stop = new CancellationTokenSource();
        using var log = new ReactingWriter(stop.Cancel, atLine: 2);
        Shell.Run(log, Grid("stopped"), stop.Token).Expect(4, "resume");
        Shell.Run(Grid("stopped")).Expect(0, "2 of 4 runs are done already");
        Assert.Equal(Results("whole"), Results("stopped"));

        Shell.Ok([.. Grid("shards"), "--shard", "2/2"]);
        Shell.Run("compare", "--output", scratch["shards"], "--merge").Expect(4, "not complete");
        Shell.Ok("compare", "--output", scratch["shards"], "--shard", "1/2");
        Assert.Equal(Results("whole"), Results("shards"));
    }

    [Fact]
    public void ACrashAndAKillAreRecorded()
    {
        string plugin = typeof(FailingSeparator).Assembly.Location;
        Shell
            .Run(
                "compare",
                Repo.PathOf("p3-20-5"),
                "--formulation",
                "su",
                "--plugin",
                plugin,
                "--variant",
                "throws=",
                "--variant",
                "tiny=--memory-limit 5",
                "--output",
                scratch.Folder
            )
            .Expect(0, "crashed");
        string results = File.ReadAllText(scratch["results.csv"]);
        Assert.Contains("out of ideas", results, StringComparison.Ordinal);
        Assert.Contains("killed at the memory limit", results, StringComparison.Ordinal);
    }

    [Fact]
    public void ADisagreementFailsTheGrid()
    {
        Shell
            .Run(
                "compare",
                Repo.PathOf("late-restart"),
                "--variant",
                "right=",
                "--variant",
                "printed=--family start-up-capacity-printed=static",
                "--output",
                scratch.Folder
            )
            .Expect(1, "DISAGREEMENT", "printed (seed 0) proves a bound of 237.9");
        Assert.Contains("FAILED", File.ReadAllText(scratch["report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void AnUnsetBlendingIsTheFormatsOwn()
    {
        string plant = Repo.PathOf("margins");
        double Cost(string blending) =>
            (double)Shell.Ok("solve", plant, "--blending", blending, "--json").Json["objective"]!;
        Assert.True(Cost("linear") < Cost("exact") - 0.1);
        Shell.Ok(
            "compare",
            plant,
            "--variant",
            "unset=",
            "--variant",
            "linear=--blending linear",
            "--output",
            scratch.Folder
        );
    }

    [Fact]
    public void ChangedSettingsAreNotAnsweredFromOldRuns()
    {
        string[] grid = ["compare", Repo.PathOf("lee-1"), "--output", scratch.Folder];
        Shell.Ok(grid);
        Shell.Ok([.. grid, "--gap", "0.5"]);
        Assert.Equal(
            [1e-4, 0.5],
            Directory
                .GetFiles(scratch["runs"])
                .Select(file => (double)JsonNode.Parse(File.ReadAllText(file))!["result"]!["settings"]!["gap"]!)
                .Order()
        );
        Shell.Run([.. grid, "--family", "stok=off"]).Expect(2, "'stok' is unknown");
    }

    [Theory]
    [InlineData(9, 1, null, 2)]
    [InlineData(1, 50, null, 2)]
    [InlineData(1, 1, null, 60)]
    [InlineData(9, 50, "killed", 60)]
    public void AnOpenRunIsChargedItsOwnTimeIfAnotherLimitEndedIt(long nodes, double work, string? crash, double charge)
    {
        var variant = new Variant(
            "v",
            new()
            {
                TimeLimit = 60,
                NodeLimit = 9,
                WorkLimit = 50,
            }
        );
        var run = new Run(new("i", "", "", 2, 8, false), variant, 0, "");
        var search = new SearchResult
        {
            Seconds = 2,
            Nodes = nodes,
            Work = work,
        };
        Assert.Equal(charge, new RunRecord(run, "feasible", crash, 3, 0, search).ChargedSeconds);
    }

    [Fact]
    public void TheStatisticsAreThoseOfTheTextbook()
    {
        Assert.Equal(3, Means.ShiftedGeometric([1, 7], 1)!.Value, 1e-12);

        var run = new Run(new("i", "", "", 2, 8, false), new("v", new() { TimeLimit = 10 }), 0, "");
        var record = new RunRecord(
            run,
            "feasible",
            null,
            10,
            0,
            new() { Timeline = [new(2, 50, 100, 0, 0), new(6, 90, 100, 0, 0)] }
        );
        Assert.Equal(2 * 1 + 4 * 0.5 + 4 * 0.1, record.PrimalDualIntegral, 1e-12);
    }
}
