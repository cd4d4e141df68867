using BranchAndCut.Crude.Diagnosis;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Problems;
using BranchAndCut.Crude.Replanning;
using BranchAndCut.Crude.Results;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Highs;
using BranchAndCut.Lp;
using BranchAndCut.ModelFiles;
using BranchAndCut.Modeling;
using BranchAndCut.Search;
using BranchAndCut.Statistics;
using Microsoft.Extensions.Logging;

namespace BranchAndCut.Crude;

/// <summary>
/// Solves crude schedules: <c>new CrudeSolver().Solve(InstanceFile.Load(path))</c>. It may run several solves at
/// once.
/// </summary>
public sealed class CrudeSolver
{
    /// <inheritdoc cref="Solver.Logger"/>
    public ILogger? Logger { get; init; }

    /// <inheritdoc cref="Solver.Progress"/>
    public Action<SearchProgress>? Progress { get; init; }

    /// <inheritdoc cref="Solver.Trace"/>
    public Action<SearchEvent>? Trace { get; init; }

    /// <inheritdoc cref="Solver.CutLog"/>
    public Action<CutRecord>? CutLog { get; init; }

    /// <summary>
    /// Makers of further plug-ins, called for each worker and again for each neighbourhood that a heuristic searches.
    /// </summary>
    public IReadOnlyList<Func<CrudeModel, IPlugin>> Plugins { get; init; } = [];

    /// <summary>Rules that serve all workers. Unlike <see cref="Plugins"/>, they cannot forbid a schedule.</summary>
    internal IReadOnlyList<ICutSelector> Selectors { get; init; } = [];

    internal Func<ILpEngine> CreateLp { get; init; } = HighsLp.CreateUnscaled;

    private Solver Engine => EngineWith(CreateLp, null, null);

    /// <summary>Finds the cheapest schedule. Cancelling returns the best one so far and a valid bound.</summary>
    /// <exception cref="InvalidInputException">The instance or the settings are not valid.</exception>
    public CrudeResult Solve(
        Instance instance,
        CrudeSettings? settings = null,
        CancellationToken cancellation = default
    ) => Solve(instance, settings ?? new(), known: null, explain: true, cancellation);

    /// <summary>
    /// Searches while following a valid schedule. <see cref="SearchResult.Finding"/> is the first step that removes
    /// it.
    /// </summary>
    /// <exception cref="InvalidInputException">The instance, the settings or the schedule are not valid.</exception>
    public CrudeResult Audit(
        Instance instance,
        Schedule known,
        CrudeSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        // The known schedule is one of the plant as it is.
        settings = (settings ?? new()) with { SpecMargins = new Dictionary<string, double>() };
        var faults = Verifier.Check(instance, known, settings.BlendingFor(instance)).Violations;
        if (faults.Count > 0)
            throw new InvalidInputException([
                .. faults.Select(fault => $"the schedule to audit breaks rule {fault.Rule}: {fault.Message}"),
            ]);
        return Solve(instance, settings, known, explain: false, cancellation);
    }

    /// <summary>The LP bound of a formulation with all of its families, in <see cref="SearchResult.Bound"/>.</summary>
    /// <exception cref="InvalidInputException">The instance or the settings are not valid.</exception>
    public SearchResult Relax(
        Instance instance,
        CrudeSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        var crude = ModelOf(instance, settings ?? new());
        return Engine.Relax(ProblemOf(crude), crude.Plan.ForEngine, cancellation);
    }

    /// <inheritdoc cref="Solver.Closure"/>
    public SearchResult Closure(
        Instance instance,
        string family,
        CrudeSettings settings,
        CancellationToken cancellation
    )
    {
        var crude = ModelOf(instance, settings);
        return Engine.Closure(ProblemOf(crude), family, crude.Plan.ForEngine, cancellation);
    }

    /// <summary>The whole formulation as one linear model, in the instance's own unit of volume.</summary>
    /// <exception cref="InvalidInputException">The instance or the settings are not valid.</exception>
    public Model ToStaticModel(Instance instance, CrudeSettings? settings = null) =>
        ToStaticModel(ModelOf(instance, settings ?? new(), scaled: false));

    /// <summary>
    /// Writes the whole formulation with a legend, as LP if <paramref name="asLp"/> and else as MPS. If <see
    /// cref="CrudeSettings.Blending"/> has been set to exact, the file holds the bilinear equations of true mixing
    /// too.
    /// </summary>
    /// <exception cref="InvalidInputException">The instance or the settings are not valid.</exception>
    public (int Columns, int Rows) Export(Instance instance, CrudeSettings settings, Stream output, bool asLp)
    {
        var crude = ModelOf(instance, settings with { Blending = settings.Blending }, scaled: false);
        var text = new ModelText(ToStaticModel(crude), asLp, crude.Legend, CrudeProblem.ProductsOf(crude));
        text.WriteTo(output);
        return (crude.Model.Columns.Count, text.Rows.Count);
    }

