namespace BranchAndCut.Tree;

/// <summary>Runs one worker's separators, and is the only way for their rows into its LP.</summary>
internal sealed class CutManager
{
    private readonly TreeSearch search;
    private readonly PluginSet plugins;
    private readonly Relaxation lp;
    private readonly LpView view;
    private readonly Profiler profiler;
    private readonly CutCandidates candidates;
    private readonly SeparationContext context;

    public CutManager(TreeSearch search, PluginSet plugins, Relaxation lp, Profiler profiler, Random random)
    {
        this.search = search;
        this.plugins = plugins;
        this.lp = lp;
        this.profiler = profiler;
        view = new LpView(lp, search.Space);
        candidates = new CutCandidates(search.Families.Length, search.Space.Objective.Scaled, random);
        context = new SeparationContext(search.Space.Model, candidates, search.ShouldStop);
    }

    /// <summary>One round of the families that are due. Returns the rows added.</summary>
    public int Round(long node, int depth, int round)
    {
        candidates.Clear();
        search.Pool.Propose(lp.Point, lp.Rows, depth, round, candidates);
        foreach (var family in search.Families)
        {
            if (family.IsDue(depth, round))
                Separate(family, lp.Point, family.MinViolation, view, depth);
        }
        search.Audit?.CheckCuts(candidates, node);
        for (int i = 0; i < candidates.Count; i++)
        {
            if (candidates[i].Family.DefinesModel)
                candidates.Take(i);
        }
        if (candidates.Taken.Length < candidates.Count)
        {
            try
            {
                plugins.Selector.Select(candidates);
            }
            catch (Exception error) when (PluginException.Blames(error, search.ShouldStop))
            {
                throw new PluginException(plugins.Selector, error);
            }
        }
        return AddTaken();
    }

    /// <summary>Adds every violated row of the defining families, or of all families, whatever their limits.</summary>
    public int Enforce(long node, int depth, bool definingOnly = true)
    {
        candidates.Clear();
        foreach (var family in search.Families)
        {
            if (family.IsSeparated && (family.DefinesModel || (!definingOnly && family.CanList)))
                Separate(family, lp.Point, Tolerances.DefiningViolation, view, depth);
        }
        search.Audit?.CheckCuts(candidates, node);
        for (int i = 0; i < candidates.Count; i++)
            candidates.Take(i, int.MaxValue);
        return AddTaken();
    }

    /// <summary>
    /// An LP may be unbounded only for want of a defining row. Such a row is violated far out, so ever farther points
    /// are tried.
    /// </summary>
    public bool EnforceFarAway(long node, int depth)
    {
        if (!search.Families.Any(family => family.DefinesModel && family.IsSeparated))
            return false;
        for (double size = 1e3; size <= 1e9; size *= 1e3)
        {
            if (lp.TrySolveInBox(size) && Enforce(node, depth) > 0)
                return true;
        }
        return false;
    }

    public bool DefiningRowsHoldAt(double[] point)
    {
        candidates.Clear();
        foreach (var family in search.Families)
        {
            if (family.DefinesModel)
                Separate(family, point, Tolerances.Feasibility, null, 0);
        }
        return candidates.Count == 0;
    }

    private void Separate(Family family, double[] point, double minViolation, LpView? source, int depth)
    {
        using var section = profiler.EnterSeparator(family.Index);
        int found = context.Run(plugins.Separators[family.Index], family, point, minViolation, source, depth);
        if (source is not null)
            family.CountCall(found);
    }

    private int AddTaken()
    {
        int added = 0;
        foreach (int candidate in candidates.Taken)
            added += lp.Rows.Add(search.Pool.Intern(candidates, candidate)) ? 1 : 0;
        return added;
    }
}
