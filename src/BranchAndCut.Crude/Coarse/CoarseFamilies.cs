using BranchAndCut.Cuts;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Coarse;

/// <summary>The rows of a coarse model that wait until they are violated. Every row is tested.</summary>
internal sealed class CoarseRows(List<LazyRows> lazy) : ISeparator
{
    public string Name => "coarse-rules";
    public bool DefinesModel => true;

    public void Separate(SeparationContext rows)
    {
        foreach (var (_, excesses) in lazy)
        {
            int worst = 0;
            for (int i = 1; i < excesses.Length; i++)
            {
                if (rows.IsListing)
                    rows.Add(excesses[i]).AtMost(0);
                else if (excesses[i].ValueAt(rows.Point) > excesses[worst].ValueAt(rows.Point))
                    worst = i;
            }
            rows.Add(excesses[worst]).AtMost(0);
        }
    }
}

/// <summary>
/// For any set of lots, the feed beyond what was there at some time is at most the volume of the runs begun since.
/// <see cref="Runs"/> states that for each tank and span, and <see cref="LateRuns"/> for units and the whole plant.
/// Proof: a run that is under way feeds only what its tank held.
/// Separation: the set is the lots of positive excess.
/// </summary>
internal sealed class LotStockRows(List<StockLimit> limits) : ISeparator
{
    public string Name => "lot-stock";
    public bool DefinesModel => true;
    public bool CanList => false;

    public void Separate(SeparationContext rows)
    {
        foreach (var (excesses, limit) in limits)
        {
            foreach (var excess in excesses)
            {
                if (excess.ValueAt(rows.Point) > 1e-9)
                    rows.Add(excess);
            }
            rows.Add(limit, -1).AtMost(0);
        }
    }
}

/// <summary>
/// Where a node has narrowed the share that a fill feeds to [l, m]: l·mixed ≤ fed ≤ m·mixed for each lot.
/// Proof: the tank mixes, so it feeds the same share of every lot.
/// Splitting: the fill whose lots lie furthest from its share, at that share.
/// </summary>
internal sealed class FillMixingRows(List<MixedFill> fills) : INonlinearSeparator
{
    /// <summary>The volume that may be un-mixed. Any tolerance leaves a relaxation.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>A split leaves each child at least this share of the range.</summary>
    private const double LeastShare = 0.2;

    public string Name => "fill-mixing";

    public IReadOnlyList<int> SplitColumns => fills.ConvertAll(fill => fill.ShareColumn);

    public void Separate(SeparationContext rows)
    {
        foreach (var (column, fed, mixed) in rows.Lp is null ? [] : fills)
        {
            double lower = rows.Lp!.NodeLower[column],
                upper = rows.Lp.NodeUpper[column];
            for (int lot = 0; lot < fed.Length; lot++)
            {
                if (lower > 0)
                    rows.Locally().Add(fed[lot]).Add(mixed[lot], -lower).AtLeast(0);
                if (upper < rows.Model.Columns[column].Upper)
                    rows.Locally().Add(fed[lot]).Add(mixed[lot], -upper).AtMost(0);
            }
        }
    }

    public bool HoldsAt(ReadOnlySpan<double> point)
    {
        foreach (var fill in fills)
        {
            if (Unmixing(fill, point).Error > Tolerance)
                return false;
        }
        return true;
    }

    public ColumnSplit? Split(NodeContext node)
    {
        (double Error, ColumnSplit? Split) worst = (0, null);
        foreach (var fill in fills)
        {
            var (error, share) = Unmixing(fill, node.Point);
            double lower = node.Lower[fill.ShareColumn],
                upper = node.Upper[fill.ShareColumn],
                margin = LeastShare * (upper - lower);
            if (error > worst.Error && margin > 1e-8)
                worst = (error, new(fill.ShareColumn, Math.Clamp(share, lower + margin, upper - margin)));
        }
        return worst.Split;
    }

    private static (double Error, double Share) Unmixing(MixedFill fill, ReadOnlySpan<double> point)
    {
        double fed = 0,
            mixed = 0,
            error = 0;
        for (int lot = 0; lot < fill.Fed.Length; lot++)
            (fed, mixed) = (fed + fill.Fed[lot].ValueAt(point), mixed + fill.Mixed[lot].ValueAt(point));
        double share = mixed > 0 ? fed / mixed : 0;
        for (int lot = 0; lot < fill.Fed.Length; lot++)
            error += Math.Abs(fill.Fed[lot].ValueAt(point) - share * fill.Mixed[lot].ValueAt(point));
        return (error, share);
    }
}
