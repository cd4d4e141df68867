using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Splitting;
using BranchAndCut.Cuts;
using BranchAndCut.Lp;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// True mixing: on each outlet, amount(t) = q(t)·F(t), and content(t) = q(t)·V(t), with q(t) the blend after the
/// tank has received.
/// Envelope: where a node's bounds confine q(t) to [l, m], the <see cref="ExcessRows"/> hold from t on with P = 0,
/// above θ = m and below θ = l. They reach over the whole run and beyond it, so one range serves all periods
/// until the tank next receives. At l = m they are exact. <see cref="ProductRows"/> add the volumes' bounds.
/// <see cref="BlendSplitter"/> chooses the splits.
/// </summary>
internal sealed class MixingRows(CrudeModel crude) : CrudeFamily(crude, Info), INonlinearSeparator
{
    /// <summary>
    /// A fractional point gets products only where un-mixing gains this share of the most that it gains anywhere, and
    /// more than rounding. Elsewhere they would swell the LP and leave its bound as it is.
    /// </summary>
    private const double GainShare = 0.01,
        LeastGain = 1e-7;

    /// <summary>
    /// Beyond so many columns the integer choices outweigh un-mixing, so splits and their rows wait for an integral
    /// point.
    /// </summary>
    private const int SmallModel = 1000;

    private readonly ExcessRows excess = new(crude.Periods);
    private readonly BlendSplitter splitter = new(crude);
    private ProductRows[]? products;

    public static FamilyInfo Info { get; } =
        new("mixing", FamilyKind.Defining) { Scope = FamilyScope.Stocks, NeedsBlends = true };

    public override bool CanList => false;

    public IReadOnlyList<int> SplitColumns => [.. splitter.Tracks.SelectMany(track => track.BlendColumns.Skip(1))];

    private bool IsSmall => Crude.Model.Columns.Count <= SmallModel;

    public override void Separate(SeparationContext rows)
    {
        if (rows.Lp is not { } lp || !(IsSmall || lp.NeedsEveryRow || IsSplit(lp)))
            return;
        splitter.Read(lp.NodeLower, lp.NodeUpper);
        var sum = rows.NewSum();
        foreach (var track in splitter.Tracks)
            WriteExcesses(rows, sum, track);
        double mostGain = splitter.Weigh(rows.Point),
            leastGain = lp.NeedsEveryRow ? double.NegativeInfinity : Math.Max(LeastGain, GainShare * mostGain);
        products ??= [.. splitter.Tracks.Select(track => new ProductRows(track, splitter, Periods))];
        foreach (var product in products)
            product.Write(rows, lp, leastGain);
    }

    public bool HoldsAt(ReadOnlySpan<double> point) => splitter.IsMixed(point);

    public IEnumerable<(ColumnSplit Split, double Promise)> Offers(NodeContext node) =>
        IsSmall || node.Fractional.IsEmpty ? splitter.Offers(node) : [];

    public ColumnSplit? Split(NodeContext node) => splitter.Split(node);

    private bool IsSplit(LpView lp) =>
        splitter.Tracks.Any(track =>
            track.BlendColumns.Skip(1).Any(blend => lp.NodeLower[blend] > 0 || lp.NodeUpper[blend] < track.Span)
        );

    /// <summary>The rows of a threshold serve until the tank receives, or its range narrows further.</summary>
    private void WriteExcesses(SeparationContext rows, RunningSum sum, QualityTrack track)
    {
        var ranges = splitter.RangesOf(track);
        var (least, most) = (0.0, track.Span);
        for (int t = 1; t <= Periods; t++)
        {
            if (track.Stock.Inflow[t].ValueAt(rows.Point) > 0)
                (least, most) = (0, track.Span);
            if (ranges[t].Most < most)
                excess.Write(rows, sum, track, most = ranges[t].Most, 1, t, null);
            if (ranges[t].Least > least)
                excess.Write(rows, sum, track, least = ranges[t].Least, -1, t, null);
        }
    }
}
