using BranchAndCut.Search;

namespace BranchAndCut.Heuristics;

/// <summary>
/// Looks for solutions. It is called at every node that is about to be split, and decides for itself when to work.
/// </summary>
public interface IHeuristic : IPlugin
{
    /// <summary>Works on a node. Whatever it does to the bounds and the LP is undone afterwards.</summary>
    void Run(HeuristicContext node);
}
