using BranchAndCut.Statistics;
using Microsoft.Extensions.Logging;

namespace BranchAndCut.Tree;

/// <summary>Samples a search for the timeline, the log, the progress callback and the metrics.</summary>
internal sealed partial class ProgressReporter(TreeSearch search, SearchHooks hooks)
{
    private const double SampleSeconds = 0.1,
        LogSeconds = 2;

    private readonly Lock gate = new();
    private double nextSample,
        nextLog;
    private long nodes,
        pivots,
        rows,
        solutions;

    public List<SearchProgress> Timeline { get; } = [];

    public bool IsTracing => hooks.Trace is not null;

    public void Trace(SearchEvent step)
    {
        lock (gate)
            hooks.Trace?.Invoke(step);
    }

    public void Report(bool always)
    {
        double now = search.Seconds;
        if (!always && now < nextSample)
            return;
        lock (gate)
        {
            nextSample = now + SampleSeconds;
            var state = search.Snapshot();
            var last = Timeline.Count == 0 ? null : Timeline[^1];
            // Samples thin out as time passes, which keeps a day's timeline short.
            if (always || last is null || (last.Bound != state.Bound && state.Seconds > 1.05 * last.Seconds))
                Timeline.Add(state);
            hooks.Progress?.Invoke(state);
            if ((always || now >= nextLog) && hooks.Logger is { } logger && logger.IsEnabled(LogLevel.Information))
            {
                nextLog = now + LogSeconds;
                string bound = Format(state.Bound, "G8"),
                    best = Format(state.Best, "G8"),
                    gap = Format(state.Gap, "0.00%"),
                    seconds = Format(now, "F2");
                LogProgress(logger, seconds, bound, best, gap, state.Nodes, state.OpenNodes);
            }
            if (now >= SampleSeconds)
                PublishMetrics();
        }
    }

    public void PublishMetrics()
    {
        static long Step(ref long published, long total) => total - Interlocked.Exchange(ref published, total);
        long added = 0;
        foreach (var family in search.Families)
            added += family.Added;
        SearchMetrics.Nodes.Add(Step(ref nodes, search.Nodes));
        SearchMetrics.Pivots.Add(Step(ref pivots, search.Pivots));
        SearchMetrics.Rows.Add(Step(ref rows, added));
        SearchMetrics.Solutions.Add(Step(ref solutions, search.Incumbent.Count));
    }

    private static string Format(double? value, string format) =>
        value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";

    [LoggerMessage(
        Level = LogLevel.Information,
        Message = "{Seconds} s  bound {Bound}  best {Best}  gap {Gap}  nodes {Nodes}  open {Open}"
    )]
    private static partial void LogProgress(
        ILogger logger,
        string seconds,
        string bound,
        string best,
        string gap,
        long nodes,
        int open
    );
}
