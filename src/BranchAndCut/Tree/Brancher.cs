using BranchAndCut.Branching;
using BranchAndCut.Hosting;
using BranchAndCut.Lp;
using BranchAndCut.Plugins;
using BranchAndCut.Search;
using BranchAndCut.Settings;

namespace BranchAndCut.Tree;

/// <summary>Splits a node, queues the children, and picks the one to plunge into.</summary>
internal sealed class Brancher(Worker worker, PluginSet plugins)
{
    /// <summary>Times a big M, even this much of a fraction can break a row.</summary>
    private const double LeastFraction = 1e-11;

    /// <summary>A range's gain counts for less than an integer column's, as a range is never done with.</summary>
    private const double SplitWeight = 0.5;

    private const int VainSplits = 4;

    private readonly BranchingContext context = new(worker);
    private readonly RangeSplitter ranges = new(worker, plugins.Nonlinear);
    private readonly bool splitsEarly = worker.Search.Settings.Uses(Techniques.EarlySplits);

    /// <summary>Splits on the rule's choice, or a range that promises more. The basis must have been noted.</summary>
    public Node? Branch(Node node, bool lpHasMoved)
    {
        if (lpHasMoved)
            worker.Lp.Rows.ReturnToNotedBasis();
        context.Reset();
        int column;
        try
        {
            column = plugins.Branching.Select(context);
            if (!worker.Fractional.Contains(column))
                throw new InvalidOperationException($"it chose column {column}, which is not fractional");
        }
        catch (Exception error) when (PluginException.Blames(error, worker.Search.ShouldStop))
        {
            throw new PluginException(plugins.Branching, error);
        }
        var next = BetterSplit(node, column) is { } split ? Split(node, split) : BranchOn(node, column);
        if (next is not null && context.HasMovedLp)
            worker.Lp.Rows.ReturnToNotedBasis();
        return next;
    }

    /// <summary>
    /// Splits a node whose LP gave no usable fractional point, on any integer column that still has a choice.
    /// False if there is none.
    /// </summary>
    public bool TryBranchBlindly(Node node, out Node? next)
    {
        var space = worker.Search.Space;
        var domain = worker.Domain;
        int best = -1;
        (double Fraction, int Priority) bestKey = (-1, 0);
        foreach (int column in space.Integers)
        {
            if (
                domain.Lower[column] == domain.Upper[column]
                || double.IsInfinity(domain.Upper[column] - domain.Lower[column]) && !HasFraction(column)
            )
                continue;
            (double, int) key = (HasFraction(column) ? Fraction(column) : 0, space.Model.Columns[column].Priority);
            if (key.CompareTo(bestKey) > 0)
            {
                best = column;
                bestKey = key;
            }
        }
        next = null;
        if (best < 0)
            return false;
        double split =
            Math.Clamp(
                Math.Floor(worker.Point[best] + (HasFraction(best) ? 0 : 0.5)),
                domain.Lower[best],
                domain.Upper[best] - 1
            ) + 0.5;
        Node? down = Child(node, best, split, up: false, 0, node.Bound),
            up = Child(node, best, split, up: true, 0, node.Bound);
        next = worker.Point[best] > split ? Dispatch(node, best, up, down) : Dispatch(node, best, down, up);
        return true;
    }

    /// <summary>Splits a continuous column for a nonlinear family. False if none asks for it.</summary>
    public bool TrySplitRange(Node node, out Node? next)
    {
        var split = ranges.Needed();
        next = split is null ? null : Split(node, split.Value);
        return split is not null;
    }

    private Node? BranchOn(Node node, int column)
    {
        double value = worker.Point[column];
        var down = Child(
            node,
            column,
            value,
            up: false,
            context.Distance(column, up: false),
            context.ProvedBound(column, up: false)
        );
        var up = Child(
            node,
            column,
            value,
            up: true,
            context.Distance(column, up: true),
            context.ProvedBound(column, up: true)
        );
        bool upFirst = context.PredictedGain(column, up: true) <= context.PredictedGain(column, up: false);
        return upFirst ? Dispatch(node, column, up, down) : Dispatch(node, column, down, up);
    }

