using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Search;
using BranchAndCut.Statistics;
using Microsoft.Extensions.Logging;

namespace BranchAndCut.Crude;

/// <summary>Annealing on a plant whose model takes seconds to build, before that model or in place of it.</summary>
internal sealed partial class Prelude(
    CrudeSolver solver,
    AnnealingTeam team,
    SearchSettings settings,
    Budget budget,
    Func<Schedule, Verification> verify
)
{
    /// <summary>The columns from which a first schedule should not wait for the model.</summary>
    private const long LeastColumns = 150_000;

    /// <summary>The most work for a first schedule, for each tank and period.</summary>
    private const double FirstWork = 40_000;

    /// <summary>With no model and no limit, annealing ends after so many coolings.</summary>
    private const int Coolings = 4;

    /// <summary>The best find is verified so often at most, and for no more than this share of the time.</summary>
    private const double LookSeconds = 2,
        LookShare = 0.05;

    private readonly List<SearchProgress> timeline = [];
    private Find? examined;
    private double nextLook;

    /// <summary>The last schedule that was reported. Annealing's own best may be one that the verifier rejects.</summary>
    public (Schedule Schedule, Verification Checks)? Verified { get; private set; }

    private bool ShouldStop => budget.IsOver() || budget.EndsSearch();

    /// <summary>
    /// Anneals as far as the model's size calls for. False if that is all, as the model is too large.
    /// </summary>
    public bool Run(long columns)
    {
        if (columns > LeastColumns)
            FindFirst();
        if (columns > ModelSize.MostBuilt)
            RunAlone(isLimited: (settings.TimeLimit ?? settings.StallLimit ?? settings.WorkLimit) is not null);
        return columns <= ModelSize.MostBuilt;
    }

    /// <summary>Its own timeline, and then a search's from where that knows a schedule too.</summary>
    public IReadOnlyList<SearchProgress> Before(IReadOnlyList<SearchProgress> later) =>
        timeline.Count == 0 ? later : [.. timeline, .. later.Where(point => point.Best is not null)];

    private void FindFirst()
    {
        var annealer = team.Leader;
        double work = FirstWork * team.Plant.Tanks.Length * team.Plant.Periods;
        while (!ShouldStop && annealer.Best is not { Miss: 0 } && annealer.Work < work)
            annealer.Step();
        Examine(annealer.Best);
    }

    private void RunAlone(bool isLimited)
    {
        var annealer = team.Leader;
        int coolings = 0;
        while (!ShouldStop && !HasStalled() && (isLimited || coolings < Coolings))
        {
            coolings += annealer.Step() is null ? 0 : 1;
            if (budget.Seconds >= nextLook)
                Examine(annealer.Best);
        }
        Examine(annealer.Best);
    }

    /// <summary>A gain that still waits for its look counts too.</summary>
    private bool HasStalled()
    {
        bool IsStale() => budget.Seconds - (timeline.LastOrDefault()?.Seconds ?? 0) >= settings.StallLimit;
        if (IsStale())
            Examine(team.Leader.Best);
        return IsStale();
    }

    [LoggerMessage(Level = LogLevel.Information, Message = "{Seconds:F2} s  best {Cost:G8}")]
    private static partial void LogBest(ILogger logger, double seconds, double cost);

    private void Examine(Find? best)
    {
        if (best is not { Miss: 0 } || ReferenceEquals(best, examined))
            return;
        double began = budget.Seconds;
        var schedule = team.TrueScheduleOf(examined = best);
        var verified = verify(schedule);
        nextLook = began + Math.Max(LookSeconds, (budget.Seconds - began) / LookShare);
        if (verified.Violations.Count > 0)
            return;
        Verified = (schedule, verified);
        var state = new SearchProgress(budget.Seconds, null, best.Cost, 0, 0);
        timeline.Add(state);
        budget.Watch(state);
        solver.Progress?.Invoke(state);
        solver.Trace?.Invoke(
            new("solution", state.Seconds, 0, 0, best.Cost, 0, 0, 0, Heuristics.AnnealingSearch.Label)
        );
        if (solver.Logger is { } logger)
            LogBest(logger, state.Seconds, best.Cost);
    }
}
