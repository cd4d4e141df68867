using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Replanning;

/// <summary>
/// Restates an earlier schedule for a plant that has moved on: in its periods, with its names, and without what
/// it no longer has.
/// </summary>
internal sealed class StartAlignment
{
    /// <summary>A cargo that differs by less than this share is the same cargo.</summary>
    private const double SameVolume = 1e-5;

    private readonly Network network;
    private readonly Dictionary<string, string> renamed = [];

    public StartAlignment(Network network, Schedule earlier)
    {
        this.network = network;
        var moved = InPeriods(earlier);
        FindRenames(earlier, moved);
        Schedule = WithNames(moved, earlier);
    }

    /// <summary>The earlier schedule, as far as it is about this plant.</summary>
    public Schedule Schedule { get; }

    /// <summary>What came, went or was renamed, and how far the plan was moved.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The flows that have no line any more.</summary>
    public List<Flow> Dropped { get; } = [];

    public bool IsMovedInTime { get; private set; }

    private Instance Instance => network.Instance;

    private string NameOf(string name) => renamed.GetValueOrDefault(name, name);

    private Schedule InPeriods(Schedule earlier)
    {
        if (earlier.Origin is not { } origin)
            return earlier;
        // One of the earlier periods is this many of the plant's, and the first of them begins this many after the
        // plant's start.
        double length = origin.PeriodHours / Instance.PeriodHours ?? 1;
        double offset =
            origin.Start is { } then && Instance.Calendar is { } now
                ? PlantCalendar.InPeriods((then - now.Start).TotalHours, now.PeriodHours)
                : origin.PeriodsBefore * length - Instance.PeriodsBefore;
        if (offset == 0 && length == 1)
            return earlier;
        IsMovedInTime = true;
        Notes.Add(
            Invariant(
                $"the plan began {Math.Abs(offset):0.##} period(s) {(offset > 0 ? "after" : "before")} this horizon{(length == 1 ? "" : ", on another grid")}, and is lined up with it"
            )
        );

        double End(int period) => PlantCalendar.InPeriods(offset + period * length, 1);
        int First(int period) => Math.Max(1, PlantCalendar.Round(End(period - 1), Rounding.BeginsBefore));
        int Last(int period) => Math.Min(network.Periods, PlantCalendar.Round(End(period), Rounding.EndsAfter));
        var parts =
            from flow in earlier.Flows
            from t in Enumerable.Range(First(flow.Period), Math.Max(0, Last(flow.Period) - First(flow.Period) + 1))
            select flow with
            {
                Period = t,
                Volume = flow.Volume * (Math.Min(t, End(flow.Period)) - Math.Max(t - 1, End(flow.Period - 1))) / length,
            };
        List<Flow> flows =
        [
            .. parts
                .GroupBy(flow => (flow.From, flow.To, flow.Period, flow.Parcel))
                .Select(same => same.First() with { Volume = same.Sum(flow => flow.Volume) }),
        ];
        IReadOnlyList<string> TanksAt(Feed feed, int t) =>
            feed.TanksIn((int)Math.Floor((t - 0.5 - offset) / length) + 1);
        return new Schedule(
            [
                .. earlier
                    .Berthings.Where(stay => End(stay.Last) > 0)
                    .Select(stay => stay with { First = First(stay.First), Last = Last(stay.Last) }),
            ],
            [
                .. earlier.Feeds.Select(feed =>
                    ScheduleReader.FeedOf(
                        feed.Unit,
                        [.. Enumerable.Range(1, network.Periods).Select(t => TanksAt(feed, t))],
                        flows
                    )
                ),
            ],
            flows
        );
    }

