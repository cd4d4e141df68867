using System.Diagnostics.Metrics;

namespace BranchAndCut.Statistics;

/// <summary>
/// The counters of the meter <c>BranchAndCut</c>. They advance with each progress report, to stay out of the node loop.
/// </summary>
internal static class SearchMetrics
{
    private static readonly Meter Meter = new("BranchAndCut");

    public static Counter<long> Nodes { get; } = Meter.CreateCounter<long>("branchandcut.nodes");

    public static Counter<long> Pivots { get; } = Meter.CreateCounter<long>("branchandcut.lp.pivots");

    public static Counter<long> Rows { get; } = Meter.CreateCounter<long>("branchandcut.rows.added");

    public static Counter<long> Solutions { get; } = Meter.CreateCounter<long>("branchandcut.solutions");
}
