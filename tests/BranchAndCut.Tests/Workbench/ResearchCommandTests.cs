using System.Text.Json.Nodes;
using BranchAndCut.Highs;

namespace BranchAndCut.Tests.Workbench;

public sealed class ResearchCommandTests : IDisposable
{
    private static readonly string Tour = Path.Combine(Repo.Root, "samples", "Subtours", "tour-11.lp"),
        TourPlugin = typeof(Subtours.SubtourSeparator).Assembly.Location;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheCutLogHasARowForEachProposedCutInBothForms()
    {
        var result = Shell.Ok("solve", Repo.PathOf("lee-1"), "--json", "--cut-log", scratch["cuts.jsonl"]).Json;
        Shell.Ok("solve", Repo.PathOf("lee-1"), "--cut-log", scratch["cuts.csv"]);
        var rows = File.ReadLines(scratch["cuts.jsonl"]).Select(line => JsonNode.Parse(line)!.AsObject()).ToList();
        string[] table = File.ReadAllLines(scratch["cuts.csv"]);
        Assert.Equal(rows.Count + 1, table.Length);
        Assert.Equal(rows[0].Select(field => field.Key), table[0].Split(','));
        Assert.Equal(
            result["families"]!.AsArray().Sum(family => (long)family!["selected"]!),
            rows.Count(row => (bool)row["selected"]!)
        );
    }

    [Fact]
    public void TheLoggedCoefficientsAreThoseOfRowsThatTheOptimumMeets()
    {
        string[] solve = ["solve", Tour, "--plugin", TourPlugin, "--json", "--cut-terms"];
        var values = Shell.Ok([.. solve, "--cut-log", scratch["cuts.jsonl"]]).Json["values"]!;
        Shell.Ok([.. solve, "--cut-log", scratch["cuts.csv"]]);
        var cuts = File.ReadLines(scratch["cuts.jsonl"]).Select(line => JsonNode.Parse(line)!).ToList();

        Assert.NotEmpty(cuts);
        Assert.All(cuts, cut =>
        {
            var terms = cut["terms"]!.AsObject();
            Assert.Equal((int)cut["nonzeros"]!, terms.Count);
            Assert.True(cut["lower"] is not null || cut["upper"] is not null);
            Assert.InRange(
                terms.Sum(term => (double)term.Value! * (double)values[term.Key]!),
                (double?)cut["lower"] - 1e-6 ?? double.MinValue,
                (double?)cut["upper"] + 1e-6 ?? double.MaxValue
            );
        });
        string[] table = File.ReadAllLines(scratch["cuts.csv"]);
        Assert.EndsWith("dualShare,lower,upper,terms", table[0], StringComparison.Ordinal);
        Assert.EndsWith(
            $",\"{cuts[0]["terms"]!.ToJsonString().Replace("\"", "\"\"")}\"",
            table[1],
            StringComparison.Ordinal
        );
        Shell.Run(solve).Expect(2, "give --cut-log");
    }

    [Fact]
    public void AClosureLiesBetweenThePlainBoundAndThatOfAllFamilies()
    {
        double Bound(params string[] command) => (double)Shell.Ok([.. command, "--json"]).Json["bound"]!;
        string plant = Repo.PathOf("lee-2");
        Assert.InRange(
            Bound("closure", plant, "start-up", "--formulation", "su"),
            Bound("relax", plant, "--formulation", "a2") + 1,
            Bound("relax", plant, "--formulation", "su") + 1e-6
        );
        Shell.Run("closure", plant, "nonsense").Expect(2, "nonsense");
    }

    [Fact]
    public void AClosureGivesItsBaselineAndItsGainOnTopOfTheOthers()
    {
        string[] su = [Repo.PathOf("lee-2"), "--formulation", "su"];
        double Relax(params string[] flags) => (double)Shell.Ok(["relax", .. su, .. flags, "--json"]).Json["bound"]!;
        var gains = Shell.Ok(["closure", .. su, "start-up", "--json"]).Json;
        double plain = (double)Shell.Ok("relax", su[0], "--formulation", "a2", "--json").Json["bound"]!;

        Assert.Equal(plain, (double)gains["baseline"]!, 1e-5);
        Assert.Equal((double)gains["bound"]! - plain, (double)gains["gain"]!, 1e-5);
        Assert.Equal(Relax("--family", "start-up=off"), (double)gains["others"]!, 1e-5);
        Assert.Equal(Relax(), (double)gains["together"]!, 1e-5);
        Assert.InRange((double)gains["gainOnOthers"]!, 0, (double)gains["gain"]! - 1);
        Shell.Run(["closure", .. su, "start-up"]).Expect(0, "on the defining rows alone: from", "on top of the other");
        Assert.True((double)Shell.Ok(["closure", .. su, "changeover", "--json"]).Json["gainOnOthers"]! > 1);
    }

    [Fact]
    public void AGeneralModelStartsFromItsOwnResult()
    {
        double optimum = (double)
            Shell.Ok("solve", Tour, "--plugin", TourPlugin, "--json", "--output", scratch["r.json"]).Json["objective"]!;
        Assert.Equal(
            optimum,
            (double)
                Shell
                    .Ok(
                        "solve",
                        Tour,
                        "--plugin",
                        TourPlugin,
                        "--json",
                        "--start",
                        scratch["r.json"],
                        "--node-limit",
                        "0"
                    )
                    .Json["objective"]!
        );
    }

    [Fact]
    public void SubtourRowsGiveTheShortestTourWhetherStaticOrDynamic()
    {
        var model = ModelFile.Read(Tour);
        double[,] length = new double[11, 11];
        foreach (var (index, column) in model.Columns.Index())
        {
            int[] ends = [.. column.Name.Split('_').Skip(1).Select(int.Parse)];
            length[ends[0], ends[1]] = length[ends[1], ends[0]] = model.Costs[index];
        }
        var known = new Dictionary<(int, int), double>();
        double Rest(int city, int left) =>
            left == 0 ? length[city, 0]
            : known.TryGetValue((city, left), out double rest) ? rest
            : known[(city, left)] = Enumerable
                .Range(1, 10)
                .Where(next => (left >> next & 1) == 1)
                .Min(next => length[city, next] + Rest(next, left & ~(1 << next)));
        Shell.Ok(
            "compare",
            Tour,
            "--plugin",
            TourPlugin,
            "--variant",
            "static=--family subtour=static",
            "--variant",
            "dynamic=--family subtour=dynamic",
            "--output",
            scratch.Folder
        );
        Assert.Equal(
            [Rest(0, 2046), Rest(0, 2046)],
            File.ReadLines(scratch["results.csv"])
                .Skip(1)
                .Select(line => double.Parse(line.Split(',')[4], CultureInfo.InvariantCulture))
        );
        Assert.True((double)Shell.Ok("solve", Tour, "--json").Json["objective"]! < Rest(0, 2046));
        Assert.Contains("static,subtour,1023,", File.ReadAllText(scratch["families.csv"]), StringComparison.Ordinal);
        Assert.Contains("dynamic: from", File.ReadAllText(scratch["report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void ANewPluginIsNamedAfterItsFolderAndReplacesNothing()
    {
        Shell.Ok("new-plugin", scratch["my-cuts"]);
        Assert.Contains(
            "namespace MyCuts;",
            File.ReadAllText(scratch["my-cuts/MyCuts/WindowSeparator.cs"]),
            StringComparison.Ordinal
        );
        Shell.Run("new-plugin", scratch["my-cuts"]).Expect(2, "exists already");
    }
}
