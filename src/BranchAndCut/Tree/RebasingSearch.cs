using BranchAndCut.Heuristics;
using BranchAndCut.Presolve;
using BranchAndCut.Search;

namespace BranchAndCut.Tree;

/// <summary>A search that starts again on a <see cref="RebasedModel"/> whenever its branching strays.</summary>
internal static class RebasingSearch
{
    /// <summary>Each time mends one group of columns, and a model may have several that no row joins.</summary>
    private const int MaxRebasings = 8;

    public static SearchResult Run(
        SearchHooks hooks,
        Problem problem,
        SearchSettings settings,
        CancellationToken cancellation
    ) => Run(hooks, problem, settings, MaxRebasings, cancellation);

    private static SearchResult Run(
        SearchHooks hooks,
        Problem problem,
        SearchSettings settings,
        int rebasings,
        CancellationToken cancellation
    )
    {
        var search = new TreeSearch(hooks, problem, settings, relaxation: null, cancellation)
        {
            MayRebase = rebasings > 0,
        };
        var first = search.Run();
        if (
            search.Strays is not { CanRebase: true, Column: { } column }
            || first.Doubt is null
            || first.Failure is not null
            || first.Finding is not null
        )
            return first;

        var rebased = new RebasedModel(problem.Model, column);
        var again = new Problem(rebased.Model)
        {
            GeneralCuts = problem.GeneralCuts,
            KnownBound = first.Bound,
            Start = rebased.Extend(first.Solution),
            KnownSolution = rebased.Extend(problem.KnownSolution),
        };
        foreach (var make in problem.Plugins)
            again.Plugins.Add(make);
        var rest = settings with
        {
            TimeLimit = search.SecondsLeft(),
            NodeLimit = settings.NodeLimit - first.Nodes,
            WorkLimit = settings.WorkLimit is { } most ? Math.Max(0, most - first.Work) : null,
            Disabled = [.. settings.Disabled.Where(name => name != StartCompletion.Label || again.Start is not null)],
        };
        double before = search.Seconds;
        var second = Run(hooks, again, rest, rebasings - 1, cancellation);
        return second with
        {
            Solution = second.Solution?.Take(problem.Model.Columns.Count).ToArray(),
            FirstBound = first.FirstBound,
            Nodes = first.Nodes + second.Nodes,
            LpIterations = first.LpIterations + second.LpIterations,
            Work = first.Work + second.Work,
            Seconds = before + second.Seconds,
            Timeline =
            [
                .. first.Timeline,
                .. second.Timeline.Select(point => point with { Seconds = before + point.Seconds }),
            ],
        };
    }
}