    /// <summary>As in <see cref="Relax"/>, the other families include no general cuts unless they are named.</summary>
    internal FamilyGains Gains(Instance instance, string family, CrudeSettings settings, CancellationToken cancellation)
    {
        var families = new Dictionary<string, FamilySettings>(settings.Families);
        families.TryAdd(Plan.RoundingCuts, new() { Mode = SeparationMode.Off });
        var crude = ModelOf(instance, settings with { Families = families });
        return Engine.Gains(ProblemOf(crude), family, crude.Plan.ForEngine, cancellation);
    }

    internal static void Check(Instance instance, CrudeSettings settings)
    {
        InstanceValidator.ThrowIfInvalid(instance);
        if (settings.FreezeUntil < 0 || settings.FreezeUntil > instance.Periods)
            throw new InvalidInputException(
                $"freezeUntil: {settings.FreezeUntil} must lie between 0 and the last period, {instance.Periods}"
            );
        if (settings is { FreezeUntil: > 0, Start: null })
            throw new InvalidInputException("freezeUntil: there is no start schedule to freeze");
        if (settings.ChangeCost is not (>= 0 and <= Field.MaxNumber))
            throw new InvalidInputException(
                Invariant($"changeCost: {settings.ChangeCost} must lie between 0 and {Field.MaxNumber:G}")
            );
        if (settings is { ChangeCost: > 0, Start: null })
            throw new InvalidInputException("changeCost: there is no start schedule to change");
        if (settings.SpecMargins.Count > 0 && settings.BlendingFor(instance) == Blending.Linear)
            throw new InvalidInputException(
                "specMargins: these need exact blending, as linear blending does not know a blend's true quality"
            );
    }

    internal static CrudeModel ModelOf(Instance instance, CrudeSettings settings, bool scaled = true)
    {
        Check(instance, settings);
        instance = SpecMargins.Applied(instance, settings.SpecMargins);
        if (settings.Start is not { } start)
            return CrudeProblem.ModelOf(instance, settings, () => false, scaled);
        var earlier = new EarlierPlan(
            new Network(instance),
            start,
            settings.FreezeUntil,
            settings.BlendingFor(instance)
        );
        return CrudeProblem.ModelOf(earlier.Fitted, settings with { Start = earlier.Schedule }, () => false, scaled);
    }

    internal Solver EngineWith(Func<ILpEngine> createLp, Action<SearchProgress>? watch, Func<bool>? shouldStop) =>
        new(createLp)
        {
            Logger = Logger,
            Progress = watch + Progress,
            Trace = Trace,
            CutLog = CutLog,
            ShouldStop = shouldStop,
        };

    /// <summary>Our families and the caller's plug-ins. The action may add others between them.</summary>
    internal Problem ProblemOf(CrudeModel crude, Action<Problem>? addOwn = null)
    {
        var problem = CrudeProblem.Of(crude);
        addOwn?.Invoke(problem);
        foreach (var make in Plugins)
            problem.Plugins.Add(() => make(crude));
        foreach (var selector in Selectors)
            problem.Plugins.Add(() => selector);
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
        Check(instance, settings);
        var run = new CrudeRun(this, SpecMargins.Applied(instance, settings.SpecMargins), settings, cancellation);
        var result = run.Solve(known, alwaysAnswers: explain);
        var first = result.Search;
        if (
            settings.SpecMargins.Count > 0
            && result is { Schedule: null, Search.Failure: null }
            && !(first.Seconds >= settings.TimeLimit || first.Work >= settings.WorkLimit)
            && !cancellation.IsCancellationRequested
        )
        {
            var plain = settings with
            {
                SpecMargins = new Dictionary<string, double>(),
                TimeLimit = settings.TimeLimit - first.Seconds,
                WorkLimit = settings.WorkLimit - first.Work,
            };
            result = Solve(instance, plain, known, explain, cancellation);
            return result with
            {
                Search = result.Search with
                {
                    Seconds = first.Seconds + result.Search.Seconds,
                    Work = first.Work + result.Search.Work,
                    Timeline =
                    [
                        .. result.Search.Timeline.Select(point =>
                            point with
                            {
                                Seconds = first.Seconds + point.Seconds,
                            }
                        ),
                    ],
                },
                Notices =
                [
                    "no schedule was found within the spec margins, so this result is for the specs as they are",
                    .. result.Notices,
                ],
            };
        }
        if (result.Search.Status == SearchStatus.Infeasible && explain)
            result = run.Explained(result);
        return result with
        {
            Instance = instance,
            Schedule =
                settings.SpecMargins.Count > 0 && result.Schedule is { } found
                    ? Restated(instance, found)
                    : result.Schedule,
            Notices = [.. result.Notices, .. PlantNotices.Of(instance)],
        };
    }

    /// <summary>
    /// A schedule that was found within spec margins, with the qualities that it has on the plant itself.
    /// </summary>
    private static Schedule Restated(Instance instance, Schedule found)
    {
        var schedule = new Mixing(new Movements(new Network(instance), found)).TrueSchedule();
        Verdict.CostsOf(Verifier.CheckValid(instance, schedule, Blending.Exact));
        return schedule;
    }

    private Model ToStaticModel(CrudeModel crude) => ProblemOf(crude).ToStaticModel(crude.Plan.ForEngine);
}
