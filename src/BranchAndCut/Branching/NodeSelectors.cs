using BranchAndCut.Search;

namespace BranchAndCut.Branching;

/// <summary>Takes the lowest bound. It may plunge while the child lies in the lower part of the gap.</summary>
internal sealed class BestBound(bool plunges) : INodeSelector
{
    public string Name => plunges ? "plunge" : "best-bound";

    public double Key(double bound, int depth) => bound;

    public bool ShouldPlunge(double childBound, double globalBound, double cutoff) =>
        plunges && !(childBound > globalBound + 0.5 * (cutoff - globalBound));
}

/// <summary>Takes the deepest node, which keeps the queue short.</summary>
internal sealed class DepthFirst : INodeSelector
{
    public string Name => "depth-first";

    public double Key(double bound, int depth) => -depth;

    public bool ShouldPlunge(double childBound, double globalBound, double cutoff) => true;
}
