using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Engine;

public class PluginTests
{
    private static readonly string SamplePath = typeof(WindowCuts.WindowSeparator).Assembly.Location;

    [Fact]
    public void OutsideRulesReplaceTheBuiltInOnes()
    {
        var rules = new CountingRules();
        Repo.AssertOptimum(
            "lee-1",
            new CrudeSolver { Plugins = [_ => rules] }
                .Solve(Repo.Load("lee-1"), new() { Formulation = Formulation.Su })
                .Search
        );
        Assert.DoesNotContain(0, rules.Calls);
    }

    [Fact]
    public void TheSampleLoadsAndLiftsTheBound()
    {
        string[] relax = ["relax", Repo.PathOf("lee-2"), "--formulation", "su", "--json"];
        double lifted = (double)Shell.Ok([.. relax, "--plugin", SamplePath]).Json["bound"]!;
        Assert.InRange(lifted, (double)Shell.Ok(relax).Json["bound"]! + 1, Repo.References["lee-2"].BestCost!.Value);
        var families = Shell
            .Ok("solve", Repo.PathOf("lee-1"), "--formulation", "su", "--plugin", SamplePath, "--json")
            .Json["families"]!.AsArray();
        Assert.True((int)families.Single(family => (string?)family!["name"] == "window")!["added"]! > 0);
        Shell.Ok("audit", "--hunt", "window", "--tries", "3", "--plugin", SamplePath);
    }

    [Fact]
    public void APluginThatThrowsIsNamedAndTheScheduleSurvives()
    {
        using var scratch = new Scratch();
        Shell
            .Run(
                "solve",
                Repo.PathOf("lee-2"),
                "--formulation",
                "su",
                "--plugin",
                typeof(FailingSeparator).Assembly.Location,
                "--output",
                scratch["r.json"]
            )
            .Expect(70, "'failing'", "out of ideas", "feasible");
        Shell.Ok("verify", Repo.PathOf("lee-2"), scratch["r.json"]);
    }

    [Theory]
    [InlineData(double.NaN, 1)]
    [InlineData(double.PositiveInfinity, 1)]
    [InlineData(1, double.NaN)]
    public void ANonFiniteRowIsNamed(double coefficient, double side)
    {
        var solver = new CrudeSolver
        {
            Plugins = [_ => new LambdaSeparator("sloppy", rows => rows.AddTerm(0, coefficient).AtMost(side))],
        };
        var result = solver.Solve(Repo.Load("lee-1")).Search;
        Assert.Matches("'sloppy'.*non-finite", result.Failure);
        Assert.Equal(SearchStatus.Unknown, result.Status);
    }

    [Fact]
    public void AFileThatIsNoPluginIsRefused()
    {
        Shell.Run("solve", Repo.PathOf("lee-1"), "--plugin", Repo.PathOf("lee-1")).Expect(2, "cannot be loaded");
        Shell
            .Run("solve", Repo.PathOf("lee-1"), "--plugin", typeof(Assert).Assembly.Location)
            .Expect(2, "no public class");
    }
}
