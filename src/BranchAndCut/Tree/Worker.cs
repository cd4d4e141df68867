using BranchAndCut.Heuristics;
using BranchAndCut.Hosting;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;
using BranchAndCut.Objectives;
using BranchAndCut.Plugins;
using BranchAndCut.Presolve;
using BranchAndCut.Search;
using BranchAndCut.Settings;
using BranchAndCut.Statistics;

namespace BranchAndCut.Tree;

/// <summary>One thread's node loop, on its own LP.</summary>
internal sealed class Worker : INodeHost, IDisposable
{
    /// <summary>
    /// A point that fails its repair is split further, in the hope of a neighbour that passes. After this many such
    /// splits with no better solution, its bound is kept and the node is left.
    /// </summary>
    private const int MaxFruitlessSplits = 1000;

    /// <summary>
    /// A node whose LP cannot be trusted is split blindly. So many of those show that doubles will not settle the
    /// model.
    /// </summary>
    private const int MaxBlindSplits = 5000;

    /// <summary>A second or two of work, in pivots times rows.</summary>
    private const long LeastAllowance = 30_000_000;

    private readonly int index;
    private readonly PluginSet plugins;
    private readonly CutLoop cutLoop;
    private readonly Brancher brancher;
    private readonly ReducedCostFixer fixer;
    private readonly FreeRounder? rounder;
    private readonly HeuristicContext heuristicContext;
    private readonly long[] heuristicWork;
    private readonly double[] savedPoint;
    private readonly bool propagates,
        fixes;
    private bool hasRootCuts;
    private long diveLimit;
    private int blindSplits,
        fruitlessSplits,
        solutionsAtLastSplit;

    public Worker(TreeSearch search, int index, PluginSet plugins, Profiler profiler, Action<long>? worked)
    {
        Worked = worked;
        Search = search;
        this.index = index;
        this.plugins = plugins;
        Profiler = profiler;
        propagates = search.Settings.Uses(Techniques.Propagation);
        fixes = search.Settings.Uses(Techniques.ReducedCostFixing);
        Random = new Random(unchecked(search.Settings.Seed + 7919 * index));
        Domain = new Domain(search.Space);
        Point = new double[Domain.Lower.Length];
        savedPoint = new double[Domain.Lower.Length];
        Lp = new Relaxation(search.Hooks.CreateLp, search.Space, profiler, search.ShouldStop)
        {
            SecondsLeft = search.SecondsLeft,
            Method = search.Settings.LpMethod,
            Worked = worked,
        };
        Cuts = new CutManager(this, plugins);
        Solutions = new SolutionChecker(search, plugins, profiler) { Trace = TraceSolution };
        cutLoop = new CutLoop(this);
        brancher = new Brancher(this, plugins);
        fixer = new ReducedCostFixer(search.Space, Lp, Domain);
        rounder = search.Settings.Uses(Techniques.FreeRounding) ? new FreeRounder(search.Space) : null;
        heuristicContext = new HeuristicContext(this);
        heuristicWork = new long[plugins.Heuristics.Length];
    }

    public TreeSearch Search { get; }

    public Profiler Profiler { get; }

    /// <summary>Is told of the LP's work as it goes.</summary>
    public Action<long>? Worked { get; }

    public Random Random { get; }

    public Domain Domain { get; }

    public Relaxation Lp { get; }

    public CutManager Cuts { get; }

    public SolutionChecker Solutions { get; }

    /// <summary>The node's LP solution, kept while probes overwrite the LP's own.</summary>
    public double[] Point { get; }

    public double PointValue { get; private set; }

    public List<int> Fractional { get; } = [];

    public long NodeNumber { get; private set; }

    public int Depth { get; private set; }

    public long TreeWork { get; private set; }

    public bool HoldsKnownSolution { get; private set; }

    /// <summary>The LP work that a step of doubtful worth may take: as much as all before it.</summary>
    public long Allowance => Math.Max(LeastAllowance, Lp.Work);

