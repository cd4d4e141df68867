namespace Peers;

/// <summary>What one solver made of one instance.</summary>
internal sealed record Answer(bool Proved, double? Objective, double? Bound, double Seconds)
{
    /// <summary>The gap that counts as near.</summary>
    public const double NearGap = 0.01;

    public double? SecondsToFirst { get; init; }

    public double? SecondsToNear { get; init; }

    /// <summary>1 with no solution or no bound, and never more.</summary>
    public double Gap => Proved ? 0 : GapOf(Objective, Bound);

    public static double GapOf(double? objective, double? bound) =>
        objective == bound && bound is not null ? 0 : Math.Min(1, Math.Abs((objective - bound) / objective ?? 1));

    /// <summary>Solvers write "none" as a huge number.</summary>
    public static double? Finite(double value) => Math.Abs(value) < 1e19 ? value : null;

    /// <summary>With the times read from the search's progress.</summary>
    public Answer WithProgress(IEnumerable<(double Seconds, double? Best, double? Bound)> progress)
    {
        var solved = progress.Append((Seconds, Best: Objective, Bound)).Where(point => point.Best is not null).ToList();
        return this with
        {
            SecondsToFirst = solved.Min(point => (double?)point.Seconds),
            SecondsToNear = solved
                .Where(point => GapOf(point.Best, point.Bound) <= NearGap)
                .Min(point => (double?)point.Seconds),
        };
    }
}
