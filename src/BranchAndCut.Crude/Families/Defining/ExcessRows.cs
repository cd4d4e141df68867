using BranchAndCut.Crude.Formulations;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// The inequality behind both families of true mixing. Fix a threshold θ, and call amount − θ·volume the excess.
/// From a period a on, for any set S of outflows up to a period t + rest:
///   Σ_S excess(outflow) + excess(kept(t)) ≤ P + Σ_inflows up to t excess⁺(inflow),
/// where P is at least the positive excess that the tank had at a. What is kept may be left out too.
/// Proof: a tank's outflows and its content share one blend, so their excesses have one sign. So in each period
/// their positive parts add up to the positive part of the mixture's, which is at most that of the last content
/// plus those of the inflows. Add this up over the periods to t. By rules 5 and 13, the content then splits into
/// the outflows of the next <see cref="StockTerms.Rest"/> periods and what is kept, all of one blend again.
/// An inflow of unknown value between l and m has excess⁺ ≤ (amount − l·flow)·(m − θ)/(m − l), the chord of that
/// convex function. All this holds with the signs turned as well.
/// Separation: S is the outflows of positive excess, and one pass finds the most violated t.
/// </summary>
internal sealed class ExcessRows(int periods)
{
    /// <summary>An excess below this is the LP's noise.</summary>
    private const double Noise = 1e-9;

    /// <summary>
    /// Writes the rows of one threshold from period <paramref name="first"/> on. A sign of 1 limits the values above
    /// the threshold, and −1 those below. An opening excess is that of period 0. With none, the blend in the first
    /// period is known to keep the threshold, and the rows are local.
    /// </summary>
    public void Write(
        SeparationContext rows,
        RunningSum sum,
        QualityTrack track,
        double threshold,
        int sign,
        int first,
        double? openingExcess
    )
    {
        var point = rows.Point;
        var stock = track.Stock;
        sum.Clear();
        sum.Add(-openingExcess ?? 0);
        bool isFirstRun = sum.Value >= -Noise;
        double worst = Noise;
        for (int t = first, sent = Math.Max(0, first - 1); t <= periods; t++)
        {
            if (t > first)
                SubtractInflows(sum, track, threshold, sign, t);
            isFirstRun &= sum.Value >= -Noise;
            // No tankful can make up for this much.
            if (sum.Value < -track.Span * stock.Max)
                return;

            while (sent < Math.Min(periods, t + stock.Rest))
                AddOutflows(sum, track, threshold, sign, ++sent, point);
            var (amount, volume) = track.Kept[t];
            double held = sign * (amount.ValueAt(point) - threshold * volume.ValueAt(point)),
                violation = sum.Value + Math.Max(0, held);
            // Until the tank receives, every period has a row of its own. After that only a worse one is written.
            if (violation <= worst * (isFirstRun ? 1 : 2) + Noise)
                continue;
            worst = violation;
            if (openingExcess is null)
                rows.Locally();
            if (held > 0)
                rows.Add(amount, sign).Add(volume, -sign * threshold);
            rows.AddSum(sum).AtMost(0);
        }
    }

    private static void AddOutflows(
        RunningSum sum,
        QualityTrack track,
        double threshold,
        int sign,
        int t,
        ReadOnlySpan<double> point
    )
    {
        for (int outlet = 0; outlet < track.Amounts.Count; outlet++)
        {
            var (amount, flow) = (track.Amounts[outlet][t], track.Stock.Outlets[outlet].Flow[t]);
            if (sign * (amount.ValueAt(point) - threshold * flow.ValueAt(point)) <= Noise)
                continue;
            sum.Add(amount, sign);
            sum.Add(flow, -sign * threshold);
        }
    }

    private static void SubtractInflows(RunningSum sum, QualityTrack track, double threshold, int sign, int t)
    {
        for (int i = 0; i < track.Inlets.Count; i++)
        {
            var inlet = track.Inlets[i];
            var (far, near) = sign > 0 ? (inlet.Most, inlet.Least) : (inlet.Least, inlet.Most);
            if (inlet.Flow[t].Terms.IsEmpty || sign * (far - threshold) <= 0)
                continue;
            bool isAllBeyond = sign * (near - threshold) >= 0;
            double slope = isAllBeyond ? 1 : (far - threshold) / (far - near);
            sum.Add(inlet.Amount[t], -sign * slope);
            sum.Add(inlet.Flow[t], sign * slope * (isAllBeyond ? threshold : near));
        }
    }
}