    /// <summary>An offer that beats the integer column, unless a probe has closed one of its children.</summary>
    private RangeSplit? BetterSplit(Node node, int column)
    {
        if (
            !splitsEarly
            || IsSplitInVain(node)
            || Math.Max(context.ProvedBound(column, up: false), context.ProvedBound(column, up: true))
                >= worker.Incumbent.GoodEnough
            || ranges.BestOffer() is not { } offer
        )
            return null;
        double floor = BranchScore.OfNoGain(context);
        return SplitWeight * (offer.Score - floor) > BranchScore.Predicted(context, column) - floor ? offer : null;
    }

    /// <summary>Whether the last few branches all split ranges, for no gain. That could go on for ever.</summary>
    private bool IsSplitInVain(Node node)
    {
        var before = node;
        for (int splits = 0; splits < VainSplits; splits++, before = before.Parent)
        {
            if (before.Parent is null || worker.Search.Space.IsInteger[before.Branch.Column])
                return false;
        }
        return node.LpValue - before.LpValue <= BranchScore.OfNoGain(context);
    }

    private Node? Split(Node node, RangeSplit split)
    {
        var (column, value) = split.At;
        Node Part(double lower, double upper) =>
            new()
            {
                Parent = node,
                Depth = node.Depth + 1,
                Branch = new(column, lower, upper),
                Distance = split.Promise,
                Bound = node.Bound,
            };
        return Dispatch(node, column, Part(double.NegativeInfinity, value), Part(value, double.PositiveInfinity));
    }

    private double Fraction(int column) => Math.Abs(worker.Point[column] - Math.Round(worker.Point[column]));

    private bool HasFraction(int column) => Fraction(column) > LeastFraction;

    /// <summary>Null if the child's bound closes it at once.</summary>
    private Node? Child(Node parent, int column, double value, bool up, double distance, double provedBound)
    {
        var search = worker.Search;
        var branch = BoundChange.Branch(column, value, up);
        double bound = Math.Max(parent.Bound, search.Objective.RoundUp(provedBound));
        if (bound < search.Incumbent.GoodEnough)
            return new Node
            {
                Parent = parent,
                Depth = parent.Depth + 1,
                Branch = branch,
                Distance = distance,
                Bound = bound,
            };
        if (worker.HoldsKnownSolution && search.Audit!.Takes(branch))
            search.Audit.CheckPruning(bound, "strong branching", worker.NodeNumber);
        worker.Close(bound);
        return null;
    }

    private Node? Dispatch(Node parent, int column, Node? first, Node? second)
    {
        var search = worker.Search;
        worker.Trace("branched", parent.Bound, detail: search.Space.Model.Columns[column].Name);
        if (first is null)
        {
            first = second;
            second = null;
        }
        if (first is null)
            return null;
        try
        {
            bool plunge =
                search.Queue.IsDepthFirst
                || plugins.NodeSelector.ShouldPlunge(first.Bound, search.Queue.Bound, search.Incumbent.Cutoff);
            var basis =
                (plunge && second is null) || !search.Settings.Uses(Techniques.ParentBasis)
                    ? null
                    : worker.Lp.Rows.StoreNotedBasis();
            if (second is not null)
                Enqueue(second, basis);
            if (plunge)
                return first;
            Enqueue(first, basis);
            return null;
        }
        catch (Exception error) when (PluginException.Blames(error, search.ShouldStop))
        {
            throw new PluginException(plugins.NodeSelector, error);
        }
    }

    private void Enqueue(Node child, StoredBasis? basis)
    {
        child.Basis = basis;
        worker.Search.Queue.Add(child, plugins.NodeSelector.Key(child.Bound, child.Depth));
    }
}
