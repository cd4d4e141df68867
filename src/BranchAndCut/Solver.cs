using BranchAndCut.Cuts;
using BranchAndCut.Hosting;
using BranchAndCut.Lp;
using BranchAndCut.Statistics;
using BranchAndCut.Tree;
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

    /// <summary>Called once for each proposed row when its life ends, from a worker, never twice at once.</summary>
    public Action<CutRecord>? CutLog { get; init; }

    /// <summary>
    /// Polled during a search, which ends as if cancelled once it says so. For a search that a plug-in runs inside
    /// another.
    /// </summary>
    public Func<bool>? ShouldStop { get; init; }

    private SearchHooks Hooks =>
        new(createLp)
        {
            ShouldStop = ShouldStop,
            Logger = Logger,
            Progress = Progress,
            Trace = Trace,
            CutLog = CutLog,
        };

    /// <summary>Makes an LP engine of the kind that this solver uses.</summary>
    public ILpEngine CreateLp() => createLp();

    /// <summary>
    /// Runs branch-and-cut. Cancelling returns the best solution and a valid bound; it does not throw.
    /// </summary>
    /// <exception cref="InvalidInputException">The settings name something unknown or are out of range.</exception>
    public SearchResult Solve(Problem problem, SearchSettings settings, CancellationToken cancellation = default)
    {
        using var locked = problem.Model.Lock();
        var result = RebasingSearch.Run(Hooks, problem, settings, cancellation);
        if (result.Status != SearchStatus.Unbounded)
            return result;

        // An unbounded LP leaves two cases, and any integer solution decides between them.
        var whole = new Problem(problem.Model.With([], keepObjective: false));
        foreach (var make in problem.Plugins.Where(make => make() is ISeparator { DefinesModel: true }))
            whole.Plugins.Add(make);
        var rest = new SearchSettings
        {
            TimeLimit = settings.TimeLimit is { } limit ? Math.Max(0, limit - result.Seconds) : null,
            NodeLimit = settings.NodeLimit,
            WorkLimit = settings.WorkLimit is { } most ? Math.Max(0, most - result.Work) : null,
        };
        var quiet = new Solver(createLp);
        var any = quiet.Solve(whole, rest, cancellation);
        result = result with { Seconds = result.Seconds + any.Seconds, Work = result.Work + any.Work };
        if (any.Solution is null)
            return result with { Status = any.Status, Doubt = any.Doubt };

        // Rows that have not been seen might yet bound it.
        bool isProved =
            whole.Plugins.Count == 0
            || (
                whole.Plugins.All(make => make() is ISeparator { CanList: true })
                && quiet.Relax(new Problem(problem.ToStaticModel(settings)), rest, cancellation).Status
                    == SearchStatus.Unbounded
            );
        return isProved
            ? result
            : result with
            {
                Status = SearchStatus.Unknown,
                Doubt =
                    "the LP is unbounded, and no defining row cuts off its points up to 1e9; give the columns bounds",
            };
    }

    /// <summary>
    /// Solves the LP over the model and all rows of the families that can list theirs, with no presolve.
    /// The status is optimal once no row is violated; the value is in <see cref="SearchResult.Bound"/>.
    /// </summary>
    public SearchResult Relax(Problem problem, SearchSettings settings, CancellationToken cancellation = default)
    {
        using var locked = problem.Model.Lock();
        return new TreeSearch(
            Hooks,
            problem,
            settings,
            family => family.DefinesModel || family.CanList,
            cancellation
        ).Run();
    }

    /// <summary>
    /// The bound when one family is separated to its end, with the defining families and no other cuts, presolve or
    /// branching. The status is optimal once it finds no violated row. A family that cannot list its rows may never
    /// get there; it stops when 50 rounds gain nothing.
    /// </summary>
    /// <exception cref="InvalidInputException">No family has this name.</exception>
    public SearchResult Closure(
        Problem problem,
        string family,
        SearchSettings settings,
        CancellationToken cancellation
    ) => Separate(problem, family, withFamily: true, withOthers: false, settings, cancellation);

    /// <summary>
    /// What a family's <see cref="Closure"/> adds, alone and on top of the other families. The limits hold for each
    /// of the four relaxations.
    /// </summary>
    /// <exception cref="InvalidInputException">No family has this name.</exception>
    public FamilyGains Gains(Problem problem, string family, SearchSettings settings, CancellationToken cancellation)
    {
        SearchResult Next(bool withFamily, bool withOthers) =>
            Separate(problem, family, withFamily, withOthers, settings, cancellation);
        return new(Next(false, false), Next(true, false), Next(false, true), Next(true, true));
    }

    private SearchResult Separate(
        Problem problem,
        string family,
        bool withFamily,
        bool withOthers,
        SearchSettings settings,
        CancellationToken cancellation
    )
    {
        using var locked = problem.Model.Lock();
        var modes = new Dictionary<string, FamilySettings>(settings.Families);
        foreach (
            var cut in new PluginSet(problem, settings).Separators.Where(other => !withOthers && !other.DefinesModel)
        )
            modes[cut.Name] = new() { Mode = SeparationMode.Off };
        modes[family] = new() { Mode = SeparationMode.Dynamic };
        return new TreeSearch(
            Hooks,
            problem,
            settings with
            {
                Families = modes,
            },
            other => withFamily || other.Name != family,
            cancellation
        ).Run();
    }
}
