using System.Text.Json.Nodes;

namespace BranchAndCut.Tests.Workbench;

public sealed class SelectorProgramTests : IDisposable
{
    private static readonly string Sample = $"python3 '{Path.Combine(Repo.Root, "samples", "selector.py")}'",
        Plant = Repo.PathOf("lee-1");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [FactWith("python3")]
    public void TheSampleSolvesOnSeveralThreads()
    {
        var result = Shell
            .Ok("solve", Plant, "--formulation", "su", "--threads", "2", "--selector", Sample, "--json")
            .Json;
        Assert.Equal(Repo.References["lee-1"].BestCost!.Value, (double)result["objective"]!, 0.03);
        Assert.Equal("program=" + Sample, (string)result["selectors"]![0]!);
    }

    [FactWith("sh")]
    public void TheLogHasWhatTheProgramWasOfferedTriedAndChose()
    {
        string program = $$"""
            while read -r round; do
              echo '{"try": [[0], []]}'; read -r bounds
              printf '%s\n%s\n' "$round" "$bounds" >>'{{scratch["seen"]}}'
              echo '{"take": [0]}'
            done
            """;
        Shell.Run(
            "solve",
            Plant,
            "--formulation",
            "su",
            "--node-limit",
            "1",
            "--selector",
            program,
            "--cut-log",
            scratch["log"],
            "--cut-terms"
        );
        var seen = File.ReadLines(scratch["seen"]).Select(line => JsonNode.Parse(line)!).Chunk(2).ToList();
        var selected = File.ReadLines(scratch["log"])
            .Select(line => JsonNode.Parse(line)!)
            .Where(cut => (bool)cut["selected"]! && (string)cut["family"]! != "changeover")
            .OrderBy(cut => (int)cut["round"]!);

        Assert.True(seen.Count > 3);
        Assert.Equal(
            seen.Select(pair => pair[0]["cuts"]![0]!["terms"]!.ToJsonString()),
            selected.Select(cut => cut["terms"]!.ToJsonString())
        );
        Assert.Contains(seen, pair => (double)pair[1]["bounds"]![0]! > (double)pair[0]["bound"]! + 1e-3);
        Assert.All(seen, pair =>
        {
            var (round, cut) = (pair[0], pair[0]["cuts"]![0]!);
            double activity = cut["terms"]!
                .AsObject()
                .Sum(term => (double)term.Value! * (double)round["point"]![term.Key]!);
            Assert.Equal(
                (double)cut["violation"]!,
                ((double?)cut["lower"] - activity) ?? activity - (double)cut["upper"]!,
                1e-6
            );
            Assert.Equal((double)round["bound"]!, (double)pair[1]["bounds"]![1]!);
        });
    }

    [FactWith("sh")]
    public void AProgramThatDiesHangsOrTalksNonsenseEndsTheRunWithAValidSchedule()
    {
        (string Program, string Error)[] faults =
        [
            ("exit 3", "it ended with exit code 3"),
            ("""read -r _; echo '{"take": [0]}'; read -r _""", "round 1: it ended with exit code 0"),
            ("sleep 1000", "no choice within 0.2 s"),
            ("""while read -r _; do echo '{"try": []}'; done""", "no choice within 0.2 s"),
            ("read -r _; echo loading; sleep 1000", "it answered 'loading': expected {"),
            ("""read -r _; echo '{"take": [99999]}'""", "99999 is no index of a cut"),
            ("""read -r _; echo '{"try": [[0.5]]}'""", "0.5 is no index of a cut"),
            ("""read -r _; echo '{"take": null}'""", "expected {"),
        ];
        foreach (var (program, error) in faults)
        {
            string timeout = error.StartsWith("no choice", StringComparison.Ordinal) ? "0.2" : "600";
            Shell
                .Run(
                    "solve",
                    Plant,
                    "--selector",
                    program,
                    "--selector-timeout",
                    timeout,
                    "--output",
                    scratch["r.json"]
                )
                .Expect(70, "selector 'program'", "failed at node 1", error);
            Shell.Ok("verify", Plant, scratch["r.json"]);
            File.Delete(scratch["r.json"]);
        }
    }

    [FactWith("sh")]
    public void OnlyTheChosenProgramRunsAndAReplayRunsNone()
    {
        string[] programs =
        [
            "--selector",
            """none=while read -r _; do echo '{"take": []}'; done""",
            "--selector",
            $"touch '{scratch["ran"]}'",
        ];
        var result = Shell
            .Ok(["solve", Plant, .. programs, "--selection", "none", "--json", "--output", scratch["r.json"]])
            .Json;
        Assert.Equal(
            0,
            (long)result["families"]!.AsArray().Single(family => (string)family!["name"]! == "run-out")!["selected"]!
        );
        Assert.False(File.Exists(scratch["ran"]));
        Shell.Run("solve", Plant, "--settings", scratch["r.json"]).Expect(2, "'none' is unknown");
        Shell.Run("solve", Plant, "--selector", "a", "--selector", "b").Expect(2, "two programs");
        Shell.Run("solve", Plant, "--selector-timeout", "0").Expect(2, "above 0");
    }

    [FactWith("sh")]
    public void AGridRunsAProgramAgainOnceItsScriptHasChanged()
    {
        long RowsAddedWith(string choice)
        {
            File.WriteAllText(scratch["pick.sh"], $$"""while read -r _; do echo '{"take": {{choice}}}'; done""");
            Shell.Ok(
                "compare",
                Plant,
                "--selector",
                $"sh '{scratch["pick.sh"]}'",
                "--node-limit",
                "1",
                "--output",
                scratch["grid"]
            );
            Shell.Ok("compare", "--output", scratch["grid"], "--merge");
            return long.Parse(
                File.ReadAllLines(scratch["grid/results.csv"])[1].Split(',')[11],
                CultureInfo.InvariantCulture
            );
        }
        Assert.NotEqual(RowsAddedWith("[]"), RowsAddedWith("[0]"));
    }
}
