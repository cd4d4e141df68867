using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// True mixing: on each outlet, amount(t) = q(t)·F(t), and content(t) = q(t)·V(t), with q(t) the blend after the
/// tank has received.
/// Envelope: where a node has narrowed q(t) to [l, m], the <see cref="ExcessRows"/> hold from t on with P = 0,
/// above θ = m and below θ = l. They reach over the whole run and beyond it, so one range serves all periods
/// until the tank next receives. At l = m they are exact. <see cref="ProductRows"/> add the volumes' bounds.
/// Splitting: at the period that un-mixes most, go back to the first in which that blend was sent, and split its
/// range near the blend's value. Both children then forbid sending above that value while keeping below it.
/// </summary>
internal sealed class MixingRows(CrudeModel crude) : CrudeFamily(crude, Info), INonlinearSeparator
{
    /// <summary>An amount may be off by this much, and a flow below it is none.</summary>
    private const double Tolerance = 2e-6;

    /// <summary>
    /// A split lies this share of the way from the blend to the middle, so that both children narrow. No range narrower
    /// than the second figure is split.
    /// </summary>
    private const double ToMiddle = 0.3,
        LeastRange = 1e-7;

    private readonly ExcessRows excess = new(crude.Periods);
    private readonly ProductRows?[] products = new ProductRows?[crude.Tracks.Count];

    public static FamilyInfo Info { get; } =
        new("mixing", FamilyKind.Defining) { Scope = FamilyScope.Stocks, NeedsBlends = true };

    public override bool CanList => false;

    public IReadOnlyList<int> SplitColumns => [.. Crude.Tracks.SelectMany(track => track.BlendColumns.Skip(1))];

    public override void Separate(SeparationContext rows)
    {
        if (rows.Lp is not { } lp)
            return;
        var sum = rows.NewSum();
        bool isSplit = false;
        foreach (var track in Crude.Tracks)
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

        // Before any split they gain little, and would only weigh down the LP.
        for (int k = 0; k < products.Length && isSplit; k++)
            (products[k] ??= new(Crude.Tracks[k], Periods)).Write(rows, lp);
    }

    public bool HoldsAt(ReadOnlySpan<double> point)
    {
        foreach (var track in Crude.Tracks)
        {
            for (int t = 1; t <= Periods; t++)
            {
                if (Unmixing(track, t, point).Error > Tolerance)
                    return false;
            }
        }
        return true;
    }

    public ColumnSplit? Split(NodeContext node)
    {
        ColumnSplit? best = null;
        double worst = 0;
        foreach (var track in Crude.Tracks)
        {
            for (int t = 1, firstSent = 0; t <= Periods; t++)
            {
                if (track.Stock.Inflow[t].ValueAt(node.Point) > LeastRange)
                    firstSent = 0;
                if (firstSent == 0 && track.Stock.Outflow[t].ValueAt(node.Point) > 0)
                    firstSent = t;
                var (error, blend) = Unmixing(track, t, node.Point);
                if (error <= Math.Max(worst, Tolerance / 10) || firstSent == 0)
                    continue;
                int column = track.BlendColumns[firstSent];
                double lower = node.Lower[column],
                    upper = node.Upper[column];
                if (upper - lower < LeastRange)
                    continue;
                worst = error;
                best = new ColumnSplit(
                    column,
                    double.Lerp(Math.Clamp(blend, lower, upper), (lower + upper) / 2, ToMiddle)
                );
            }
        }
        return best;
    }

    /// <summary>The blend in a period, and how far the amounts sent lie from it.</summary>
    private static (double Error, double Blend) Unmixing(QualityTrack track, int t, ReadOnlySpan<double> point)
    {
        var outlets = track.Stock.Outlets;
        double volume = track.Stock.Level[t].ValueAt(point) + track.Stock.Outflow[t].ValueAt(point),
            amount = track.Content[t].ValueAt(point),
            error = 0;
        for (int outlet = 0; outlet < outlets.Count; outlet++)
            amount += track.Amounts[outlet][t].ValueAt(point);
        double blend = volume > 0 ? Math.Clamp(amount / volume, 0, track.Span) : 0;
        for (int outlet = 0; outlet < outlets.Count; outlet++)
            error += Math.Abs(track.Amounts[outlet][t].ValueAt(point) - blend * outlets[outlet].Flow[t].ValueAt(point));
        return (error, blend);
    }
}
