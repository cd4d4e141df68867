using BranchAndCut.Cuts;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Engine;

public class FreeRoundingTests
{
    /// <summary>Three flows of at most 4, each behind a valve that lets 10 through. The LP opens them to 0.4.</summary>
    private static (Problem Problem, Expression Valves) Valves(double valveCost = 0)
    {
        var model = new Model();
        Expression valves = 0;
        for (int i = 0; i < 3; i++)
        {
            Expression flow = model.AddColumn(new($"flow{i}", 0, 4)),
                valve = model.AddColumn(new($"valve{i}", 0, 1, true));
            model.AddRow("valve", double.NegativeInfinity, flow - 10 * valve, 0);
            model.AddCost(valveCost * valve - flow);
            valves += valve;
        }
        return (new(model) { GeneralCuts = SeparationMode.Off }, valves);
    }

    private static SearchResult Solve(Problem problem, params string[] disabled) =>
        new Solver(HighsLp.Create).Solve(
            problem,
            new() { Disabled = ["presolve", "propagation", "diving", .. disabled] }
        );

    [Fact]
    public void AValveThatCostsNothingNeedsNoBranch()
    {
        var (rounded, plain) = (Solve(Valves().Problem), Solve(Valves().Problem, "free-rounding"));
        Assert.Equal((SearchStatus.Optimal, -12, 1), (rounded.Status, rounded.Objective, rounded.Nodes));
        Assert.Equal(-12, plain.Objective);
        Assert.True(plain.Nodes > 1);
    }

    [Fact]
    public void AValveThatCostsIsLeftToBranching()
    {
        var result = Solve(Valves(valveCost: 5).Problem);
        Assert.Equal((SearchStatus.Optimal, 0), (result.Status, result.Objective));
    }

    [Fact]
    public void ARoundingThatAnUnlistedRowForbidsIsTakenBack()
    {
        var (problem, valves) = Valves();
        problem.Plugins.Add(() => new LambdaSeparator("two", rows => rows.Add(valves).AtMost(2), definesModel: true));
        var result = Solve(problem);
        Assert.Equal((SearchStatus.Optimal, -8), (result.Status, result.Objective));
    }
}
