using System.Diagnostics;

namespace BranchAndCut.Crude.Diagnosis;

/// <summary>Says why an instance has no schedule: quick checks first, then the least change that an elastic model finds.</summary>
internal sealed class Infeasibility(
    Instance instance,
    CrudeSettings settings,
    double budget,
    CancellationToken cancellation
)
{
    private const double MaxSeconds = 20;

    private readonly Stopwatch clock = Stopwatch.StartNew();

    public static List<string> Explain(
        Instance instance,
        CrudeSettings settings,
        double? timeLeft,
        CancellationToken cancellation
    ) => new Infeasibility(instance, settings, Math.Min(timeLeft ?? MaxSeconds, MaxSeconds), cancellation).Explain();

    private double TimeLeft => Math.Max(0, budget - clock.Elapsed.TotalSeconds);

    private List<string> Explain()
    {
        var network = new Network(instance);
        var lines = QuickChecks.Structure(network);
        if (lines.Count > 0)
            return lines;
        if (settings is { Start: { } start, FreezeUntil: > 0 } && HasSchedule(instance, null))
        {
            lines.Add(
                $"the periods frozen, 1 to {settings.FreezeUntil}, leave no schedule, though the instance has one: freeze fewer"
            );
            lines.AddRange(
                start
                    .Berthings.Where(stay => stay.First <= settings.FreezeUntil)
                    .Join(
                        instance.Vessels,
                        stay => stay.Vessel,
                        vessel => vessel.Name,
                        (stay, vessel) => (stay, vessel)
                    )
                    .Where(pair => pair.stay.First < pair.vessel.Arrival)
                    .Select(pair =>
                        $"{pair.vessel.Name} is frozen at the berth in period {pair.stay.First}, but now arrives in period {pair.vessel.Arrival}"
                    )
            );
        }
        lines.AddRange(QuickChecks.Volumes(network));
        lines.AddRange(LeastChange(network, findCause: lines.Count == 0));
        return lines;
    }

    private List<string> LeastChange(Network network, bool findCause)
    {
        var elastic = new Elastic();
        var elasticSettings = new CrudeSettings
        {
            Formulation = Formulation.Orig,
            IsElastic = true,
            Start = settings.Start,
            FreezeUntil = settings.FreezeUntil,
            Blending = Blending.Exact,
        };
        SearchResult result;
        CrudeModel crude;
        try
        {
            crude = new CrudeModel(
                instance,
                elasticSettings,
                () => TimeLeft == 0 || cancellation.IsCancellationRequested,
                elastic
            );
            var problem = new Problem(crude.Model) { GeneralCuts = SeparationMode.Off };
            // Changeovers cost nothing here, so their rows are not needed.
            foreach (var make in FamilyCatalog.Of(crude).Where(make => make().Name != "changeover"))
                problem.Plugins.Add(make);
            result = new Solver(HighsLp.Create).Solve(
                problem,
                elasticSettings.ForEngine() with
                {
                    TimeLimit = TimeLeft / 2,
                },
                cancellation
            );
        }
        catch (Exception error) when (error is OperationCanceledException or InvalidInputException)
        {
            return ["the search for a change that mends this ran out of time or size"];
        }
        if (result.Solution is null)
            return
            [
                result.Status == SearchStatus.Infeasible
                    ? "no change of demands, cargoes, tank sizes or least rates mends this"
                    : "no change that mends this was found in the time allowed",
            ];

        double[] point = [.. result.Solution];
        var needed = elastic
            .Slacks.Select(slack =>
                (slack.Key.Kind, slack.Key.Owner, Amount: slack.Value.ValueAt(point) * crude.VolumeUnit)
            )
            .Where(change => change.Amount > 1e-6 * network.TypicalVolume)
            .ToList();
        if (needed.Count == 0)
            return
            [
                "the rules alone allow a schedule: an invalid cut or plug-in has removed it, which 'audit' can find",
            ];
        var lines = needed
            .Select(change =>
                Describe(
                    network,
                    change.Kind,
                    change.Owner,
                    change.Amount,
                    needed.Count == 1 && result.Status == SearchStatus.Optimal,
                    findCause
                )
            )
            .ToList();
        lines.Add(
            result.Status == SearchStatus.Optimal
                ? $"{(needed.Count == 1 ? "this is" : "together these are")} the least change of volumes that gives a schedule"
                : "this change gives a schedule, though a smaller one may exist"
        );
        return lines;
    }

    private string Describe(
        Network network,
        Concession kind,
        string owner,
        double amount,
        bool isProvedAlone,
        bool findCause
    )
    {
        var tank = network.Tanks.FirstOrDefault(candidate => candidate.Name == owner);
        return (kind, tank) switch
        {
            (Concession.LessDemand, not null) => Invariant(
                $"{owner} can deliver {(isProvedAlone ? "at most " : "")}{tank.Demand - amount:G6} of its demand of {tank.Demand:G6}"
            ) + (findCause ? Cause(tank) : ""),
            (Concession.MoreDemand, not null) => Invariant(
                $"{owner} must deliver {tank.Demand + amount:G6}, not its demand of {tank.Demand:G6}, to keep the units running and make room"
            ),
            (Concession.Room, not null) => Invariant(
                $"{owner} must hold {tank.Max + amount:G6}, above its max of {tank.Max:G6}"
            ),
            (Concession.Cargo, _) => Invariant(
                $"{owner} cannot unload {amount:G6} of its cargo: no tank can take it in time"
            ),
            _ => Invariant($"the line from {owner} must run {amount:G6} below its minRate"),
        };
    }

    /// <summary>Blames a spec if lifting one of its limits, in this tank or else in all, gives a schedule.</summary>
    private string Cause(Tank shortTank)
    {
        double highest = instance
            .Vessels.SelectMany(vessel => vessel.Quality.Values)
            .Concat(instance.StorageTanks.SelectMany(tank => tank.Quality.Values))
            .DefaultIfEmpty()
            .Max();
        foreach (bool everywhere in (bool[])[false, true])
        {
            foreach (string component in shortTank.Spec.Keys)
            {
                Instance Widened(Func<Spec, Spec> widen) =>
                    instance with
                    {
                        ChargingTanks =
                        [
                            .. instance.ChargingTanks.Select(tank =>
                                tank != shortTank && !everywhere
                                    ? tank
                                    : tank with
                                    {
                                        Spec = tank.Spec.ToDictionary(
                                            entry => entry.Key,
                                            entry => entry.Key == component ? widen(entry.Value) : entry.Value
                                        ),
                                    }
                            ),
                        ],
                    };
                if (HasSchedule(Widened(spec => spec with { Max = Math.Max(spec.Max, highest) }), settings.Start))
                    return $": too little low-{component} crude arrives";
                if (HasSchedule(Widened(spec => spec with { Min = 0 }), settings.Start))
                    return $": too little high-{component} crude arrives";
            }
        }
        return ": too little crude that suits it can reach it in time";
    }

    private bool HasSchedule(Instance variant, Schedule? frozen)
    {
        var anySchedule = new CrudeSettings
        {
            Gap = 1,
            TimeLimit = TimeLeft / 3,
            Start = frozen,
            FreezeUntil = frozen is null ? 0 : settings.FreezeUntil,
        };
        return new CrudeSolver().Solve(variant, anySchedule, known: null, explain: false, cancellation).Schedule
            is not null;
    }
}
