using BranchAndCut.Cuts;
using BranchAndCut.Hosting;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;
using BranchAndCut.Plugins;
using BranchAndCut.Settings;

namespace BranchAndCut.Tree;

/// <summary>Runs one worker's separators, and is the only way for their rows into its LP.</summary>
internal sealed class CutManager : IDisposable
{
    private readonly Worker worker;
    private readonly TreeSearch search;
    private readonly PluginSet plugins;
    private readonly Relaxation lp;
    private readonly TrialLp trials;
    private readonly LpView view;
    private readonly CutCandidates candidates;
    private readonly SeparationContext context;
    private double[]? innerPoint;

    public CutManager(Worker worker, PluginSet plugins)
    {
        this.worker = worker;
        this.plugins = plugins;
        search = worker.Search;
        lp = worker.Lp;
        trials = new TrialLp(
            lp,
            search.Hooks.CreateLp,
            search.Space,
            worker.Profiler,
            search.ShouldStop,
            search.CountWork
        );
        view = new LpView(lp, trials, search.Space, worker.Domain, search.Incumbent);
        candidates = new CutCandidates(
            search.Families.Length,
            search.Objective.Scaled,
            worker.Random,
            new(worker, trials)
        )
        {
            Limit = search.Settings.CutsPerRound ?? int.MaxValue,
        };
        context = new SeparationContext(search.Model, candidates, search.ShouldStop);
        Ledger = new CutLedger(search, lp);
        lp.Rows.Left = Ledger.End;
    }

    public CutLedger Ledger { get; }

    /// <summary>One round of the families that are due. Returns the rows added; null if they are too many.</summary>
    public int? Round(Node node, int round, long mostRows)
    {
        Begin(node, needsEveryRow: false);
        search.Pool.Propose(lp.Point, lp.Rows, node.Depth, round, candidates);
        double[]? inner = InnerPoint();
        foreach (var family in search.Families)
        {
            if (family.IsDue(node.Depth, round))
                Separate(family, family.MinViolation, inner);
        }
        if (search.Settings.Permute)
            candidates.Shuffle();
        for (int i = 0; i < candidates.Count; i++)
        {
            if (candidates[i].Family.DefinesModel)
                candidates.Take(i);
        }
        if (candidates.Taken.Length < candidates.Count)
        {
            candidates.Node.Round = round;
            try
            {
                plugins.Selector.Select(candidates);
            }
            catch (Exception error) when (PluginException.Blames(error, search.ShouldStop))
            {
                throw new PluginException(plugins.Selector, error);
            }
        }
        return candidates.Taken.Length > Math.Max(0, mostRows) ? null : AddTaken(node, round);
    }

    /// <summary>
    /// Adds every violated row of the defining families, or of the chosen ones, whatever their limits. With no node,
    /// as in a dive, local rows are left out.
    /// </summary>
    public int Enforce(Node? node, int round = -1, Predicate<Family>? chosen = null)
    {
        Begin(node, needsEveryRow: node is not null);
        foreach (var family in search.Families)
        {
            if (family.IsSeparated && (chosen?.Invoke(family) ?? family.DefinesModel))
                Separate(family, Tolerances.DefiningViolation);
        }
        if (search.Settings.Permute)
            candidates.Shuffle();
        for (int i = 0; i < candidates.Count; i++)
            candidates.Force(i);
        return AddTaken(node, round);
    }

    /// <summary>
    /// An LP may be unbounded only for want of a defining row. Such a row is violated far out, so ever farther points
    /// are tried.
    /// </summary>
    public bool EnforceFarAway()
    {
        if (!search.Families.Any(family => family.DefinesModel && family.IsSeparated))
            return false;
        for (double size = 1e3; size <= 1e9; size *= 1e3)
        {
            if (lp.TrySolveInBox(size) && Enforce(null) > 0)
                return true;
        }
        return false;
    }

    public void Dispose() => trials.Dispose();

    private void Begin(Node? node, bool needsEveryRow)
    {
        view.NeedsEveryRow = needsEveryRow;
        candidates.Clear();
        view.TakesLocalRows = node is not null;
    }

    private double[]? InnerPoint()
    {
        if (search.Settings.InOut == 0 || search.Incumbent.Values is not { } best)
            return null;
        innerPoint ??= new double[best.Length];
        for (int column = 0; column < best.Length; column++)
            innerPoint[column] = double.Lerp(lp.Point[column], best[column], search.Settings.InOut);
        return innerPoint;
    }

    /// <summary>
    /// A valid row that cuts off the inner point cuts off the LP's too, so a family that finds none there need not be
    /// asked again. The inner point comes with no LP, so rows from the tableau or a node's bounds are never replaced.
    /// </summary>
    private void Separate(Family family, double minViolation, double[]? inner = null)
    {
        using var section = worker.Profiler.EnterSeparator(family.Index);
        var separator = plugins.Separators[family.Index];
        int first = candidates.Count;
        view.HasShownLocalRows = false;
        int found = context.Run(separator, family, lp.Point, minViolation, view, worker.Depth);
        if (found > 0 && inner is not null)
        {
            context.Run(separator, family, inner, minViolation, null, worker.Depth);
            candidates.Supersede(first, first + found, lp.Point);
        }
        family.CountCall(candidates.Count - first);
    }

    private int AddTaken(Node? node, int round)
    {
        search.Audit?.CheckCuts(candidates, worker.NodeNumber, worker.HoldsKnownSolution);
        int added = 0;
        foreach (int candidate in candidates.Taken)
        {
            var stay = lp.Rows.Add(
                search.Pool.Intern(candidates, candidate, candidates[candidate].IsLocal ? node : null)
            );
            added += stay is null ? 0 : 1;
            Ledger.Note(candidates, candidate, stay, worker.NodeNumber, worker.Depth, round);
        }
        for (int i = 0; i < candidates.Count && Ledger.IsLogging; i++)
        {
            if (!candidates[i].IsTaken)
                Ledger.Note(candidates, i, null, worker.NodeNumber, worker.Depth, round);
        }
        return added;
    }
}
