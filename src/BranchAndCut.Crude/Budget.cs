using System.Diagnostics;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Crude;

/// <summary>What one solve has spent of its time and its work. Any thread may ask.</summary>
internal sealed class Budget(SearchSettings settings, CancellationToken cancellation)
{
    /// <summary>The usual pace.</summary>
    public const double WorkASecond = 20;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long lpWork;
    private bool hasSchedule,
        hasGivenUp;

    /// <summary>Whether it gives up at half of a limit, if it has no schedule by then.</summary>
    public bool IsImpatient { get; init; }

    /// <summary>In pivots times rows.</summary>
    public Func<double> AnnealingWork { private get; set; } = () => 0;

    /// <summary>The end of the time limit that goes to tidying, unless a proof is near.</summary>
    public double Reserve { get; set; }

    public double Seconds => clock.Elapsed.TotalSeconds;

    public double? TimeLeft =>
        settings.TimeLimit is >= 0 and double limit ? Math.Max(0, limit - Seconds) : settings.TimeLimit;

    /// <inheritdoc cref="SearchResult.Work"/>
    public double Work => (Interlocked.Read(ref lpWork) + AnnealingWork()) / 1e6;

    public void CountLp(long work) => Interlocked.Add(ref lpWork, work);

    public void Watch(SearchProgress state) => hasSchedule |= state.Best is not null;

    /// <summary>How long the search may yet go on by the nearer limit, with work taken at its usual pace.</summary>
    public double? SearchSecondsLeft() =>
        settings.WorkLimit is { } most
            ? Math.Min((most - Work) / WorkASecond, TimeLeft - Reserve ?? double.PositiveInfinity)
            : TimeLeft - Reserve;

    public bool IsOver() => cancellation.IsCancellationRequested || Seconds >= settings.TimeLimit || GivesUp();

    /// <summary>Like a node limit, a work limit leaves alone the bounded steps after the search.</summary>
    public bool EndsSearch() => GivesUp() || HasWorked(settings.WorkLimit);

    private bool HasWorked(double? amount) => amount is not null && Work >= amount;

    private bool GivesUp()
    {
        if (IsImpatient && !hasSchedule && (Seconds >= settings.TimeLimit / 2 || HasWorked(settings.WorkLimit / 2)))
            hasGivenUp = true;
        return hasGivenUp;
    }
}
