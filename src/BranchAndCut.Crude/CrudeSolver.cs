using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace BranchAndCut.Crude;

/// <summary>Solves crude schedules: <c>new CrudeSolver().Solve(InstanceFile.Load(path))</c>. It may run several solves at once.</summary>
public sealed class CrudeSolver
{
    /// <inheritdoc cref="Solver.Logger"/>
    public ILogger? Logger { get; init; }

    /// <inheritdoc cref="Solver.Progress"/>
    public Action<SearchProgress>? Progress { get; init; }

    /// <inheritdoc cref="Solver.Trace"/>
    public Action<SearchEvent>? Trace { get; init; }

    /// <summary>Makers of further plug-ins, each called once per worker.</summary>
    public IReadOnlyList<Func<CrudeModel, IPlugin>> Plugins { get; init; } = [];

    internal Func<ILpEngine> CreateLp { get; init; } = HighsLp.CreateUnscaled;

    private Solver Engine =>
        new(CreateLp)
        {
            Logger = Logger,
            Progress = Progress,
            Trace = Trace,
        };

    /// <summary>Finds the cheapest schedule. Cancelling returns the best one so far and a valid bound.</summary>
    /// <exception cref="InvalidInputException">The instance or the settings are not valid.</exception>
    public CrudeResult Solve(
        Instance instance,
        CrudeSettings? settings = null,
        CancellationToken cancellation = default
    ) => Solve(instance, settings ?? new(), known: null, explain: true, cancellation);

    /// <summary>Searches while following a valid schedule. <see cref="SearchResult.Finding"/> is the first step that removes it.</summary>
    /// <exception cref="InvalidInputException">The instance, the settings or the schedule are not valid.</exception>
    public CrudeResult Audit(
        Instance instance,
        Schedule known,
        CrudeSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        var faults = Verifier.Check(instance, known).Violations;
        if (faults.Count > 0)
            throw new InvalidInputException([
                .. faults.Select(fault => $"the schedule to audit breaks rule {fault.Rule}: {fault.Message}"),
            ]);
        return Solve(instance, settings ?? new(), known, explain: false, cancellation);
    }

    /// <summary>The LP bound of a formulation with all of its families, in <see cref="SearchResult.Bound"/>.</summary>
    /// <exception cref="InvalidInputException">The instance or the settings are not valid.</exception>
    public SearchResult Relax(
        Instance instance,
        CrudeSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        Check(instance, settings);
        return Engine.Relax(
            ProblemOf(new CrudeModel(instance, settings, () => false)),
            settings.ForEngine(),
            cancellation
        );
    }

    /// <summary>The whole formulation as one model, in the instance's own unit of volume.</summary>
    /// <exception cref="InvalidInputException">The instance or the settings are not valid.</exception>
    public Model ToStaticModel(Instance instance, CrudeSettings? settings = null)
    {
        settings ??= new();
        Check(instance, settings);
        return ProblemOf(new CrudeModel(instance, settings, () => false, scaled: false))
            .ToStaticModel(settings.ForEngine());
    }

    internal Problem ProblemOf(CrudeModel crude)
    {
        var settings = crude.Builder.Settings;
        // No cost is negative, but an LP that still lacks defining rows can be.
        var problem = new Problem(crude.Model) { GeneralCuts = SeparationMode.Off, KnownBound = 0 };
        foreach (var family in FamilyCatalog.Of(crude))
            problem.Plugins.Add(family);
        if (settings.Start is { } start)
            problem.Plugins.Add(() => new WarmStart(crude, start));
        problem.Plugins.Add(() => new TimeDive(crude));
        if (settings.Blending == Blending.Exact)
            problem.Plugins.Add(() => new MixingRepair(crude, CreateLp));
        foreach (var make in Plugins)
            problem.Plugins.Add(() => make(crude));
        return problem;
    }

