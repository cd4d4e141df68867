using Microsoft.Extensions.Logging;

namespace BranchAndCut.Search;

/// <summary>The entry to the engine. One solver may run several searches at once.</summary>
/// <param name="createLp">Makes an LP engine. It is called on the thread that will use the engine.</param>
public sealed class Solver(Func<ILpEngine> createLp)
{
    /// <summary>Gets a line for each new solution, and one every two seconds.</summary>
    public ILogger? Logger { get; init; }

    /// <summary>Called about ten times a second, from a worker, never twice at once.</summary>
    public Action<SearchProgress>? Progress { get; init; }

    /// <summary>Called for each node, round and solution, from a worker, never twice at once.</summary>
    public Action<SearchEvent>? Trace { get; init; }

    /// <summary>Makes an LP engine of the kind that this solver uses.</summary>
    public ILpEngine CreateLp() => createLp();

    /// <summary>Runs branch-and-cut. Cancelling returns the best solution and a valid bound; it does not throw.</summary>
    /// <exception cref="InvalidInputException">The settings name something unknown or are out of range.</exception>
    public SearchResult Solve(Problem problem, SearchSettings settings, CancellationToken cancellation = default)
    {
        var result = new TreeSearch(this, problem, settings, relaxOnly: false, cancellation).Run();
        if (result.Status != SearchStatus.Unbounded)
            return result;

        // An unbounded LP leaves two cases, and any integer solution decides between them. Lazy rows might yet bound it.
        if (problem.Plugins.Any(make => make() is ISeparator { DefinesModel: true }))
            return result with { Status = SearchStatus.Unknown };
        var rest = new SearchSettings
        {
            TimeLimit = settings.TimeLimit is { } limit ? Math.Max(0, limit - result.Seconds) : null,
            NodeLimit = settings.NodeLimit,
        };
        var any = new Solver(createLp).Solve(
            new Problem(problem.Model.With([], keepObjective: false)),
            rest,
            cancellation
        );
        return result with
        {
            Status = any.Solution is null ? any.Status : SearchStatus.Unbounded,
            Seconds = result.Seconds + any.Seconds,
        };
    }

    /// <summary>
    /// Solves the LP over the model and all rows of the families that can list theirs, with no presolve.
    /// The status is optimal once no row is violated; the value is in <see cref="SearchResult.Bound"/>.
    /// </summary>
    public SearchResult Relax(Problem problem, SearchSettings settings, CancellationToken cancellation = default) =>
        new TreeSearch(this, problem, settings, relaxOnly: true, cancellation).Run();
}
