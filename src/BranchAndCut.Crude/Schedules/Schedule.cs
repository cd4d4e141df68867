using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Schedules;

/// <summary>What happens in each period, by name.</summary>
/// <param name="Berthings">One for each vessel.</param>
/// <param name="Feeds">One for each unit.</param>
/// <param name="Flows">The movements; a line and period without one carries nothing.</param>
public sealed record Schedule(IReadOnlyList<Berthing> Berthings, IReadOnlyList<Feed> Feeds, IReadOnlyList<Flow> Flows)
{
    /// <summary>
    /// Where it lies in time, which lines it up with a plant that has moved on. Null if it shares the plant's
    /// periods.
    /// </summary>
    public ScheduleOrigin? Origin { get; init; }

    /// <summary>The costs that its result file gave.</summary>
    internal Costs? StatedCosts { get; init; }

    /// <summary>The first and the last period in which it says anything.</summary>
    internal (int First, int Last) Reach
    {
        get
        {
            var periods = Feeds
                .SelectMany(feed => Enumerable.Range(1, feed.Tanks.Count).Where(t => feed.TanksIn(t).Count > 0))
                .Concat(Flows.Select(flow => flow.Period).Where(period => period > 0))
                .ToList();
            return periods.Count == 0 ? (1, 0) : (periods.Min(), periods.Max());
        }
    }
}

/// <summary>The calendar of the plant that a schedule was made for.</summary>
/// <param name="Start">When its period 1 began, if it had dates.</param>
/// <param name="PeriodHours">The length of its periods, if known.</param>
/// <param name="PeriodsBefore">How far it had been rolled forward.</param>
public sealed record ScheduleOrigin(DateTime? Start, double? PeriodHours, int PeriodsBefore)
{
    internal static ScheduleOrigin Of(Instance instance) =>
        new(instance.Start, instance.PeriodHours, instance.PeriodsBefore);
}

/// <summary>A vessel's stay.</summary>
/// <param name="Vessel">The vessel.</param>
/// <param name="First">Its first period at the berth.</param>
/// <param name="Last">Its last.</param>
public sealed record Berthing(string Vessel, int First, int Last);

/// <summary>What feeds a unit.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="Tanks">The charging tank of each period: the largest feeder if there are several, and empty text in an
/// outage.</param>
public sealed record Feed(string Unit, IReadOnlyList<string> Tanks)
{
    /// <summary>All tanks of each period; null if <see cref="Tanks"/> says it all.</summary>
    public IReadOnlyList<IReadOnlyList<string>>? TankSets { get; init; }

    /// <summary>The tanks of a period, from 1. There are none beyond the schedule's end.</summary>
    public IReadOnlyList<string> TanksIn(int period) =>
        TankSets is not null ? TankSets.ElementAtOrDefault(period - 1) ?? []
        : Tanks.ElementAtOrDefault(period - 1) is { Length: > 0 } tank ? [tank]
        : [];
}

/// <summary>One period's movement on a line.</summary>
/// <param name="From">The sender.</param>
/// <param name="To">The receiver.</param>
/// <param name="Period">The period, from 1.</param>
/// <param name="Volume">The volume.</param>
/// <param name="Quality">Its value of each component.</param>
public sealed record Flow(
    string From,
    string To,
    int Period,
    double Volume,
    IReadOnlyDictionary<string, double> Quality
)
{
    /// <summary>From a vessel with parcels: which one, from 1.</summary>
    public int? Parcel { get; init; }

    /// <summary>
    /// Under linear blending in format 2: the margin for a unit of its volume, as that model has it.
    /// </summary>
    public double? Margin { get; init; }
}

/// <summary>A schedule's cost by kind.</summary>
/// <param name="Unloading">Periods at the berth.</param>
/// <param name="Waiting">Periods at sea.</param>
/// <param name="Inventory">Stock held.</param>
/// <param name="Changeover">Changes of feed tank.</param>
public sealed record Costs(double Unloading, double Waiting, double Inventory, double Changeover)
{
    /// <summary>Periods at the berth beyond the free ones.</summary>
    public double Demurrage { get; init; }

    /// <summary>Stock below its targets.</summary>
    public double Shortfall { get; init; }

    /// <summary>What the crude fed earns, as a cost: negative for a profit.</summary>
    public double Margin { get; init; }

    /// <summary>The lines' start and volume costs.</summary>
    public double Operations { get; init; }

    /// <summary>The sum.</summary>
    public double Total => Unloading + Waiting + Inventory + Changeover + Demurrage + Shortfall + Margin + Operations;

    /// <summary>The kinds by name. Those of format 2 are listed if asked for, or if they are not 0.</summary>
    internal List<(string Name, double Value)> Parts(bool all = false)
    {
        List<(string Name, double Value)> newer =
        [
            ("demurrage", Demurrage),
            ("shortfall", Shortfall),
            ("margin", Margin),
            ("operations", Operations),
        ];
        return
        [
            ("unloading", Unloading),
            ("waiting", Waiting),
            ("inventory", Inventory),
            ("changeover", Changeover),
            .. newer.Where(part => all || part.Value != 0),
        ];
    }
}

/// <summary>How tanks mix.</summary>
public enum Blending
{
    /// <summary>A tank may send any quality within its spec, as long as the amounts balance.</summary>
    Linear,

    /// <summary>A tank receives, mixes perfectly, and sends what it holds.</summary>
    Exact,
}
