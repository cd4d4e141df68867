using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Coarse;
using BranchAndCut.Crude.Diagnosis;
using BranchAndCut.Crude.Families;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Heuristics;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Problems;
using BranchAndCut.Crude.Replanning;
using BranchAndCut.Crude.Results;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Tidying;
using BranchAndCut.Cuts;
using BranchAndCut.Lp;
using BranchAndCut.Search;

namespace BranchAndCut.Crude;

/// <summary>One solve, from the instance to a result that the verifier has passed.</summary>
internal sealed class CrudeRun
{
    /// <summary>
    /// Building a model is not interrupted before this time, so that a limit of 0 still checks the settings.
    /// </summary>
    private const double LeastBuildSeconds = 0.1;

    private readonly Budget budget;
    private readonly CrudeSolver solver;
    private readonly Instance instance;

    /// <summary>What is searched: the instance, with room for what only the verifier's tolerance allows.</summary>
    private readonly Instance fitted;
    private readonly CrudeSettings settings;
    private readonly CancellationToken cancellation;
    private readonly EarlierPlan? earlier;
    private readonly Verdict verdict;
    private readonly AnnealingTeam team;
    private Violation? rejected;

    /// <summary>The plan of the last search, and the model of its volumes.</summary>
    private (Plan Plan, Lazy<VolumeModel> Volumes)? searched;

    public CrudeRun(CrudeSolver solver, Instance instance, CrudeSettings settings, CancellationToken cancellation)
    {
        // If spec margins find nothing, the specs as they are get the other half.
        budget = new(settings, cancellation) { IsImpatient = settings.SpecMargins.Count > 0 };
        this.solver = solver;
        this.instance = instance;
        this.settings = settings with { Blending = settings.BlendingFor(instance) };
        this.cancellation = cancellation;
        earlier = settings.Start is { } start
            ? new EarlierPlan(new Network(instance), start, settings.FreezeUntil, this.settings.Blending)
            : null;
        fitted = SpecFit.ToStocks(earlier?.Fitted ?? instance);
        var stability = earlier?.StabilityAt(settings.ChangeCost);
        verdict = new(instance, stability, settings.Gap);
        team = new(
            () => new(new(fitted), stability),
            earlier?.Schedule,
            settings.FreezeUntil,
            settings.Seed,
            budget.SearchSecondsLeft
        );
        budget.AnnealingWork = team.Work;
    }

    /// <summary>A limit of 0 asks for no search at all.</summary>
    private bool Anneals =>
        settings is { TimeLimit: not 0, NodeLimit: not 0, WorkLimit: not 0 }
        && !settings.Disabled.Contains(AnnealingSearch.Label)
        && team.HasWork;

    public static ScheduleTest TestUntil(CancellationToken cancellation) =>
        (variant, quick) =>
            new CrudeRun(new CrudeSolver(), variant, quick, cancellation).Solve(null) switch
            {
                { Schedule: not null } => true,
                { Search.Status: SearchStatus.Infeasible } => false,
                _ => null,
            };

    /// <param name="known">A schedule to audit the search with.</param>
    /// <param name="alwaysAnswers">Whether to give a schedule even without the model, or else the nearest one.</param>
    public CrudeResult Solve(Schedule? known, bool alwaysAnswers = false)
    {
        // Plug-ins may forbid what the verifier allows, so with them a schedule counts only once the model has it.
        bool hasPlugins = solver.Plugins.Count > 0,
            tidies = alwaysAnswers && !hasPlugins && !settings.Disabled.Contains(Plan.Tidying);
        alwaysAnswers = alwaysAnswers && Anneals;
        long columns = ModelSize.Columns(instance);
        budget.Reserve = tidies ? Allowance.Seconds(settings.TimeLimit, columns) : 0;
        if (alwaysAnswers && columns > ModelSize.MostBuilt)
            CheckSettingsOnOnePeriod();
        var prelude = new Prelude(solver, team, settings, budget, Verify);
        bool needsModel = !alwaysAnswers || hasPlugins || prelude.Run(columns);
        var result = needsModel ? Search(fitted, known) : new(instance, settings, new SearchResult());
        if (result.Search.Status == SearchStatus.Infeasible && earlier is { IsValid: true })
            result = Search(SpecFit.Widened(earlier.Fitted), known);
        double work = budget.Work;
        // A selector can fail in the root's first round, before any heuristic has run.
        if (alwaysAnswers && result.Schedule is null && (result.Search.Failure is null || solver.Selectors.Count > 0))
            result = WithAnnealed(result, prelude.Verified ?? Nearest());
        double? startCost = earlier is { IsValid: true } ? earlier.Verified.Costs!.Total : null;
        if (tidies && result.Schedule is not null)
            result = new Postlude(verdict, solver.CreateLp, budget, columns).Tidied(result, startCost, searched);
        if (startCost is { } cost && !(result.Search.Objective <= cost + Verdict.CostNoise * Math.Abs(cost)))
            result = verdict.On(result, earlier!.Schedule, earlier.Verified);

        var search = result.Search;
        bool endedByItself =
            !budget.IsOver()
            && !(budget.SearchSecondsLeft() <= 0)
            && !(search.Nodes >= settings.NodeLimit || search.Seconds >= settings.StallLimit)
            && search.Failure is null
            && search.Finding is null;
        if (
            search.Status is SearchStatus.Feasible or SearchStatus.Unknown
            && (search.Doubt is not null || (rejected is not null && endedByItself))
        )
            search = search with
            {
                Doubt =
                    Outliers.Describe(instance)
                    + (rejected is null ? "" : $" (a schedule failed the verifier: {rejected.Message})"),
            };
        return result with
        {
            Search = search with { Seconds = budget.Seconds, Work = work, Timeline = prelude.Before(search.Timeline) },
            Moves = team.Tallies(),
            Notices = [.. Notices(search.Status == SearchStatus.Unknown && search.Finding is null)],
            Changes = result is { Schedule: { } schedule, Costs: { } costs }
                ? earlier?.ChangesTo(schedule, costs) ?? []
                : [],
        };
    }

