using BranchAndCut.Heuristics;
using BranchAndCut.Hosting;
using BranchAndCut.Plugins;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Tree;

/// <summary>
/// What a thread does outside the tree: it offers the given start, runs the opening heuristics, and gives the
/// recurring ones their turns.
/// </summary>
internal sealed class Opening(TreeSearch search, PluginSet plugins, Profiler profiler) : OpeningContext
{
    /// <summary>The tree's work between two turns.</summary>
    private const long TurnWork = 2_000_000;

    private readonly SolutionChecker solutions = new(search, plugins, profiler);
    private long nextTurn = TurnWork;
    private bool isBesideRoot;
    private IPlugin? atWork;

    public override ReadOnlySpan<double> Incumbent => search.Incumbent.Values;
    public override double Cutoff => search.Incumbent.Cutoff;
    public override double GlobalBound => search.Queue.Bound;
    public override double TreeBound => search.Nodes > 1 ? search.Queue.OwnBound : double.NegativeInfinity;
    public override bool IsBesideRoot => isBesideRoot;
    public override int Seed => search.Settings.Seed;

    public override bool ShouldStop =>
        search.ShouldStop()
        || IsSettled
        || (isBesideRoot && (search.HasLeftTree || (search.Nodes > 1 && search.Incumbent.Values is not null)));

    private bool IsSettled => GlobalBound >= search.Incumbent.GoodEnough;

    public override bool Submit(ReadOnlySpan<double> solution)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(solution.Length, search.Model.Columns.Count);
        return solutions.OfferIfIntegral(solution);
    }

    public override void RaiseBound(double bound)
    {
        search.Audit?.CheckPruning(bound, solutions.Source, 0);
        bool isFirst = double.IsInfinity(search.Queue.Floor);
        search.Queue.RaiseFloor(bound);
        search.Reporter?.Report(always: isFirst);
    }

    public override void CountAsTree(long work)
    {
        if (IsTurnAfter(work))
            GiveTurns();
    }

    public void OfferStart(IReadOnlyList<double> start)
    {
        solutions.Source = "start";
        Submit([.. start]);
    }

    /// <summary>What comes before the thread's first LP. One thread alone runs the opening heuristics.</summary>
    public void Begin(bool opens, bool besideRoot)
    {
        isBesideRoot = besideRoot;
        foreach (var heuristic in opens ? plugins.Openers : [])
            Run(heuristic, Phase.Opening, heuristic.Open);
        foreach (var heuristic in plugins.Recurring)
            Run(heuristic, Phase.Opening, heuristic.TakeTurn);
        isBesideRoot = false;
        if (besideRoot && IsSettled)
            search.Halt();
    }

    /// <summary>
    /// Notes work of the thread's LP, which may still be under way, and gives the turns that are due.
    /// </summary>
    public void Count(long work)
    {
        if (!IsTurnAfter(work) || plugins.Recurring.Length == 0)
            return;
        // An LP engine may keep state by thread, which a heuristic's own LPs would disturb.
        profiler.HandOver(GiveTurns);
        if (IsSettled)
            search.Halt();
    }

    private bool IsTurnAfter(long work)
    {
        search.CountWork(work);
        TreeWork += work;
        if (TreeWork < nextTurn)
            return false;
        nextTurn = TreeWork + TurnWork;
        return true;
    }

    private void GiveTurns() =>
        search.Guard(() =>
        {
            foreach (var heuristic in plugins.Recurring)
                Run(heuristic, Phase.Turns, heuristic.TakeTurn);
        });

    private void Run(IPlugin heuristic, Phase phase, Action<OpeningContext> call)
    {
        if (ShouldStop || search.Settings.NodeLimit == 0 || heuristic == atWork)
            return;
        using var section = profiler.Enter(phase);
        var caller = atWork;
        (atWork, solutions.Source) = (heuristic, heuristic.Name);
        try
        {
            call(this);
        }
        catch (Exception error) when (PluginException.Blames(error, search.ShouldStop))
        {
            throw new PluginException(heuristic, error);
        }
        finally
        {
            (atWork, solutions.Source) = (caller, caller?.Name ?? solutions.Source);
        }
    }
}
