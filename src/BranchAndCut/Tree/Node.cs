using BranchAndCut.Lp;
using BranchAndCut.Search;

namespace BranchAndCut.Tree;

/// <summary>A subproblem. Its bounds are the changes along its chain of parents.</summary>
internal sealed class Node
{
    public Node? Parent { get; init; }

    public int Depth { get; init; }

    /// <summary>The branch that made it; unused at the root.</summary>
    public BoundChange Branch { get; init; }

    /// <summary>How far the branch pushed an integer column, or what a split promised; 0 to record nothing.</summary>
    public double Distance { get; init; }

    public double Bound { get; set; } = double.NegativeInfinity;

    /// <summary>The LP value, before any rounding up, from which its children's gains are measured.</summary>
    public double LpValue { get; set; }

    /// <summary>What reduced costs fixed here, for the whole subtree.</summary>
    public BoundChange[] Fixings { get; set; } = [];

    /// <summary>The parent's basis, dropped once the node is taken.</summary>
    public StoredBasis? Basis { get; set; }

    public bool IsQueued { get; set; }

    /// <summary>Those from here up to the root.</summary>
    public IEnumerable<BoundChange> Branches
    {
        get
        {
            for (var step = this; step.Parent is not null; step = step.Parent)
                yield return step.Branch;
        }
    }

    public bool IsWithin(Node subtree)
    {
        var step = this;
        while (step.Parent is not null && step.Depth > subtree.Depth)
            step = step.Parent;
        return step == subtree;
    }
}
