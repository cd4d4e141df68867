using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Plants;

/// <summary>What a tank does in a period.</summary>
internal enum TankState
{
    Idle,
    Receiving,
    Settling,
    Sending,
    Feeding,
    OutOfService,
}

/// <summary>A line that runs without a break, for the control room.</summary>
internal sealed record Operation(string From, string To, int First, int Last, double Volume, int? Parcel);

/// <summary>A schedule as people read it: in stretches rather than periods.</summary>
internal static class Operations
{
    public static TankState StateOf(Movements moved, Tank tank, int period)
    {
        if (UnitsOf(moved, tank, period).Any())
            return TankState.Feeding;
        if (moved.Network.IsOut(tank.Name, period))
            return TankState.OutOfService;
        if (moved.Inflow(tank.Name, period) > 0)
            return TankState.Receiving;
        if (moved.Outflow(tank.Name, period) > 0)
            return TankState.Sending;
        int received = moved.LastReceipt(tank.Name, period);
        return period < tank.ReadyFrom || (received > 0 && period - received <= tank.Settling)
            ? TankState.Settling
            : TankState.Idle;
    }

    public static IEnumerable<Unit> UnitsOf(Movements moved, Tank tank, int period) =>
        moved.Network.Instance.Units.Where(unit => moved.TanksOn(unit, period).Contains(tank.Name));

    /// <summary>The tanks on a unit, in words; empty in an outage.</summary>
    public static string TanksOn(Movements moved, Unit unit, int period) =>
        string.Join(" + ", moved.TanksOn(unit, period));

    /// <summary>The longest stretches over which a value stays the same.</summary>
    public static IEnumerable<(int First, int Last, T Value)> Stretches<T>(int first, int last, Func<int, T> valueIn)
    {
        for (int end = first; first <= last; first = ++end)
        {
            var value = valueIn(first);
            while (end < last && EqualityComparer<T>.Default.Equals(valueIn(end + 1), value))
                end++;
            yield return (first, end, value);
        }
    }

    public static List<Operation> Of(Schedule schedule)
    {
        var (all, latest) = (new List<Operation>(), new Dictionary<string, int>());
        foreach (var flow in schedule.Flows.OrderBy(flow => flow.Period).ThenBy(flow => flow.Parcel ?? 0))
        {
            string key = Invariant($"{flow.From}\0{flow.To}\0{flow.Parcel ?? 0}");
            if (latest.TryGetValue(key, out int index) && all[index].Last >= flow.Period - 1)
                all[index] = all[index] with { Last = flow.Period, Volume = all[index].Volume + flow.Volume };
            else
            {
                latest[key] = all.Count;
                all.Add(new(flow.From, flow.To, flow.Period, flow.Period, flow.Volume, flow.Parcel));
            }
        }
        return all;
    }

    public static string? CrudeOf(Instance instance, Operation operation) =>
        operation.Parcel is { } parcel
            ? instance.Vessels.First(vessel => vessel.Name == operation.From).Parcels[parcel - 1].Crude
            : null;

    /// <summary>From, to, start, end and volume, with dates if the plant has them.</summary>
    public static Table AsTable(Instance instance, Schedule schedule)
    {
        var calendar = instance.Calendar;
        bool hasParcels = instance.Vessels.Any(vessel => vessel.Parcels.Count > 0);
        var table = new Table(
            "Operations",
            ["from", "to", "start", "end", "volume", .. hasParcels ? ["parcel", "crude"] : (string[])[]]
        );
        foreach (var operation in Of(schedule))
        {
            table.Add([
                operation.From,
                operation.To,
                PlantCalendar.BeginCell(calendar, operation.First),
                PlantCalendar.EndCell(calendar, operation.Last),
                operation.Volume,
                .. hasParcels ? [operation.Parcel, CrudeOf(instance, operation)] : (object?[])[],
            ]);
        }
        return table;
    }
}
