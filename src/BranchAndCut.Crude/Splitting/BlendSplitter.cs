using BranchAndCut.Crude.Formulations;
using BranchAndCut.Cuts;
using BranchAndCut.Search;
using Interval = (double Least, double Most);

namespace BranchAndCut.Crude.Splitting;

/// <summary>
/// The spatial branching of true mixing, for one thread: the ranges that a node leaves the blends, and the blends to
/// split where a point un-mixes. It goes back to the period in which such a blend was made, and splits its range near
/// its value. Both children then forbid sending above that value while keeping below it.
/// </summary>
public sealed class BlendSplitter
{
    /// <summary>An amount may be off by this much.</summary>
    private const double Tolerance = 2e-6;

    /// <summary>
    /// A split lies this share of the way from the blend to the middle, so that both children narrow. No range narrower
    /// than the second figure is split, and no smaller inflow makes a new blend.
    /// </summary>
    private const double ToMiddle = 0.3,
        LeastRange = 1e-7;

    /// <summary>
    /// Yet it goes only this share of the way to the furthest value that is sent or kept, so that both children lose the
    /// point. And it leaves each child the second share of the range.
    /// </summary>
    private const double ToFurthest = 0.5,
        LeastShare = 0.03;

    /// <summary>The value of less volume is noise.</summary>
    private const double LeastVolume = 1e-4;

    private readonly CrudeModel crude;
    private readonly BlendBounds bounds;
    private readonly Unmixing[] properties;
    private readonly Dictionary<QualityTrack, double[]> gains;

    /// <summary>For a model with exact blending.</summary>
    public BlendSplitter(CrudeModel crude)
    {
        this.crude = crude;
        bounds = new(crude);
        properties =
        [
            .. Tracks.Select(track => track.Property).Distinct().Select(property => new Unmixing(crude, property)),
        ];
        gains = properties.SelectMany(property => property.Gains).ToDictionary();
    }

    /// <summary>The model's tracks, and a view of each other property that varies in a tank.</summary>
    public IReadOnlyList<QualityTrack> Tracks => crude.Blends.Followed;

    /// <summary>Finds the ranges under a node's bounds.</summary>
    public void Read(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) => bounds.Read(lower, upper);

    /// <summary>The blend's range by period, in the track's unit, under the bounds last read.</summary>
    public ReadOnlySpan<(double Least, double Most)> RangesOf(QualityTrack track) => bounds.Of(track);

    /// <summary>The level's range by period, under the bounds last read.</summary>
    public ReadOnlySpan<(double Least, double Most)> LevelsOf(QualityTrack track) => bounds.Levels.Of(track.Stock);

    /// <summary>Finds what a point gains by un-mixing, and returns the most of any track and period.</summary>
    public double Weigh(ReadOnlySpan<double> point)
    {
        foreach (var property in properties)
            property.Read(point);
        return gains.Values.Select(Enumerable.Max).DefaultIfEmpty().Max();
    }

    /// <summary>The gain by period, in units of cost, at the point last weighed.</summary>
    public ReadOnlySpan<double> GainsOf(QualityTrack track) => gains[track];

    /// <summary>A split for each blend whose un-mixing, up to its tank's next receipt, gains; with that gain.</summary>
    public IReadOnlyList<(ColumnSplit Split, double Promise)> Offers(NodeContext node)
    {
        var point = node.Point;
        Read(node.Lower, node.Upper);
        List<(ColumnSplit, double)> offers = [];
        foreach (var property in properties)
        {
            property.Read(point);
            foreach (var (track, byPeriod) in property.Gains)
            {
                for (int first = 1, last; first <= crude.Periods; first = last + 1)
                {
                    last = first;
                    if (FirstSent(track, first, 0, point) == 0)
                        continue;
                    double gain = byPeriod[first],
                        most = gain;
                    while (last < crude.Periods && !Receives(track, last + 1, point))
                        most = Math.Max(most, gain += byPeriod[++last]);
                    if (most > Tolerance * property.SpecPrice && SplitOf(track, first, last, point) is { } split)
                        offers.Add((split, most));
                }
            }
        }
        return offers;
    }

    /// <summary>Splits the blend that is un-mixed most in one period; null if no range is wide enough.</summary>
    public ColumnSplit? Split(NodeContext node)
    {
        (double Error, ColumnSplit? Split) worst = (Tolerance / 10, null);
        foreach (var track in Tracks)
        {
            for (int t = 1, first = 0; t <= crude.Periods; t++)
            {
                first = FirstSent(track, t, first, node.Point);
                var (error, blend) = Measure(track, t, node.Point);
                int column = track.BlendColumns[first];
                Interval range = (node.Lower[column], node.Upper[column]);
                if (first > 0 && error > worst.Error && IsWide(range))
                    worst = (error, new(column, Near(blend, range)));
            }
        }
        return worst.Split;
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

    private static bool Receives(QualityTrack track, int t, ReadOnlySpan<double> point) =>
        track.Stock.Inflow[t].ValueAt(point) > LeastRange;

    /// <summary>The first period that sent this one's blend, given that of the period before; 0 for none.</summary>
    private static int FirstSent(QualityTrack track, int t, int before, ReadOnlySpan<double> point) =>
        before > 0 && !Receives(track, t, point) ? before
        : track.Stock.Outflow[t].ValueAt(point) > 0 ? t
        : 0;

    private static bool IsWide(Interval range) => range.Most - range.Least >= LeastRange;

    private static double Near(double blend, Interval range) =>
        double.Lerp(Math.Clamp(blend, range.Least, range.Most), (range.Least + range.Most) / 2, ToMiddle);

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

    /// <summary>The lowest and highest value among a blend, what is sent of it, and what is kept.</summary>
    private static Interval SpreadOf(QualityTrack track, int first, int last, double blend, ReadOnlySpan<double> point)
    {
        Interval spread = (blend, blend);
        void Include(double amount, double volume)
        {
            if (volume > LeastVolume)
                spread = (Math.Min(spread.Least, amount / volume), Math.Max(spread.Most, amount / volume));
        }
        for (int t = first; t <= last; t++)
        {
            for (int outlet = 0; outlet < track.Amounts.Count; outlet++)
                Include(track.Amounts[outlet][t].ValueAt(point), track.Stock.Outlets[outlet].Flow[t].ValueAt(point));
        }
        Include(track.Content[last].ValueAt(point), track.Stock.Level[last].ValueAt(point));
        return spread;
    }

    /// <summary>Of the blend that is sent from the first period to the last.</summary>
    private ColumnSplit? SplitOf(QualityTrack track, int first, int last, ReadOnlySpan<double> point)
    {
        int made = first;
        while (made > 1 && !Receives(track, made, point))
            made--;
        var range = bounds.Of(track)[made];
        if (!IsWide(range) || !IsWide(bounds.Of(track)[first]))
            return null;
        double blend = Measure(track, first, point).Blend,
            room = LeastShare * (range.Most - range.Least);
        var (lowest, highest) = SpreadOf(track, first, last, blend, point);
        double value = Math.Clamp(
            Near(blend, range),
            blend - ToFurthest * (blend - lowest),
            blend + ToFurthest * (highest - blend)
        );
        return new(track.BlendColumns[made], Math.Clamp(value, range.Least + room, range.Most - room));
    }
}
