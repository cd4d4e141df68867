using BranchAndCut.Crude.Formulations;
using BranchAndCut.Cuts;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// McCormick's envelopes of amount = q·volume, with q projected out. Over periods in which a node lets a tank receive
/// nothing more, its content, its outflows and the whole mixture all share one q in [l, m]. For a volume X in [a, b]
/// with the amount A:
///   l + (A − l·X)/b ≤ q ≤ l + (A − l·X)/a, and m − (m·X − A)/a ≤ q ≤ m − (m·X − A)/b.
/// Proof: A − l·X = (q − l)·X and m·X − A = (m − q)·X, whose factors are not negative.
/// So each left side is at most each right side. They are exact where a flow runs at its limit.
/// Separation: the largest left side against the smallest right side.
/// </summary>
internal sealed class ProductRows(QualityTrack track, int periods)
{
    /// <summary>A smaller bound on a volume would give coefficients too large to trust.</summary>
    private const double LeastVolume = 1e-3;

    /// <summary>All that the tank mixes in each period, from period 1.</summary>
    private readonly (Expression Amount, Expression Volume)[] mixtures =
    [
        .. Enumerable
            .Range(1, periods)
            .Select(t => (track.Content[t - 1] + track.Received[t], track.Stock.Level[t - 1] + track.Stock.Inflow[t])),
    ];

    private Estimate lowest,
        highest;
    private double least,
        most;

    public void Write(SeparationContext rows, LpView lp, ReadOnlySpan<(double Least, double Most)> ranges)
    {
        var stock = track.Stock;
        for (int first = 1, last; first <= periods; first = last + 1)
        {
            for (last = first; last < periods && RangeOf(stock.Inflow[last + 1], lp).Most <= 0; last++) { }
            (least, most) = (0, track.Span);
            for (int t = first; t <= last; t++)
                (least, most) = (Math.Max(least, ranges[t].Least), Math.Min(most, ranges[t].Most));
            (lowest, highest) = (new(double.NegativeInfinity), new(double.PositiveInfinity));
            Note(rows, lp, mixtures[first - 1].Amount, mixtures[first - 1].Volume);
            for (int t = first; t <= last; t++)
            {
                Note(rows, lp, track.Content[t], stock.Level[t]);
                for (int outlet = 0; outlet < stock.Outlets.Count; outlet++)
                    Note(rows, lp, track.Amounts[outlet][t], stock.Outlets[outlet].Flow[t]);
            }
            if (lowest.Value <= highest.Value)
                continue;
            double scale = Math.Min(lowest.Limit, highest.Limit);
            Add(rows.Locally(), lowest, scale);
            Add(rows, highest, -scale);
            rows.AtMost(scale * (highest.End - lowest.End));
        }
    }

    private static void Add(SeparationContext rows, Estimate side, double scale) =>
        rows.Add(side.Amount, scale / side.Limit).Add(side.Volume, -scale * side.End / side.Limit);

    private static (double Least, double Most) RangeOf(Expression volume, LpView lp) =>
        volume.RangeWithin(lp.NodeLower, lp.NodeUpper);

    private void Note(SeparationContext rows, LpView lp, Expression amount, Expression volume)
    {
        var (a, b) = RangeOf(volume, lp);
        // What a tank mixes is then all in it at once.
        if (!track.Stock.SendsWhileReceiving)
            b = Math.Min(b, track.Stock.Max);
        var (amountThere, volumeThere) = (amount.ValueAt(rows.Point), volume.ValueAt(rows.Point));
        void Offer(double end, double limit, bool isLower)
        {
            var side = new Estimate(end + (amountThere - end * volumeThere) / limit, amount, volume, end, limit);
            if (limit >= LeastVolume && isLower && side.Value > lowest.Value)
                lowest = side;
            else if (limit >= LeastVolume && !isLower && side.Value < highest.Value)
                highest = side;
        }
        Offer(least, b, isLower: true);
        Offer(most, a, isLower: true);
        Offer(least, a, isLower: false);
        Offer(most, b, isLower: false);
    }

    /// <summary>End + (Amount − End·Volume)/Limit, with its value at the point.</summary>
    private readonly record struct Estimate(
        double Value,
        Expression Amount = default,
        Expression Volume = default,
        double End = 0,
        double Limit = 1
    );
}
