using BranchAndCut.Presolve;

namespace BranchAndCut.Tree;

/// <summary>
/// Watches for paths that branch on one integer column again and again, as they may never end.
/// </summary>
internal sealed class Strays
{
    /// <summary>
    /// The branches on one column after which a path has strayed: early if a better basis can be tried.
    /// </summary>
    private const int BeforeRebasing = 30,
        BeforeGivingUp = 1000;

    private const int MaxLeftOpen = 20;

    private int count;

    /// <summary>Whether the search will be run again on a <see cref="RebasedModel"/>.</summary>
    public bool CanRebase { get; set; }

    /// <summary>The column of the last path that strayed.</summary>
    public int? Column { get; private set; }

    public bool EndTheSearch => count >= (CanRebase ? 1 : MaxLeftOpen);

    /// <summary>
    /// Whether a node is to be left open. Without a better basis, a finite range is searched to its end.
    /// </summary>
    public bool Catch(Node node, SearchSpace space, Domain domain)
    {
        int column = node.Branch.Column,
            limit = CanRebase ? BeforeRebasing : BeforeGivingUp;
        if (node.Depth < limit || !space.IsInteger[column])
            return false;
        if (!CanRebase && double.IsFinite(domain.Upper[column] - domain.Lower[column]))
            return false;
        for (var step = node; step.Parent is not null; step = step.Parent)
            limit -= step.Branch.Column == column ? 1 : 0;
        if (limit > 0)
            return false;
        Column = column;
        Interlocked.Increment(ref count);
        return true;
    }
}