    public Model Model => Search.Space.Model;
    public Incumbent Incumbent => Search.Incumbent;
    public Pseudocosts Pseudocosts => Search.Pseudocosts;
    public double GlobalBound => Search.Queue.Bound;
    public bool IsInNeighbourhood => Search.IsNeighbourhood;
    public bool ShouldStop => Search.ShouldStop();

    public bool OfferIfIntegral(ReadOnlySpan<double> point) => Solutions.OfferIfIntegral(point);

    public bool SolveNeighbourhood(IReadOnlyList<BoundChange> bounds, long nodeLimit) =>
        Search.SolveNeighbourhood(this, bounds, nodeLimit);

    public bool Resolve()
    {
        Lp.SetBounds(Domain);
        do
        {
            if (Lp.Work > diveLimit || Lp.Solve(Phase.HeuristicLp, Incumbent.Cutoff) != LpOutcome.Optimal)
                return false;
        } while (Cuts.Enforce(null) > 0);
        AdoptLpPoint();
        Solutions.OfferIfIntegral(Point);
        return true;
    }

    public void Run()
    {
        Node? child = null;
        while (true)
        {
            var node = child;
            if (node is not null)
                Search.Queue.Continue(index, node);
            else
            {
                using var section = Profiler.Enter(Search.Settings.Threads > 1 ? Phase.Waiting : Phase.Rest);
                node = Search.Queue.Take(index, Search.ShouldStop);
                if (node is null)
                    return;
            }
            child = Process(node, plunged: child is not null);
            Search.Reporter?.Report(always: false);
        }
    }

    public void SolveRelaxation(Predicate<Family> chosen) => cutLoop.Relax(chosen);

    public void AdoptLpPoint() => Adopt(Lp.Point, Lp.Estimate);

    public bool Propagate()
    {
        if (!propagates)
            return true;
        using var section = Profiler.Enter(Phase.Propagation);
        return Domain.Propagate();
    }

    /// <summary>
    /// Leaves a part of the tree. Its bound still limits the search's, unless nothing better than the incumbent is in
    /// it.
    /// </summary>
    public void Close(double bound)
    {
        if (bound < Search.Incumbent.Cutoff)
            Search.Queue.Close(bound);
    }

    public void Trace(string kind, double value, int added = 0, string? detail = null)
    {
        if (Search.Reporter is { IsTracing: true } reporter)
            reporter.Trace(
                new(
                    kind,
                    Search.Seconds,
                    NodeNumber,
                    Depth,
                    Search.Objective.Signed(value),
                    Lp.Rows.All.Length,
                    added,
                    Profiler.Pivots,
                    detail
                )
            );
    }

    public void TraceSolution(double value) => Trace("solution", value, detail: Solutions.Source);

    public void Dispose()
    {
        Lp.Dispose();
        Cuts.Dispose();
        foreach (var stay in Lp.Rows.Stays)
            Cuts.Ledger.End(stay);
    }

