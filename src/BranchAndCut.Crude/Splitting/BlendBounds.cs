using BranchAndCut.Crude.Formulations;
using Interval = (double Least, double Most);

namespace BranchAndCut.Crude.Splitting;

/// <summary>
/// The range of each tank's blend in each period, under some bounds on the columns. A blend is the mean of what the
/// tank held and what it receives, weighted by their volumes. It is highest where each part is at its highest, with
/// the most volume if that lies above the mean and the least if below. Splits narrow it further.
/// </summary>
internal sealed class BlendBounds(CrudeModel crude)
{
    /// <summary>A range is widened by this much for rounding, and the mean of less volume is not trusted.</summary>
    private const double Slack = 1e-9,
        LeastVolume = 1e-4;

    private readonly QualityTrack[] tracks =
    [
        .. crude.Network.MixingOrder.SelectMany(tank => crude.Blends.ByTank[tank.Name].Followed),
    ];

    private readonly Dictionary<QualityTrack, Interval[]> ranges = crude.Blends.Followed.ToDictionary(
        track => track,
        _ => new Interval[crude.Periods + 1]
    );
    private readonly List<(Interval Volume, Interval Value)> parts = [];

    public LevelBounds Levels { get; } = new(crude);

    /// <summary>By period, in the track's unit.</summary>
    public Interval[] Of(QualityTrack track) => ranges[track];

    private Interval Of(QualityTrack track, QualityInlet inlet, int t)
    {
        if (inlet.Sender is not { } sender)
            return new(inlet.Least, inlet.Most);
        var (least, most) = ranges[sender][Math.Max(0, t - sender.Stock.Rest)];
        return new(track.Scaled(sender.Low + sender.Width * least), track.Scaled(sender.Low + sender.Width * most));
    }

    public void Read(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Levels.Read(lower, upper);
        foreach (var track in tracks)
            ranges[track][0] = track.Stock.Tank.Initial > 0 ? new(track.Opening, track.Opening) : new(0, track.Span);
        for (int t = 1; t <= crude.Periods; t++)
        {
            foreach (var track in tracks)
            {
                var (least, most) = Mixed(track, t, lower, upper);
                Interval split = (lower[track.BlendColumns[t]], upper[track.BlendColumns[t]]);
                ranges[track][t] = new(
                    Math.Clamp(least, split.Least, split.Most),
                    Math.Clamp(most, split.Least, split.Most)
                );
            }
        }
    }

    private Interval Mixed(QualityTrack track, int t, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        var before = ranges[track][t - 1];
        parts.Clear();
        parts.Add((Levels.Of(track.Stock)[t - 1], before));
        for (int i = 0; i < track.Inlets.Count; i++)
        {
            if (track.Inlets[i].Flow[t].RangeWithin(lower, upper) is { Most: > 0 } volume)
                parts.Add((volume, Of(track, track.Inlets[i], t)));
        }
        return parts.Count == 1 ? before : new(-HighestMean(-1), HighestMean(1));
    }

    /// <summary>Dinkelbach's iteration: each step drops at least one more part to its least volume.</summary>
    private double HighestMean(int sign)
    {
        double mean = double.NegativeInfinity,
            top = mean;
        for (int step = 0; step <= parts.Count; step++)
        {
            double volume = 0,
                amount = 0;
            foreach (var (range, values) in parts)
            {
                double value = sign > 0 ? values.Most : -values.Least,
                    weight = value >= mean ? range.Most : Math.Max(0, range.Least);
                (volume, amount, top) = (volume + weight, amount + weight * value, Math.Max(top, value));
            }
            if (volume < LeastVolume)
                return top;
            if (amount / volume <= mean)
                break;
            mean = amount / volume;
        }
        return Math.Min(top, mean + Slack);
    }
}
