using BranchAndCut.Plugins;
using BranchAndCut.Search;

namespace BranchAndCut.Heuristics;

/// <summary>
/// A node as a heuristic sees it: it may dive in the node's LP, search a neighbourhood, or offer a solution.
/// </summary>
public sealed class HeuristicContext : NodeContext
{
    internal HeuristicContext(INodeHost host)
        : base(host) { }

    /// <summary>The best solution so far; empty if there is none.</summary>
    public ReadOnlySpan<double> Incumbent => Host.Incumbent.Values;

    /// <summary>How many improving solutions the search has found.</summary>
    public int SolutionCount => Host.Incumbent.Count;

    /// <summary>The bound of the whole search.</summary>
    public double GlobalBound => Host.GlobalBound;

    /// <summary>
    /// The LP work of the heuristic being called, in the unit of <see cref="NodeContext.TreeWork"/>, up to its current
    /// call.
    /// </summary>
    public long OwnWork { get; internal set; }

    /// <summary>Whether this search is itself some heuristic's neighbourhood.</summary>
    public bool IsInNeighbourhood => Host.IsInNeighbourhood;

    /// <summary>The current state of the bounds, for <see cref="Undo"/>.</summary>
    public int Mark => Host.Domain.Mark;

    internal bool HasMovedLp { get; set; }

    /// <summary>
    /// Narrows an integer column and propagates. False if that leaves no solution; then call <see cref="Undo"/>.
    /// </summary>
    public bool Tighten(int column, double lower, double upper) =>
        Host.Domain.Apply(new(column, lower, upper)) && Host.Propagate();

    /// <summary>Takes back all tightening since a <see cref="Mark"/> of the same call.</summary>
    public void Undo(int mark) => Host.Domain.Undo(mark);

    /// <summary>
    /// Solves the LP under the current bounds, with the rows that define the model, and offers its point if that is
    /// integral.
    /// False if nothing better than the cutoff is left, the search wants to stop, or this node's heuristics have taken
    /// more than a second or two and more than all work before them.
    /// </summary>
    public bool Resolve()
    {
        HasMovedLp = true;
        return Host.Resolve();
    }

    /// <summary>Offers a solution. It is checked against the whole model. True if it became the incumbent.</summary>
    public bool Submit(ReadOnlySpan<double> solution)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(solution.Length, Point.Length);
        return Host.OfferIfIntegral(solution);
    }

    /// <summary>
    /// Searches the whole model, not just this node, under extra bounds. True if that improved the incumbent.
    /// </summary>
    public bool SolveNeighbourhood(IReadOnlyList<BoundChange> bounds, long nodeLimit) =>
        Host.SolveNeighbourhood(bounds, nodeLimit);
}