    public CrudeResult Explained(CrudeResult result)
    {
        var diagnosis = new Infeasibility(
            instance,
            settings with
            {
                Start = earlier?.Schedule,
                TimeLimit = budget.TimeLeft,
                ChangeCost = 0,
            },
            TestUntil(cancellation),
            cancellation
        );
        var explanation = diagnosis.Explain(
            earlier?.Verified,
            hadOtherRows: solver.Plugins.Count > 0 || InvalidFamilies.Any()
        );
        return result with { Explanation = explanation, Search = result.Search with { Seconds = budget.Seconds } };
    }

    private IEnumerable<string> InvalidFamilies =>
        FamilyCatalog
            .All.Where(info =>
                info.Kind == FamilyKind.Invalid
                && settings.Families.GetValueOrDefault(info.Name)?.Mode is not (null or SeparationMode.Off)
            )
            .Select(info => info.Name);

    /// <summary>A known schedule may move a tank between like units, which merged units cannot express.</summary>
    private static bool MovesATank(Schedule schedule) =>
        schedule.Feeds.Any(feed =>
            feed.Tanks.Where(
                    (tank, t) =>
                        t > 0 && tank != feed.Tanks[t - 1] && schedule.Feeds.Any(other => other.Tanks[t - 1] == tank)
                )
                .Any()
        );

    private ILpEngine CreateLp() => new CountingLp(solver.CreateLp(), budget.CountLp);

    private IEnumerable<string> Notices(bool endedWithNothing)
    {
        if (endedWithNothing)
        {
            yield return "the search stopped with no schedule, and no proof that there is none. Try a longer time limit, another seed, an earlier plan as the start, "
                + "a shorter horizon or coarser periods, or ranges in place of exact demands";
        }
        if (ModelSize.Columns(instance) > ModelSize.MostBuilt)
            yield return Invariant(
                $"{ModelSize.TooLarge(instance, ModelSize.MostBuilt)}, so only annealing ran, and there is no bound"
            );
        if (settings.SpecMargins.Count > 0)
            yield return "the specs are drawn in by their margins, and the status and the bound hold for those narrower ones";
        if (instance.Format > 1 && settings.Blending == Blending.Linear)
            yield return "linear blending relaxes true mixing: the bound holds for the real plant, but this schedule's qualities and margin may not";
        foreach (string name in InvalidFamilies)
            yield return $"the family {name} is invalid, so this status and bound prove nothing";
    }

