using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Splitting;
using BranchAndCut.Cuts;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// True mixing: on each outlet, amount(t) = q(t)·F(t), and content(t) = q(t)·V(t), with q(t) the blend after the
/// tank has received.
/// Envelope: where a node has narrowed q(t) to [l, m], the <see cref="ExcessRows"/> hold from t on with P = 0,
/// above θ = m and below θ = l. They reach over the whole run and beyond it, so one range serves all periods
/// until the tank next receives. At l = m they are exact. <see cref="ProductRows"/> add the volumes' bounds.
/// <see cref="BlendSplitter"/> chooses the splits.
/// </summary>
internal sealed class MixingRows(CrudeModel crude) : CrudeFamily(crude, Info), INonlinearSeparator
{
    /// <summary>Beyond so many columns, the products gain too little before a split to be worth their rows.</summary>
    private const int SmallModel = 1000;

    private readonly ExcessRows excess = new(crude.Periods);
    private readonly BlendSplitter splitter = new(crude);
    private ProductRows[]? products;

    public static FamilyInfo Info { get; } =
        new("mixing", FamilyKind.Defining) { Scope = FamilyScope.Stocks, NeedsBlends = true };

    public override bool CanList => false;

    public IReadOnlyList<int> SplitColumns => [.. splitter.Tracks.SelectMany(track => track.BlendColumns.Skip(1))];

    public override void Separate(SeparationContext rows)
    {
        if (rows.Lp is not { } lp)
            return;
        var sum = rows.NewSum();
        var tracks = splitter.Tracks;
        bool isSplit = false;
        foreach (var track in tracks)
        {
            for (int t = 1; t <= Periods; t++)
            {
                double lower = lp.NodeLower[track.BlendColumns[t]],
                    upper = lp.NodeUpper[track.BlendColumns[t]];
                isSplit |= lower > 0 || upper < track.Span;
                if (upper < track.Span)
                    excess.Write(rows, sum, track, upper, 1, t, null);
                if (lower > 0)
                    excess.Write(rows, sum, track, lower, -1, t, null);
            }
        }

        if (!isSplit && Crude.Model.Columns.Count > SmallModel)
            return;
        splitter.Read(lp.NodeLower, lp.NodeUpper);
        products ??= [.. tracks.Select(track => new ProductRows(track, Periods))];
        for (int k = 0; k < tracks.Count; k++)
            products[k].Write(rows, lp, splitter.RangesOf(tracks[k]));
    }

    public bool HoldsAt(ReadOnlySpan<double> point) => splitter.IsMixed(point);

    public ColumnSplit? Split(NodeContext node) => splitter.Split(node);
}
