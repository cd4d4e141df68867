using BranchAndCut.Search;

namespace BranchAndCut.Branching;

/// <summary>The product rule, as a geometric mean of two children's gains.</summary>
internal static class BranchScore
{
    /// <summary>
    /// Each gain is raised by these shares of the bound and of the node's gap. That keeps one side's gain visible when
    /// the other side has none.
    /// </summary>
    private const double OfBound = 1e-6,
        OfGap = 0.03;

    public static double Of(NodeContext node, double down, double up)
    {
        double floor = OfNoGain(node);
        return Math.Sqrt((down + floor) * (up + floor));
    }

    public static double Predicted(BranchingContext node, int column) =>
        Of(node, node.PredictedGain(column, up: false), node.PredictedGain(column, up: true));

    public static double OfNoGain(NodeContext node) =>
        OfBound * (Math.Abs(node.Bound) + OfBound)
        + (double.IsFinite(node.Cutoff) ? OfGap * Math.Max(0, node.Cutoff - node.Bound) : 0);
}
