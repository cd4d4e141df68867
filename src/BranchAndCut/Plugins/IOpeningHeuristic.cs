using BranchAndCut.Search;

namespace BranchAndCut.Heuristics;

/// <summary>Looks for solutions or a bound before the first LP, by means of its own.</summary>
public interface IOpeningHeuristic : IPlugin
{
    /// <summary>Called once for a search. With several threads it runs beside the root's cut loop.</summary>
    void Open(OpeningContext search);
}

/// <summary>
/// A search from outside its tree, as opening and recurring heuristics see it. Values are those of the minimised
/// objective.
/// </summary>
public abstract class OpeningContext
{
    private protected OpeningContext() { }

    /// <summary>The best solution so far; empty if there is none.</summary>
    public abstract ReadOnlySpan<double> Incumbent { get; }

    /// <summary>Only solutions below this are of use; infinite until there is one.</summary>
    public abstract double Cutoff { get; }

    /// <summary>The bound of the whole search.</summary>
    public abstract double GlobalBound { get; }

    /// <summary>
    /// The tree's own bound, which lies lower where <see cref="RaiseBound"/> has outdone it. It is negative infinity
    /// until the root has branched.
    /// </summary>
    public virtual double TreeBound => GlobalBound;

    /// <summary>Whether to return now: the search stops, is settled, or has nodes for this thread.</summary>
    public abstract bool ShouldStop { get; }

    /// <summary>
    /// Whether another thread works on the root meanwhile. Then the heuristic may go on until <see
    /// cref="ShouldStop"/>.
    /// </summary>
    public abstract bool IsBesideRoot { get; }

    /// <summary>The work of this thread's LPs so far, as pivots times rows. It repeats exactly.</summary>
    public long TreeWork { get; private protected set; }

    /// <summary>The search's seed.</summary>
    public abstract int Seed { get; }

    /// <summary>Offers a solution. It is checked against the whole model. True if it became the incumbent.</summary>
    public abstract bool Submit(ReadOnlySpan<double> solution);

    /// <summary>
    /// States that no solution lies below this value. The search takes it on trust; an audit checks it.
    /// </summary>
    public abstract void RaiseBound(double bound);

    /// <summary>
    /// Adds work on a bound to <see cref="TreeWork"/>, and gives the other recurring heuristics the turns that are then
    /// due. No LP engine may be in the middle of a solve on the calling thread.
    /// </summary>
    public abstract void CountAsTree(long work);
}
