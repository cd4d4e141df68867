using BranchAndCut.Crude.Formulations;
using BranchAndCut.Cuts;
using BranchAndCut.Search;
using Interval = (double Least, double Most);

namespace BranchAndCut.Crude.Splitting;

/// <summary>
/// The spatial branching of true mixing, for one thread: the ranges that a node leaves the blends, and the blend to
/// split where a point un-mixes. It goes back to the first period in which that blend was sent, and splits its range
/// near its value. Both children then forbid sending above that value while keeping below it.
/// </summary>
public sealed class BlendSplitter(CrudeModel crude)
{
    /// <summary>An amount may be off by this much, and a flow below it is none.</summary>
    private const double Tolerance = 2e-6;

    /// <summary>
    /// A split lies this share of the way from the blend to the middle, so that both children narrow. No range narrower
    /// than the second figure is split.
    /// </summary>
    private const double ToMiddle = 0.3,
        LeastRange = 1e-7;

    /// <summary>A smaller gain is rounding.</summary>
    private const double LeastGain = 1e-7;

    private readonly BlendBounds bounds = new(crude);
    private Unmixing[]? properties;

    /// <summary>The model's tracks, and a view of each other property that varies in a tank.</summary>
    public IReadOnlyList<QualityTrack> Tracks => crude.Blends.Followed;

    /// <summary>Finds the ranges under a node's bounds.</summary>
    public void Read(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) => bounds.Read(lower, upper);

    /// <summary>The blend's range by period, in the track's unit, under the bounds last read.</summary>
    public ReadOnlySpan<(double Least, double Most)> RangesOf(QualityTrack track) => bounds.Of(track);

    /// <summary>The split of a node whose point un-mixes; null if no range is wide enough.</summary>
    public ColumnSplit? Split(NodeContext node)
    {
        Read(node.Lower, node.Upper);
        return ByGain(node.Point) ?? ByError(node);
    }

    /// <summary>Whether every tank sends its true blend.</summary>
    public bool IsMixed(ReadOnlySpan<double> point)
    {
        foreach (var track in crude.Tracks)
        {
            for (int t = 1; t <= crude.Periods; t++)
            {
                if (Measure(track, t, point).Error > Tolerance)
                    return false;
            }
        }
        return true;
    }

    /// <summary>The blend whose un-mixing, up to its tank's next receipt, earns the point most.</summary>
    private ColumnSplit? ByGain(ReadOnlySpan<double> point)
    {
        properties ??=
        [
            .. crude
                .Blends.Followed.Select(track => track.Property)
                .Distinct()
                .Select(property => new Unmixing(crude, property)),
        ];
        (double Gain, ColumnSplit? Split) best = (LeastGain, null);
        foreach (var property in properties)
        {
            property.Read(point);
            foreach (var (track, gains) in property.Gains)
            {
                double gain = 0;
                for (int t = 1, first = 0, before; t <= crude.Periods; t++)
                {
                    (before, first) = (first, FirstSent(track, t, first, point));
                    gain = gains[t] + (first == before ? gain : 0);
                    if (
                        first > 0
                        && gain > best.Gain
                        && SplitAt(track, first, bounds.Of(track)[first], Measure(track, first, point).Blend)
                            is { } split
                    )
                        best = (gain, split);
                }
            }
        }
        return best.Split;
    }

    /// <summary>The blend that is un-mixed most in one period.</summary>
    private ColumnSplit? ByError(NodeContext node)
    {
        (double Error, ColumnSplit? Split) worst = (Tolerance / 10, null);
        foreach (var track in crude.Blends.Followed)
        {
            for (int t = 1, first = 0; t <= crude.Periods; t++)
            {
                first = FirstSent(track, t, first, node.Point);
                var (error, blend) = Measure(track, t, node.Point);
                int column = track.BlendColumns[first];
                if (
                    first > 0
                    && error > worst.Error
                    && SplitAt(track, first, new(node.Lower[column], node.Upper[column]), blend) is { } split
                )
                    worst = (error, split);
            }
        }
        return worst.Split;
    }

    /// <summary>The first period that sent this one's blend, given that of the period before; 0 for none.</summary>
    private static int FirstSent(QualityTrack track, int t, int before, ReadOnlySpan<double> point) =>
        before > 0 && track.Stock.Inflow[t].ValueAt(point) <= LeastRange ? before
        : track.Stock.Outflow[t].ValueAt(point) > 0 ? t
        : 0;

    private static ColumnSplit? SplitAt(QualityTrack track, int t, Interval range, double blend) =>
        range.Most - range.Least < LeastRange
            ? null
            : new(
                track.BlendColumns[t],
                double.Lerp(Math.Clamp(blend, range.Least, range.Most), (range.Least + range.Most) / 2, ToMiddle)
            );

    /// <summary>The blend in a period, and how far the amounts sent lie from it.</summary>
    private static (double Error, double Blend) Measure(QualityTrack track, int t, ReadOnlySpan<double> point)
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