    /// <summary>
    /// An object that went and one that came are the same if the new one has all the lines that the old one used, and
    /// a vessel its cargo too.
    /// </summary>
    private void FindRenames(Schedule earlier, Schedule moved)
    {
        var vessels = earlier.Berthings.Select(stay => stay.Vessel).ToList();
        var units = earlier.Feeds.Select(feed => feed.Unit).ToList();
        var tanks = earlier
            .Flows.SelectMany(flow => new[] { flow.From, flow.To })
            .Distinct()
            .Except(vessels)
            .Except(units)
            .ToList();
        var used = earlier.Flows.Select(flow => (flow.From, flow.To)).Distinct().ToList();
        bool Exists(string name) => network.LinesInto(name).Count + network.LinesOutOf(name).Count > 0;
        bool HasLines(string old, string now) =>
            used.All(line =>
                (line.From == old, line.To == old) switch
                {
                    (true, _) => Exists(NameOf(line.To))
                        ? network.LineBetween(now, NameOf(line.To)) is not null
                        : network.LinesOutOf(now).Count > 0,
                    (_, true) => !Exists(NameOf(line.From)) || network.LineBetween(NameOf(line.From), now) is not null,
                    _ => true,
                }
            );
        void Match(List<string> before, IEnumerable<string> after, Func<string, string, bool> fits)
        {
            var came = after.Except(before).ToList();
            foreach (string old in before.Except(after))
            {
                if (came.Find(now => HasLines(old, now) && fits(old, now)) is not { } match)
                    continue;
                came.Remove(match);
                renamed[old] = match;
                Notes.Add($"{old} is taken to be renamed {match}");
            }
        }

        Match(units, Instance.Units.Select(unit => unit.Name), (_, _) => true);
        Match(tanks, network.Tanks.Select(tank => tank.Name), (_, _) => true);
        Match(
            [.. moved.Berthings.Select(stay => stay.Vessel)],
            Instance.Vessels.Select(vessel => vessel.Name),
            (old, now) =>
                Math.Abs(
                    moved.Flows.Where(flow => flow.From == old).Sum(flow => flow.Volume)
                        / network.VesselNamed(now)!.Volume
                        - 1
                ) <= SameVolume
        );
    }

    private Schedule WithNames(Schedule moved, Schedule earlier)
    {
        foreach (var stay in moved.Berthings.Where(stay => network.VesselNamed(NameOf(stay.Vessel)) is null))
            Notes.Add($"{stay.Vessel} is no longer in the plan");
        foreach (var feed in moved.Feeds.Where(feed => network.UnitNamed(NameOf(feed.Unit)) is null))
            Notes.Add($"{feed.Unit} is no longer in the plant");

        // Rolling leaves out the parcels that are done, so the others are counted from the last.
        int? ParcelOf(Flow flow) =>
            network.VesselNamed(NameOf(flow.From)) is not { Parcels.Count: > 0 } vessel
                ? null
                : Math.Clamp(
                    (flow.Parcel ?? 1)
                        + (
                            vessel.Docked
                                ? Math.Min(
                                    0,
                                    vessel.Parcels.Count
                                        - earlier
                                            .Flows.Where(other => other.From == flow.From)
                                            .Max(other => other.Parcel ?? 1)
                                )
                                : 0
                        ),
                    1,
                    vessel.Parcels.Count
                );
        var flows = new List<Flow>();
        foreach (var flow in moved.Flows.Where(flow => flow.Period <= network.Periods))
        {
            var now = flow with { From = NameOf(flow.From), To = NameOf(flow.To), Parcel = ParcelOf(flow) };
            (network.LineBetween(now.From, now.To) is null ? Dropped : flows).Add(now);
        }
        foreach (
            var (from, to) in Dropped
                .Where(flow => !moved.Berthings.Any(stay => stay.Vessel == flow.From))
                .Select(flow => (flow.From, flow.To))
                .Distinct()
        )
            Notes.Add(
                network.TankNamed(from) is null
                    ? $"{from} is no longer in the plant"
                    : $"there is no longer a line from {from} to {to}"
            );

        Feed FeedOf(Unit unit)
        {
            var old = moved.Feeds.FirstOrDefault(feed => NameOf(feed.Unit) == unit.Name);
            if (old is null)
                Notes.Add($"{unit.Name} is new");
            return ScheduleReader.FeedOf(
                unit.Name,
                [
                    .. Enumerable
                        .Range(1, network.Periods)
                        .Select(t => (IReadOnlyList<string>)[.. (old?.TanksIn(t) ?? []).Select(NameOf)]),
                ],
                flows
            );
        }
        var berthings = moved
            .Berthings.Select(stay => stay with { Vessel = NameOf(stay.Vessel) })
            .Where(stay => network.VesselNamed(stay.Vessel) is not null);
        return new Schedule([.. berthings], [.. Instance.Units.Select(FeedOf)], flows)
        {
            Origin = ScheduleOrigin.Of(Instance),
        };
    }
}