    internal CrudeResult Solve(
        Instance instance,
        CrudeSettings settings,
        Schedule? known,
        bool explain,
        CancellationToken cancellation
    )
    {
        var clock = Stopwatch.StartNew();
        Check(instance, settings);
        bool ShouldStop() => cancellation.IsCancellationRequested || clock.Elapsed.TotalSeconds >= settings.TimeLimit;
        double? TimeLeft() =>
            settings.TimeLimit is >= 0 and double limit
                ? Math.Max(0, limit - clock.Elapsed.TotalSeconds)
                : settings.TimeLimit;
        // A known schedule may move a tank between like units, which merged units cannot express.
        var modelSettings =
            known is not null && MovesATank(known)
                ? settings with
                {
                    Disabled = [.. settings.Disabled, CrudeSettings.UnitMerging],
                }
                : settings;
        CrudeModel crude;
        try
        {
            crude = new CrudeModel(instance, modelSettings, () => clock.Elapsed.TotalSeconds > 0.1 && ShouldStop());
        }
        catch (OperationCanceledException)
        {
            return new(instance, settings, new SearchResult { Seconds = clock.Elapsed.TotalSeconds });
        }
        var problem = ProblemOf(crude);
        if (known is not null)
            problem.KnownSolution = crude.PointOf(known);
        var result = new CrudeResult(
            instance,
            settings,
            Engine.Solve(problem, settings.ForEngine() with { TimeLimit = TimeLeft() }, cancellation)
        );
        if (result.Search.Solution is { } solution)
            result = WithSchedule(result, crude, [.. solution]);
        if (result.Search.Status == SearchStatus.Infeasible && explain)
            result = result with { Explanation = Infeasibility.Explain(instance, settings, TimeLeft(), cancellation) };
        return result with { Search = result.Search with { Seconds = clock.Elapsed.TotalSeconds } };
    }

    private static bool MovesATank(Schedule schedule) =>
        schedule.Feeds.Any(feed =>
            feed.Tanks.Where(
                    (tank, t) =>
                        t > 0 && tank != feed.Tanks[t - 1] && schedule.Feeds.Any(other => other.Tanks[t - 1] == tank)
                )
                .Any()
        );

    private static void Check(Instance instance, CrudeSettings settings)
    {
        InstanceValidator.ThrowIfInvalid(instance);
        if (settings.FreezeUntil < 0 || settings.FreezeUntil > instance.Periods)
            throw new InvalidInputException(
                $"freezeUntil: {settings.FreezeUntil} must lie between 0 and the last period, {instance.Periods}"
            );
        if (settings is { FreezeUntil: > 0, Start: null })
            throw new InvalidInputException("freezeUntil: there is no start schedule to freeze");
        if (settings.Start is { } start)
            Replanning.CheckFits(instance, start, settings.FreezeUntil);
    }

    private static CrudeResult WithSchedule(CrudeResult result, CrudeModel crude, double[] solution)
    {
        var (instance, settings, search) = result;
        var schedule = ScheduleReader.Read(crude, solution);
        if (settings.Blending == Blending.Exact)
            schedule = new Mixing(new Movements(crude.Builder.Network, schedule)).TrueSchedule();
        var verified = Verifier.Check(instance, schedule, settings.Blending);
        if (verified.Violations.Count > 0 || verified.Costs is not { } costs)
            throw new InvalidOperationException(
                $"The verifier rejected the solver's schedule: {verified.Violations[0].Message}"
            );
        double slack = 1e-6 * (Math.Abs(costs.Total) + crude.LargestCost);
        if (costs.Total > search.Objective + slack || (costs.Total < search.Bound - slack && search.Finding is null))
            throw new InvalidOperationException(
                Invariant(
                    $"The verifier finds a cost of {costs.Total}, but the search {search.Objective} with a bound of {search.Bound}."
                )
            );
        double? Capped(double? bound) => bound == search.Objective || bound > costs.Total ? costs.Total : bound;
        return result with
        {
            Search = search with
            {
                Objective = costs.Total,
                Bound = Capped(search.Bound),
                RootBound = Capped(search.RootBound),
            },
            Schedule = schedule,
            Costs = costs,
            OffSpec = verified.OffSpec,
            Changes = settings.Start is { } start ? Replanning.Changes(crude.Builder.Network, start, schedule) : [],
        };
    }
}