    /// <summary>Solves a node and returns the child to plunge into.</summary>
    private Node? Process(Node node, bool plunged)
    {
        var basis = node.Basis;
        node.Basis = null;
        if (
            Math.Max(node.Bound, Search.Queue.Floor) >= Search.Incumbent.GoodEnough
            || Search.ShouldStop()
            || Search.NextNodeNumber() is not { } number
        )
        {
            Close(node.Bound);
            return null;
        }
        NodeNumber = number;
        Depth = node.Depth;
        if (!Activate(node, plunged))
            return Leave("pruned", double.PositiveInfinity, Techniques.Propagation);

        if (Search.Strays.Catch(node, Search.Space, Domain))
        {
            if (Search.Strays.EndTheSearch)
                Search.Halt();
            return Leave("unresolved", node.Bound, "LP bound");
        }
        if (!hasRootCuts)
            Array.ForEach(Search.Root.Cuts, Keep);
        hasRootCuts = true;
        Lp.SetBounds(Domain);
        if (!plunged && Lp.Rows.LocalCount > 0)
            Lp.Rows.RemoveLocal(scope => !node.IsWithin((Node)scope));
        if (basis is not null)
            Lp.Rows.Restore(basis, Search.Settings.RowAge);
        else if (!plunged)
            Lp.Rows.RemoveSlack(Search.Settings.RowAge, keepRootCuts: true);

        long before = Profiler.Work;
        var outcome = cutLoop.Run(node);
        TreeWork += Profiler.Work - before;
        Search.CountLpRows(Lp.Rows.All.Length);
        if (node.Parent is null)
        {
            Search.Root.Bound = Math.Max(node.Bound, Search.Queue.Floor);
            Search.Root.Cuts = [.. Lp.Rows.Stays.Select(stay => stay.Cut)];
            Search.Root.IsUnbounded = outcome == LpOutcome.Unbounded;
        }

        if (outcome == LpOutcome.Excluded || node.Bound >= Search.Incumbent.GoodEnough)
            return Leave("pruned", node.Bound, "LP bound");
        if (outcome == LpOutcome.Stopped || Search.Root.IsUnbounded)
            return Leave("unresolved", node.Bound, "LP bound");
        node.LpValue = PointValue;
        Lp.Rows.NoteBasis();
        if (outcome != LpOutcome.Optimal)
            return SplitInDoubt(node);
        if (Fractional.Count == 0)
            return SettleIntegral(node);

        if (fixes)
            node.Fixings = fixer.Fix(Search.Incumbent.Cutoff);
        AuditBounds(Techniques.ReducedCostFixing, usesCutoff: true);
        if (!Propagate())
            return Leave("pruned", double.PositiveInfinity, Techniques.Propagation);
        AuditBounds(Techniques.Propagation, usesCutoff: false);
        bool lpHasMoved = !cutLoop.WasCutShort && RunHeuristics();
        return node.Bound >= Search.Incumbent.GoodEnough
            ? Leave("pruned", node.Bound, "LP bound")
            : brancher.Branch(node, lpHasMoved);
    }

    private void Keep(Cut cut) => Lp.Rows.Add(cut);

    private bool Activate(Node node, bool plunged)
    {
        bool feasible = true;
        if (!plunged)
            Domain.Undo(0);
        for (var step = node; step.Parent is not null && feasible; step = step.Parent)
        {
            feasible = Domain.Apply(step.Branch);
            if (plunged)
                break;
            foreach (var fixing in step.Parent.Fixings)
                feasible &= Domain.Apply(fixing);
        }
        HoldsKnownSolution =
            feasible
            && Search.Audit is { } audit
            && audit.IsInside(Domain.Lower, Domain.Upper)
            && node.Branches.All(audit.Takes);
        if (!feasible || !Propagate())
            return false;
        AuditBounds(Techniques.Propagation, usesCutoff: false);
        return true;
    }

    private void AuditBounds(string source, bool usesCutoff)
    {
        if (!HoldsKnownSolution)
            return;
        Search.Audit!.CheckBounds(Domain.Lower, Domain.Upper, source, NodeNumber, usesCutoff);
        HoldsKnownSolution = Search.Audit.IsInside(Domain.Lower, Domain.Upper);
    }

    private Node? Leave(string kind, double bound, string reason)
    {
        if (HoldsKnownSolution)
            Search.Audit!.CheckPruning(bound, reason, NodeNumber);
        Trace(kind, bound);
        Close(bound);
        return null;
    }

