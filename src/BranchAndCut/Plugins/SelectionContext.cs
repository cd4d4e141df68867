using BranchAndCut.Lp;
using BranchAndCut.Plugins;
using BranchAndCut.Search;

namespace BranchAndCut.Cuts;

/// <summary>A node in a round of cuts, as a selection rule sees it.</summary>
public sealed class SelectionContext : NodeContext
{
    internal SelectionContext(INodeHost host, TrialLp trials)
        : base(host) => Trials = trials;

    /// <summary>The node's round, from 0.</summary>
    public int Round { get; internal set; }

    /// <summary>Whether this search is some heuristic's neighbourhood, which numbers its nodes anew.</summary>
    public bool IsInNeighbourhood => Host.IsInNeighbourhood;

    internal TrialLp Trials { get; }
}
