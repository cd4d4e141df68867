using System.Runtime.InteropServices;
using BranchAndCut.Modeling;
using BranchAndCut.Plugins;

namespace BranchAndCut.Search;

/// <summary>
/// A solved node, as plug-ins see it. Valid only during the call that received it. Values are those of the minimised
/// objective.
/// </summary>
public abstract class NodeContext
{
    private protected NodeContext(INodeHost host) => Host = host;

    /// <summary>The model being solved.</summary>
    public Model Model => Host.Model;

    /// <summary>The LP solution.</summary>
    public ReadOnlySpan<double> Point => Host.Point;

    /// <summary>The integer columns that are fractional at <see cref="Point"/>.</summary>
    public ReadOnlySpan<int> Fractional => CollectionsMarshal.AsSpan(Host.Fractional);

    /// <summary>The columns' lower bounds here.</summary>
    public ReadOnlySpan<double> Lower => Host.Domain.Lower;

    /// <summary>The columns' upper bounds here.</summary>
    public ReadOnlySpan<double> Upper => Host.Domain.Upper;

    /// <summary>The objective at <see cref="Point"/>.</summary>
    public double Bound => Host.PointValue;

    /// <summary>Only solutions below this are of use; infinite until there is one.</summary>
    public double Cutoff => Host.Incumbent.Cutoff;

    /// <summary>The node's depth; 0 at the root.</summary>
    public int Depth => Host.Depth;

    /// <summary>The node's number, from 1.</summary>
    public long NodeNumber => Host.NodeNumber;

    /// <summary>
    /// This worker's pivots on nodes and cut rounds, plus a fixed charge per solve. Budget by it, not by time, and the
    /// search repeats.
    /// </summary>
    public long TreeWork => Host.TreeWork;

    /// <summary>The worker's seeded generator.</summary>
    public Random Random => Host.Random;

    /// <summary>Whether the search wants to stop. A slow plug-in should poll this and return.</summary>
    public bool ShouldStop => Host.ShouldStop;

    private protected INodeHost Host { get; }
}
