using System.Diagnostics;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Diagnosis;

/// <summary>
/// Whether an instance has a schedule under some settings, with no plug-ins. Null if the run was stopped first.
/// </summary>
internal delegate bool? ScheduleTest(Instance instance, CrudeSettings settings);

/// <summary>
/// Says why an instance has no schedule: what plain sums show, and then the changes that were found to mend it.
/// </summary>
internal sealed class Infeasibility(
    Instance instance,
    CrudeSettings settings,
    ScheduleTest test,
    CancellationToken cancellation
)
{
    private const double MaxSeconds = 20,
        ShareForOneTry = 0.1;
    private const int NodesForOneTry = 300;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Network network = new(instance);

    /// <summary>
    /// Whether some try ended with neither a schedule nor a proof, so that nothing follows from its silence.
    /// </summary>
    private bool hasOpenTries;

    private double Budget => Math.Min(settings.TimeLimit ?? MaxSeconds, MaxSeconds);
    private bool IsOutOfTime => clock.Elapsed.TotalSeconds >= Budget || cancellation.IsCancellationRequested;

    private bool IsThorough => !hasOpenTries && !IsOutOfTime;

    public List<string> Explain(Verification? start, bool hadOtherRows)
    {
        if (hadOtherRows && HasSchedule(instance, settings.FreezeUntil) == true)
            return
            [
                "the rules alone allow a schedule: an invalid cut or plug-in has removed it, which 'audit' can find",
            ];
        List<string> lines = [.. QuickChecks.Structure(network), .. QuickChecks.Volumes(network)];
        if (settings.FreezeUntil > 0 && lines.Count == 0 && HasSchedule(instance, 0) == true)
            return FrozenPast(start);
        var opening = new OpeningConflicts(network, settings.BlendingFor(instance)).Find(variant =>
            HasSchedule(variant, 0) == true
        );
        lines.AddRange(opening);
        if (
            settings.BlendingFor(instance) == Blending.Exact
            && lines.Count == 0
            && HasSchedule(instance, 0, Blending.Linear) == true
        )
            lines.Add(
                "schedules exist only if a tank may send another blend than it holds: under true mixing each goes off spec"
            );

        var remedies = FindRemedies();
        if (
            opening.Count == 0
            && IsThorough
            && !remedies.Exists(remedy => remedy.Figures.Any(figure => figure.IsEquipment))
        )
            lines.AddRange(
                remedies
                    .SelectMany(remedy => remedy.Figures)
                    .Select(figure => figure.Lack)
                    .OfType<string>()
                    .Distinct()
                    .Take(1)
                    .Select(lack => $"too little {lack} arrives where and when it is needed")
            );
        if (remedies.Count == 0)
            lines.Add(
                !IsThorough
                    ? "no change that mends this was found in the time allowed"
                    : "no change of rates, tank sizes, demands, specs or dates was found to mend this"
            );
        else
            lines.Add(
                remedies.Count == 1
                    ? "this change was tried, and gives a schedule:"
                    : "each of these changes was tried, and gives a schedule by itself:"
            );
        return [.. lines, .. remedies.Select(remedy => "- " + remedy.Advice)];
    }

    public List<Remedy> FindRemedies() =>
        new Remedies(network, variant => HasSchedule(variant, 0), () => IsOutOfTime).Find();

    /// <summary>Any schedule will do, and the search stops at the first where nothing costs anything.</summary>
    private static Instance WithoutCosts(Instance plant) =>
        plant with
        {
            Crudes = [.. plant.Crudes.Select(crude => crude with { Margin = 0 })],
            Vessels =
            [
                .. plant.Vessels.Select(vessel =>
                    vessel with
                    {
                        UnloadingCost = 0,
                        WaitingCost = 0,
                        DemurrageCost = 0,
                    }
                ),
            ],
            StorageTanks = [.. plant.StorageTanks.Select(tank => tank with { InventoryCost = 0 })],
            ChargingTanks = [.. plant.ChargingTanks.Select(tank => tank with { InventoryCost = 0 })],
            Units = [.. plant.Units.Select(unit => unit with { ChangeoverCost = 0, Changeovers = [] })],
            Lines = [.. plant.Lines.Select(line => line with { StartCost = 0, VolumeCost = 0 })],
            StockTargets =
            [
                .. plant.StockTargets.Select(target => target.Cost is null ? target : target with { Cost = 0 }),
            ],
        };

    private List<string> FrozenPast(Verification? start)
    {
        int until = settings.FreezeUntil,
            allowed = 0;
        int failing = until;
        while (failing - allowed > 1)
        {
            int middle = (allowed + failing) / 2;
            if (HasSchedule(instance, middle) == true)
                allowed = middle;
            else
                failing = middle;
        }
        var late =
            from stay in settings.Start?.Berthings ?? []
            let vessel = network.VesselNamed(stay.Vessel)
            where stay.First <= until && stay.First < vessel?.Arrival
            select $"{stay.Vessel} is frozen at the berth in period {stay.First}, but now arrives in period {vessel.Arrival}";
        var broken = (start?.Violations ?? [])
            .Where(fault => fault.Period >= 1 && fault.Period <= until && fault.Rule != 1)
            .OrderBy(fault => fault.Period)
            .DistinctBy(fault => fault.Message.Split(' ')[0])
            .Take(5);
        return
        [
            $"the periods frozen, 1 to {until}, leave no schedule, though the instance has one",
            .. late,
            .. broken.Select(fault => $"as frozen, {fault.Message}"),
            allowed == 0
                ? "solving with nothing frozen gives a schedule"
                : $"freezing until period {allowed} gives a schedule",
        ];
    }

    private bool? HasSchedule(Instance variant, int frozen, Blending? blending = null)
    {
        bool? answer = IsOutOfTime
            ? null
            : test(
                WithoutCosts(variant),
                new CrudeSettings
                {
                    Blending = blending ?? settings.BlendingFor(instance),
                    NodeLimit = NodesForOneTry,
                    TimeLimit = Math.Min(ShareForOneTry * MaxSeconds, Math.Max(0, Budget - clock.Elapsed.TotalSeconds)),
                    Start = frozen > 0 ? settings.Start : null,
                    FreezeUntil = frozen,
                }
            );
        hasOpenTries |= answer is null;
        return answer;
    }
}
