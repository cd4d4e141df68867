using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Splitting;
using BranchAndCut.Cuts;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;
using Interval = (double Least, double Most);

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// McCormick's envelopes of amount = q·volume, with q projected out. Take a stretch of periods in which a node lets a
/// tank receive nothing more. The whole mixture, its contents and its outflows all share one q in [l, m]. By rules 5 and
/// 13, so do the outflows of the tank's rest after the stretch, and what it then keeps. For each such part, of volume X
/// in [a, b] and amount A:
///   l·X ≤ A ≤ m·X,
///   l + (A − l·X)/b ≤ q ≤ l + (A − l·X)/a, and m − (m·X − A)/a ≤ q ≤ m − (m·X − A)/b.
/// Proof: A − l·X = (q − l)·X and m·X − A = (m − q)·X, whose factors are not negative.
/// So each left side is at most each right side. They are exact where a flow runs at its limit.
/// Separation: each part's best left side against the best right side of all, and the reverse.
/// </summary>
internal sealed class ProductRows(QualityTrack track, BlendSplitter splitter, int periods)
{
    /// <summary>A smaller bound on a volume would give coefficients too large to trust.</summary>
    private const double LeastVolume = 1e-3;

    /// <summary>An end nearer to 0 would be a coefficient too small to trust, so the range is widened.</summary>
    private const double LeastEnd = 1e-6;

    private readonly StockTerms stock = track.Stock;

    /// <summary>All that the tank mixes in each period, from period 1.</summary>
    private readonly (Expression Amount, Expression Volume)[] mixtures =
    [
        .. Enumerable
            .Range(1, periods)
            .Select(t => (track.Content[t - 1] + track.Received[t], track.Stock.Level[t - 1] + track.Stock.Inflow[t])),
    ];

    private readonly List<Estimate> lefts = [],
        rights = [];
    private Interval blend;

    /// <summary>Writes the rows of each stretch in which some period's un-mixing gains more than is given.</summary>
    public void Write(SeparationContext rows, LpView lp, double leastGain)
    {
        for (int first = 0, last; first <= periods; first = last + 1)
        {
            for (last = first; last < periods && RangeOf(stock.Inflow[last + 1], lp).Most <= 0; last++) { }
            int end = Math.Min(periods, last + stock.Rest);
            if (!Exceeds(splitter.GainsOf(track)[first..(end + 1)], leastGain))
                continue;
            blend = CommonRange(splitter.RangesOf(track)[first..(last + 1)]);
            NoteParts(rows, lp, first, last, end);
            WritePairs(rows);
        }
    }

    private static bool Exceeds(ReadOnlySpan<double> gains, double least)
    {
        foreach (double gain in gains)
        {
            if (gain > least)
                return true;
        }
        return false;
    }

    /// <summary>Ranges with nothing in common leave the tank empty, and then any range holds.</summary>
    private static Interval CommonRange(ReadOnlySpan<Interval> ranges)
    {
        var (least, most) = ranges[0];
        foreach (var range in ranges)
            (least, most) = (Math.Max(least, range.Least), Math.Min(most, range.Most));
        most = Math.Max(least, most);
        return (least is > 0 and < LeastEnd ? 0 : least, most is > 0 and < LeastEnd ? LeastEnd : most);
    }

    private static Interval RangeOf(Expression volume, LpView lp) => volume.RangeWithin(lp.NodeLower, lp.NodeUpper);

    private static void WritePair(SeparationContext rows, Estimate left, Estimate right)
    {
        if (left.Value <= right.Value)
            return;
        double scale = Math.Min(left.Limit, right.Limit);
        rows.Locally();
        rows.Add(left.Amount, scale / left.Limit).Add(left.Volume, -scale * left.End / left.Limit);
        rows.Add(right.Amount, -scale / right.Limit).Add(right.Volume, scale * right.End / right.Limit);
        rows.AtMost(scale * (right.End - left.End));
    }

    private void NoteParts(SeparationContext rows, LpView lp, int first, int last, int end)
    {
        var levels = splitter.LevelsOf(track);
        lefts.Clear();
        rights.Clear();
        if (first > 0)
        {
            Interval before = levels[first - 1],
                inflow = RangeOf(stock.Inflow[first], lp);
            double least = Math.Max(levels[first].Least, before.Least + inflow.Least);
            Note(rows, mixtures[first - 1], (least, before.Most + inflow.Most));
        }
        var kept = levels[last];
        for (int t = Math.Max(1, first); t <= end; t++)
        {
            if (t <= last)
                Note(rows, (track.Content[t], stock.Level[t]), levels[t], confines: t == last);
            for (int outlet = 0; outlet < stock.Outlets.Count; outlet++)
            {
                var flow = stock.Outlets[outlet].Flow[t];
                var sent = RangeOf(flow, lp);
                Note(rows, (track.Amounts[outlet][t], flow), sent, confines: true);
                if (t > last)
                    kept = (kept.Least - sent.Most, kept.Most - sent.Least);
            }
        }
        // What it keeps is its level in some period.
        if (end > last)
            Note(rows, track.Kept[last], (Math.Max(kept.Least, stock.Min), kept.Most), confines: true);
    }

    /// <summary>Only the parts that make up the others need be confined to the range.</summary>
    private void Note(
        SeparationContext rows,
        (Expression Amount, Expression Volume) part,
        Interval size,
        bool confines = false
    )
    {
        var ((amount, volume), (a, b), (least, most)) = (part, size, blend);
        if (confines && b > 0)
        {
            (least == 0 ? rows : rows.Locally()).Add(amount).Add(volume, -least).AtLeast(0);
            (most == track.Span ? rows : rows.Locally()).Add(amount).Add(volume, -most).AtMost(0);
        }
        // What a tank mixes is then all in it at once.
        if (!stock.SendsWhileReceiving)
            b = Math.Min(b, stock.Max);
        if (b < LeastVolume)
            return;
        var (amountThere, volumeThere) = (amount.ValueAt(rows.Point), volume.ValueAt(rows.Point));
        Estimate From(double end, double limit) =>
            new(end + (amountThere - end * volumeThere) / limit, amount, volume, end, limit);
        bool hasFloor = a >= LeastVolume;
        lefts.Add(hasFloor && From(most, a).Value > From(least, b).Value ? From(most, a) : From(least, b));
        rights.Add(hasFloor && From(least, a).Value < From(most, b).Value ? From(least, a) : From(most, b));
    }

    private void WritePairs(SeparationContext rows)
    {
        if (lefts.Count == 0)
            return;
        Estimate highest = lefts.MaxBy(side => side.Value),
            lowest = rights.MinBy(side => side.Value);
        foreach (var left in lefts)
            WritePair(rows, left, lowest);
        foreach (var right in rights)
        {
            if (right.Value > lowest.Value)
                WritePair(rows, highest, right);
        }
    }

    /// <summary>End + (Amount − End·Volume)/Limit, with its value at the point.</summary>
    private readonly record struct Estimate(
        double Value,
        Expression Amount,
        Expression Volume,
        double End,
        double Limit
    );
}
