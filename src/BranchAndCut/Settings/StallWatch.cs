namespace BranchAndCut.Search;

/// <summary>Tells when a search has passed its <see cref="SearchSettings.StallLimit"/>. Any thread may ask.</summary>
/// <param name="settings">The limit and the gap.</param>
internal sealed class StallWatch(SearchSettings settings)
{
    /// <summary>A wide gap says when to stop proving, and not that gains below it are worthless.</summary>
    private const double WidestStep = 1e-3;

    private Gain last = new(null, 0);
    private bool hasStalled;

    /// <summary>Notes the best objective at a time since the start. Once it has said yes, it always does.</summary>
    public bool HasStalled(double seconds, double? best)
    {
        var gain = last;
        if (
            best is { } now
            && !(Math.Abs(now - gain.Best ?? double.NaN) <= Math.Min(settings.Gap, WidestStep) * Math.Abs(now))
        )
            last = gain = new(now, seconds);
        if (seconds - gain.Seconds >= settings.StallLimit)
            hasStalled = true;
        return hasStalled;
    }

    private sealed record Gain(double? Best, double Seconds);
}
