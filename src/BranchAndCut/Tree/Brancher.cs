using BranchAndCut.Branching;
using BranchAndCut.Cuts;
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

    private readonly BranchingContext context = new(worker);

    /// <summary>Splits on the rule's choice. The node's basis must have been noted.</summary>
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
        var next = upFirst ? Dispatch(node, column, up, down) : Dispatch(node, column, down, up);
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

    /// <summary>
    /// Splits a continuous column for the first nonlinear family that asks for it. False if none does.
    /// </summary>
    public bool TrySplitRange(Node node, out Node? next)
    {
        foreach (var family in plugins.Nonlinear)
        {
            if (SplitOf(family) is not var (column, value))
                continue;
            Node Part(double lower, double upper) =>
                new()
                {
                    Parent = node,
                    Depth = node.Depth + 1,
                    Branch = new(column, lower, upper),
                    Bound = node.Bound,
                };
            next = Dispatch(node, column, Part(double.NegativeInfinity, value), Part(value, double.PositiveInfinity));
            return true;
        }
        next = null;
        return false;
    }

    private ColumnSplit? SplitOf(INonlinearSeparator family)
    {
        try
        {
            var split = family.Split(context);
            bool isInside =
                split is not var (column, value)
                || (
                    value > worker.Domain.Lower[column]
                    && value < worker.Domain.Upper[column]
                    && !worker.Search.Space.IsInteger[column]
                );
            return isInside
                ? split
                : throw new InvalidOperationException($"its {split} does not lie inside a continuous column's range");
        }
        catch (Exception error) when (PluginException.Blames(error, worker.Search.ShouldStop))
        {
            throw new PluginException(family, error);
        }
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
