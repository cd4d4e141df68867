namespace BranchAndCut.Search;

/// <summary>Decides the order in which nodes are solved. Bounds are those of the minimised objective.</summary>
public interface INodeSelector : IPlugin
{
    /// <summary>
    /// The key of a node that joins the queue. The lowest key is taken first, and the newest among equals.
    /// </summary>
    double Key(double bound, int depth);

    /// <summary>
    /// Whether to solve a child at once, while the LP still holds its parent's basis. The cutoff is infinite until
    /// there is a solution.
    /// </summary>
    bool ShouldPlunge(double childBound, double globalBound, double cutoff);
}
