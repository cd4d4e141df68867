using BranchAndCut.Crude;
using BranchAndCut.Cuts;
using BranchAndCut.Heuristics;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Engine;

/// <summary>How heuristics share the threads with the tree.</summary>
public class TurnTests
{
    private static SearchResult SolveParity(SearchSettings settings, params IPlugin[] plugins)
    {
        var model = new Model();
        var columns = Enumerable.Range(0, 12).Select(index => model.AddColumn(new($"x{index}", 0, 1, true))).ToList();
        model.AddRow("odd", 11, 2 * Expression.Sum(columns), 11);
        var problem = new Problem(model) { GeneralCuts = SeparationMode.Off };
        foreach (var plugin in plugins)
            problem.Plugins.Add(() => plugin);
        return new Solver(HighsLp.Create).Solve(problem, settings);
    }

    [Fact]
    public void AnOpeningHeuristicBesideTheRootEndsWithTheTreeEvenIfThatFoundNothing()
    {
        var opener = new PatientOpener();
        Assert.Equal(SearchStatus.Unknown, SolveParity(new() { Threads = 2, NodeLimit = 2 }, opener).Status);
        Assert.False(opener.GaveUp);
    }

    [Fact]
    public void WorkOnABoundGivesTheOthersTheirTurnsButNotItself()
    {
        var turns = new List<string>();
        SolveParity(
            new() { NodeLimit = 1 },
            new Recurring("other", search => turns.Add($"other at {search.TreeWork}")),
            new Recurring("bound", search =>
            {
                turns.Add("bound");
                search.CountAsTree(1);
                search.CountAsTree(999_999_999);
            })
        );
        Assert.Equal(["other at 0", "bound", "other at 1000000000"], turns);
    }

    [Fact]
    public void WithTwoThreadsOneTakesItsTurnBesideTheRootAndOneBeforeIt()
    {
        var turns = new System.Collections.Concurrent.ConcurrentDictionary<bool, long>();
        SolveParity(new() { Threads = 2, NodeLimit = 1 }, new Recurring("both", search =>
            {
                turns[search.IsBesideRoot] = search.TreeWork;
                SpinWait.SpinUntil(() => turns.Count == 2, TimeSpan.FromMinutes(1));
            }));
        Assert.Equal([(false, 0), (true, 0)], turns.Select(turn => (turn.Key, turn.Value)).Order());
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(12, true)]
    public void TheTreeHasABoundOfItsOwnOnlyOnceTheRootHasBranched(long nodeLimit, bool hasBound)
    {
        (double Tree, double Global) last = default;
        var watcher = new Recurring("watcher", search => last = (search.TreeBound, search.GlobalBound));
        new CrudeSolver { Plugins = [_ => watcher] }.Solve(Repo.Load("p4-19-4"), new() { NodeLimit = nodeLimit });
        Assert.InRange(last.Global, 1, double.MaxValue);
        Assert.Equal(hasBound ? last.Global : double.NegativeInfinity, last.Tree);
    }

    [Fact]
    public void ADiveThatWouldNeverEndIsRefusedItsLp()
    {
        const int triangles = 1000,
            mostSolves = 500;
        var model = new Model();
        var columns = Enumerable
            .Range(0, 3 * triangles)
            .Select(index => model.AddColumn(new($"x{index}", 0, 1, true)))
            .ToList();
        for (int i = 0; i < columns.Count; i++)
            model.AddRow("apart", 0, columns[i] + columns[i - i % 3 + (i + 1) % 3], 1);
        model.AddCost(-1 * Expression.Sum(columns));
        int solves = 0;
        var problem = new Problem(model) { GeneralCuts = SeparationMode.Off };
        problem.Plugins.Add(() =>
            new LambdaHeuristic(node =>
            {
                for (int mark = node.Mark; solves < mostSolves; solves++, node.Undo(mark))
                {
                    for (int triangle = 1; triangle < triangles; triangle++)
                        node.Tighten(3 * triangle + solves % 3, 1, 1);
                    if (!node.Resolve())
                        return;
                }
            })
        );
        new Solver(HighsLp.Create).Solve(
            problem,
            new() { NodeLimit = 1, Disabled = ["presolve", "propagation", "rounding", "diving"] }
        );
        Assert.InRange(solves, 3, mostSolves - 1);
    }

    private sealed record Recurring(string Name, Action<OpeningContext> Turn) : IRecurringHeuristic
    {
        public void TakeTurn(OpeningContext search) => Turn(search);
    }

    private sealed class PatientOpener : IOpeningHeuristic
    {
        public string Name => "patient";

        public bool GaveUp { get; private set; }

        public void Open(OpeningContext search) =>
            GaveUp = !SpinWait.SpinUntil(() => search.ShouldStop, TimeSpan.FromMinutes(1));
    }
}
