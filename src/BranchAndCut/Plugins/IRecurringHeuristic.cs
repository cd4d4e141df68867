using BranchAndCut.Search;

namespace BranchAndCut.Heuristics;

/// <summary>A search by means of its own, which takes turns with the tree. Each thread has one.</summary>
public interface IRecurringHeuristic : IPlugin
{
    /// <summary>
    /// Called before the first LP, and again whenever <see cref="OpeningContext.TreeWork"/> has grown by some tenth of
    /// a second's worth, even in the middle of an LP. The tree's thread waits meanwhile, but the call may come on
    /// another. To pass, return at once.
    /// </summary>
    void TakeTurn(OpeningContext search);
}
