using BranchAndCut.Auditing;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Objectives;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Engine;

public class AuditTests
{
    private const string Printed = "start-up-capacity-printed";

    [Theory]
    [InlineData("static")]
    [InlineData("dynamic")]
    public void ThePrintedCutRemovesTheOptimumAndTheAuditCatchesIt(string mode)
    {
        using var scratch = new Scratch();
        string plant = Repo.PathOf("late-restart");
        string[] wrong = ["--formulation", "su", "--family", $"{Printed}={mode}", "--json"];
        Assert.Equal(
            237.2374,
            (double)
                Shell
                    .Ok(
                        "solve",
                        plant,
                        "--formulation",
                        "su",
                        "--separation",
                        mode,
                        "--json",
                        "--output",
                        scratch["r.json"]
                    )
                    .Json["objective"]!,
            1e-3
        );
        Shell.Ok("audit", plant, scratch["r.json"], "--formulation", "su", "--node-limit", "100");
        var finding = Shell.Run(["audit", plant, scratch["r.json"], .. wrong]).Expect(1).Json["finding"]!;
        Assert.Equal(("cut", Printed), ((string?)finding["kind"], (string?)finding["source"]));
        Assert.True((double)finding["violation"]! > 1e-3);
        if (mode == "static")
            Assert.Equal(
                237.972,
                (double)Shell.Run(["solve", plant, .. wrong]).Expect(0, "is invalid").Json["objective"]!,
                1e-2
            );
    }

    [Fact]
    public void TheHuntFindsACounterexampleThatCanBeReplayed()
    {
        using var scratch = new Scratch();
        Shell.Run("audit", "--hunt", Printed, "--output", scratch.Folder).Expect(1, Printed);
        Shell.Ok("verify", scratch["instance.json"], scratch["result.json"]);
        Shell
            .Run("audit", scratch["instance.json"], scratch["result.json"], "--family", Printed + "=static")
            .Expect(1, Printed);
    }

    [Fact]
    public void WrongFixingsAndPruningsAreReported()
    {
        var model = new Model();
        var column = model.AddColumn(new("x", 0, 1, true));
        model.AddCost(column);
        var audit = new Audit(model, [1], new Incumbent(new Objective(model), 0), new Objective(model));
        audit.CheckPruning(1, "LP bound", 3);
        audit.CheckBounds([0], [1], "propagation", 3);
        Assert.Null(audit.Finding);
        audit.CheckPruning(1.5, "LP bound", 4);
        Assert.Equal(("pruning", 4, 0.5), (audit.Finding!.Kind, audit.Finding.Node, audit.Finding.Violation));
        var finding = new Solver(HighsLp.Create).Solve(new Problem(model) { KnownSolution = [3] }, new()).Finding!;
        Assert.Equal(("fixing", 2), (finding.Kind, finding.Violation));
    }
}
