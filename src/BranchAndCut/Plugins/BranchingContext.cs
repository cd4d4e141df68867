using BranchAndCut.Lp;
using BranchAndCut.Plugins;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Branching;

/// <summary>A node that is about to be split, with pseudocosts and strong branching.</summary>
public sealed class BranchingContext : NodeContext
{
    private readonly List<(int Column, bool Up, double Bound)> proved = [];

    internal BranchingContext(INodeHost host)
        : base(host) { }

    /// <summary>
    /// The LP work of this worker's strong branching, in the unit of <see cref="NodeContext.TreeWork"/>.
    /// </summary>
    public long ProbeWork { get; private set; }

    /// <summary>Whether the LP has left the node's basis.</summary>
    internal bool HasMovedLp { get; private set; }

    /// <summary>The rise of the bound that past branchings predict for one child.</summary>
    public double PredictedGain(int column, bool up) => Host.Pseudocosts.Mean(column, up) * Distance(column, up);

    /// <summary>How many observations stand behind <see cref="PredictedGain"/>.</summary>
    public int Observations(int column, bool up) => Host.Pseudocosts.Count(column, up);

    /// <summary>
    /// Solves one child's LP for at most so many pivots. Returns the rise of the bound, or infinity if the child can be
    /// dropped.
    /// </summary>
    public double Probe(int column, bool up, int iterationLimit)
    {
        var domain = Host.Domain;
        var lp = Host.Lp;
        int mark = domain.Mark;
        long before = Host.Profiler.Work;
        double bound = double.PositiveInfinity,
            gain = double.PositiveInfinity;
        if (domain.Apply(BoundChange.Branch(column, Point[column], up)) && Host.Propagate())
        {
            if (HasMovedLp)
                lp.Rows.ReturnToNotedBasis();
            HasMovedLp = true;
            lp.SetBounds(domain);
            var outcome = lp.Solve(Phase.StrongBranchingLp, Cutoff, Math.Clamp(iterationLimit, 1, int.MaxValue - 1));
            bound = lp.Bound;
            if (outcome != LpOutcome.Excluded)
                gain = lp.Estimate > Bound ? lp.Estimate - Bound : 0;
            if (outcome is LpOutcome.Optimal or LpOutcome.IterationLimit or LpOutcome.Excluded)
                Host.Pseudocosts.Record(column, up, Math.Min(lp.Estimate, Cutoff) - Bound, Distance(column, up));
            if (outcome == LpOutcome.Optimal)
                Host.OfferIfIntegral(lp.Point);
        }
        domain.Undo(mark);
        proved.Add((column, up, bound));
        ProbeWork += Host.Profiler.Work - before;
        return gain;
    }

    internal void Reset()
    {
        proved.Clear();
        HasMovedLp = false;
    }

    /// <summary>The best bound that a probe has proved for a child.</summary>
    internal double ProvedBound(int column, bool up)
    {
        double best = double.NegativeInfinity;
        foreach (var probe in proved)
        {
            if (probe.Column == column && probe.Up == up)
                best = Math.Max(best, probe.Bound);
        }
        return best;
    }

    internal double Distance(int column, bool up) =>
        up ? Math.Ceiling(Point[column]) - Point[column] : Point[column] - Math.Floor(Point[column]);
}
