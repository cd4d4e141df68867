using BranchAndCut.Lp;
using BranchAndCut.Statistics;

namespace BranchAndCut.Tree;

/// <summary>What the root established. Written before any child is queued, and only read after that.</summary>
internal sealed class RootRecord
{
    public double FirstBound { get; set; } = double.NegativeInfinity;

    public double Bound { get; set; } = double.NegativeInfinity;

    public List<RootRound> Rounds { get; } = [];

    public bool IsUnbounded { get; set; }

    public bool IsRelaxationSolved { get; set; }

    /// <summary>The cuts that the root kept, which every worker's LP starts with.</summary>
    public Cut[] Cuts { get; set; } = [];
}