    private CrudeResult Search(Instance plant, Schedule? known)
    {
        var modelSettings = settings with { Start = earlier?.Schedule };
        if (known is not null && MovesATank(known))
            modelSettings = modelSettings with { Disabled = [.. settings.Disabled, Reformulations.MergedUnits.Name] };
        CrudeModel crude;
        try
        {
            crude = CrudeProblem.ModelOf(plant, modelSettings, () =>
                budget.Seconds > LeastBuildSeconds && budget.IsOver()
            );
        }
        catch (OperationCanceledException)
        {
            return new(instance, settings, new SearchResult());
        }

        if (
            known is not null
            && crude.Plan.ForEngine.Disabled.All(name => name != CoarseSearch.Label)
            && CoarseAudit.Run(crude, known, new(CreateLp) { ShouldStop = budget.IsOver }, nodes: 0).Finding is { } flaw
        )
            return new(instance, settings, new SearchResult { Finding = flaw });
        var volumes = VolumeModel.For(crude.Plan, budget.IsOver);
        searched = (crude.Plan, volumes);
        var problem = solver.ProblemOf(crude, own => AddHeuristics(own, crude, volumes));
        problem.Plugins.Add(() => new VerifierGate(crude, instance, violation => rejected = violation));
        if (known is not null)
            problem.KnownSolution = crude.PointOf(known);
        if (earlier is not null)
            problem.Start = crude.PointOf(Mended(earlier, volumes));

        double before = budget.Seconds;
        bool isFarFromProof = false,
            isInReserve = false;
        var engine = solver.EngineWith(
            CreateLp,
            state =>
            {
                budget.Watch(state);
                isFarFromProof = Allowance.IsFarFromProof(state, settings.Gap);
            },
            () => budget.EndsSearch() || (isInReserve |= isFarFromProof && budget.TimeLeft < budget.Reserve)
        );
        var search = engine.Solve(problem, crude.Plan.ForEngine with { TimeLimit = budget.TimeLeft }, cancellation);
        search = search with
        {
            Timeline = [.. search.Timeline.Select(point => point with { Seconds = point.Seconds + before })],
        };
        var result = new CrudeResult(instance, settings, search)
        {
            SwitchedOff = crude.Plan.SwitchedOff,
            Legend = search.Finding is { } finding ? ColumnLegend.For(crude, finding.Detail) : [],
        };
        if (search.Solution is not { } solution)
            return result;
        var schedule = ScheduleReader.Read(crude, [.. solution]);
        return verdict.On(result, schedule, Verify(schedule));
    }

    private Verification Verify(Schedule schedule) => Verifier.CheckValid(instance, schedule, settings.Blending);

    /// <summary>Only a search knows which names there are, and the whole horizon gets none.</summary>
    private void CheckSettingsOnOnePeriod()
    {
        var tanks = instance.Tanks.Select(tank => tank.Name).ToHashSet();
        var stub = instance with
        {
            Periods = 1,
            Vessels = [],
            Lines = [.. instance.Lines.Where(line => tanks.Contains(line.From))],
            Outages = [],
            Orders = [],
            StockTargets = [],
            Campaigns = [],
        };
        var idle = settings with { Start = null, FreezeUntil = 0, NodeLimit = Math.Min(0, settings.NodeLimit ?? 0) };
        new CrudeRun(new(), stub, idle, cancellation).Solve(null);
    }

    /// <summary>
    /// A start that other volumes make valid keeps all of its choices. Annealing then goes on from that.
    /// </summary>
    private Schedule Mended(EarlierPlan start, Lazy<VolumeModel> volumes)
    {
        if (start.IsValid || budget.IsOver() || settings.Disabled.Contains(WarmStart.Label))
            return start.Schedule;
        try
        {
            if (new SuccessiveLp(volumes.Value, CreateLp).Improve(start.Schedule, budget.IsOver) is not var (mended, _))
                return start.Schedule;
            if (Anneals)
                team.Leader.Follow(mended);
            return mended;
        }
        catch (OperationCanceledException)
        {
            return start.Schedule;
        }
    }

    private void AddHeuristics(Problem problem, CrudeModel crude, Lazy<VolumeModel> volumes)
    {
        if (earlier is not null)
            problem.Plugins.Add(() => new WarmStart(crude, earlier.Schedule));
        problem.Plugins.Add(() => new AnnealingSearch(crude, team, volumes, CreateLp));
        var coarse = new CoarseSearch(crude, CreateLp);
        problem.Plugins.Add(() => coarse);
        problem.Plugins.Add(() => new TimeDive(crude));
        if (settings.Blending == Blending.Exact)
            problem.Plugins.Add(() => new MixingRepair(crude, volumes, CreateLp));
    }

    private (Schedule, Verification) Nearest()
    {
        var schedule = team.Nearest(budget.IsOver);
        return (schedule, Verify(schedule));
    }

    /// <summary>
    /// What comes out valid after all is a schedule like any other, unless it may break what the verifier does not see.
    /// </summary>
    private CrudeResult WithAnnealed(CrudeResult result, (Schedule, Verification) annealed)
    {
        var (schedule, verified) = annealed;
        if (verified.Violations.Count > 0)
            return result with { Nearest = NearestSchedule.Of(schedule, verified.Violations, instance.Periods) };
        return
            result.Search.Status == SearchStatus.Unknown
            && solver.Plugins.Count == 0
            && earlier?.IsKeptBy(schedule, settings.FreezeUntil) != false
            ? verdict.On(result, schedule, verified)
            : result;
    }
}