    private Node? SettleIntegral(Node node)
    {
        var verdict = Solutions.Offer(Point);
        // Within rounding, the solution is the node's optimum, and its value is the neater bound.
        bool isExact = node.Bound >= PointValue - Search.Objective.Noise(PointValue);
        if (verdict == Verdict.Solution && (isExact ? PointValue : node.Bound) >= Search.Incumbent.GoodEnough)
            return Leave("integral", isExact ? Math.Max(node.Bound, PointValue) : node.Bound, "LP bound");
        if (node.Bound >= Search.Incumbent.GoodEnough)
            return Leave("pruned", node.Bound, "LP bound");
        if (verdict == Verdict.NeedsRepair && brancher.TrySplitRange(node, out var next))
            return next;
        if (rounder?.TryUndo(Point, Fractional) == true)
            return brancher.Branch(node, lpHasMoved: false);
        if (verdict != Verdict.NeedsRepair)
            return SplitInDoubt(node);
        if (solutionsAtLastSplit != Search.Incumbent.Count)
        {
            solutionsAtLastSplit = Search.Incumbent.Count;
            fruitlessSplits = 0;
        }
        bool hopeless =
            Search.IsNeighbourhood || (Search.Incumbent.Values is not null && ++fruitlessSplits > MaxFruitlessSplits);
        return hopeless ? Leave("unresolved", node.Bound, "LP bound") : SplitOrLeave(node);
    }

    /// <summary>With its integer columns moved to the sides, a leaf's LP has no big M left.</summary>
    private void SolvePresolved(Node node)
    {
        BoundChange[] fixings = Array.ConvertAll(Search.Space.Integers, column => new BoundChange(
            column,
            Domain.Lower[column],
            Domain.Upper[column]
        ));
        if (Search.Space.Narrow(fixings, presolve: true) is not { } leaf)
        {
            node.Bound = double.PositiveInfinity;
            return;
        }
        using var lp = new Relaxation(Search.Hooks.CreateLp, leaf, Profiler, Search.ShouldStop)
        {
            SecondsLeft = Search.SecondsLeft,
            Method = Search.Settings.LpMethod,
        };
        if (lp.Solve(Phase.NodeLp, double.PositiveInfinity) == LpOutcome.Optimal)
            Solutions.OfferIfIntegral(lp.Point);
        node.Bound = Math.Max(node.Bound, lp.Bound);
    }

    private Node? SplitInDoubt(Node node)
    {
        if (++blindSplits <= MaxBlindSplits && brancher.TryBranchBlindly(node, out var next))
            return next;
        if (blindSplits <= MaxBlindSplits)
            SolvePresolved(node);
        Search.IsInDoubt |= node.Bound < Search.Incumbent.GoodEnough;
        return Leave("unresolved", node.Bound, "LP bound");
    }

    /// <summary>A node that cannot be settled is never pruned: it is split, or its bound is kept.</summary>
    private Node? SplitOrLeave(Node node) =>
        brancher.TryBranchBlindly(node, out var next) ? next : Leave("unresolved", node.Bound, "LP bound");

    /// <summary>Returns whether the LP has left the node's basis.</summary>
    private bool RunHeuristics()
    {
        bool lpHasMoved = false;
        diveLimit = Lp.Work + Allowance;
        int mark = Domain.Mark;
        double value = PointValue;
        Point.CopyTo(savedPoint, 0);
        for (int i = 0; i < plugins.Heuristics.Length && !Search.ShouldStop(); i++)
        {
            var heuristic = plugins.Heuristics[i];
            long before = Profiler.Work;
            (heuristicContext.OwnWork, heuristicContext.HasMovedLp, Solutions.Source) = (
                heuristicWork[i],
                false,
                heuristic.Name
            );
            try
            {
                heuristic.Run(heuristicContext);
            }
            catch (Exception error) when (PluginException.Blames(error, Search.ShouldStop))
            {
                throw new PluginException(heuristic, error);
            }
            heuristicWork[i] += Profiler.Work - before;
            Domain.Undo(mark);
            if (heuristicContext.HasMovedLp)
                Adopt(savedPoint, value);
            lpHasMoved |= heuristicContext.HasMovedLp;
        }
        Solutions.Source = "tree";
        return lpHasMoved;
    }

    private void Adopt(double[] point, double value)
    {
        point.CopyTo(Point, 0);
        PointValue = value;
        Fractional.Clear();
        foreach (int column in Search.Space.Integers)
        {
            if (Math.Abs(Point[column] - Math.Round(Point[column])) > Tolerances.Integrality)
                Fractional.Add(column);
        }
        rounder?.Round(Point, Fractional);
    }
}
