using BranchAndCut.Lp;
using BranchAndCut.Modeling;
using BranchAndCut.Objectives;
using BranchAndCut.Presolve;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Plugins;

/// <summary>What the plug-ins' contexts need of the worker that calls them.</summary>
internal interface INodeHost
{
    Model Model { get; }
    Domain Domain { get; }
    Relaxation Lp { get; }
    Profiler Profiler { get; }
    Incumbent Incumbent { get; }
    Pseudocosts Pseudocosts { get; }
    Random Random { get; }
    double[] Point { get; }
    double PointValue { get; }
    List<int> Fractional { get; }
    int Depth { get; }
    long NodeNumber { get; }
    long TreeWork { get; }
    double GlobalBound { get; }
    bool IsInNeighbourhood { get; }
    bool ShouldStop { get; }

    bool Propagate();

    /// <summary>
    /// Solves the LP under the present bounds with the defining rows, and adopts its point. False if it has none of
    /// use.
    /// </summary>
    bool Resolve();

    /// <summary>True if the point became the incumbent.</summary>
    bool OfferIfIntegral(ReadOnlySpan<double> point);

    bool SolveNeighbourhood(IReadOnlyList<BoundChange> bounds, long nodeLimit);
}
