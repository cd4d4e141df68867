using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Plants;

/// <summary>A schedule as orders for the control room: shift by shift, what to do and which levels to expect.</summary>
internal sealed class ShiftSheet
{
    /// <summary>Shorter periods are gathered into shifts of about this length.</summary>
    private const double ShiftHours = 8;

    /// <summary>A rate that drifts by less than this share needs no order.</summary>
    private const double Drift = 0.01;

    private readonly Movements moved;
    private readonly List<(int Period, Turn Turn, object?[] Cells)> orders = [];

    private ShiftSheet(Movements moved)
    {
        this.moved = moved;
        foreach (var stay in moved.Schedule.Berthings)
            AddStay(stay);
        foreach (var operation in Operations.Of(moved.Schedule))
            AddOperation(operation);
    }

    /// <summary>The order in which things are done at one moment.</summary>
    private enum Turn
    {
        Stop,
        Leave,
        Dock,
        Start,
        Adjust,
    }

    private Network Network => moved.Network;
    private Instance Instance => Network.Instance;

    public static Table Of(Movements moved) => new ShiftSheet(moved).AsTable();

    /// <summary>To three digits of a size.</summary>
    private static double Rounded(double value, double size) =>
        double.Parse(Invariant($"{Math.Round(value / Step(size)) * Step(size) + 0:G12}"), CultureInfo.InvariantCulture);

    private static double Step(double size) => size > 0 ? Math.Pow(10, Math.Floor(Math.Log10(size)) - 2) : 1;

    private object BeginOf(int period) => PlantCalendar.BeginCell(Instance.Calendar, period);

    private object EndOf(int period) => PlantCalendar.EndCell(Instance.Calendar, period);

    private string LevelOf(string tank, int period) =>
        Table.Show(Rounded(Math.Max(0, moved.Level(tank, period)), Network.Sizes.Typical));

    private Table AsTable()
    {
        bool hasHours = Instance.PeriodHours is not null;
        var table = new Table(
            "Shifts",
            [
                "shift",
                Instance.Calendar is null ? "period" : "time",
                "order",
                "from",
                "to",
                hasHours ? "rate an hour" : "rate",
                "volume",
                "until",
                "levels to expect",
            ]
        )
        {
            Note =
                "Figures are rounded, and a rate is the mean of its period. A start gives its tanks' levels before and after the operation.",
        };
        int length = (int)Math.Clamp(Math.Round(ShiftHours / Instance.PeriodHours ?? 1), 1, Network.Periods);
        var byShift = orders
            .OrderBy(order => (order.Period, order.Turn))
            .ToLookup(order => (order.Period - 1) / length);
        for (int shift = 0; shift * length < Network.Periods; shift++)
        {
            int first = shift * length + 1,
                last = Math.Min(Network.Periods, first + length - 1),
                top = table.Rows.Count;
            foreach (var (period, _, cells) in byShift[shift])
                table.Add(["", BeginOf(period), .. cells]);
            var changed = Network.Tanks.Where(tank =>
                moved.Level(tank.Name, last) != moved.Level(tank.Name, first - 1)
            );
            table.Add(
                "",
                EndOf(last),
                "end of shift",
                "",
                "",
                "",
                "",
                "",
                string.Join(", ", changed.Select(tank => $"{tank.Name} {LevelOf(tank.Name, last)}"))
            );
            table.Rows[top][0] = shift + 1;
        }
        return table;
    }

    private void Add(int period, Turn turn, params object?[] cells)
    {
        if (period <= Network.Periods)
            orders.Add((period, turn, cells));
    }

    private void AddStay(Berthing stay)
    {
        if (Network.VesselNamed(stay.Vessel) is { Docked: false } vessel)
            Add(
                stay.First,
                Turn.Dock,
                "dock",
                stay.Vessel,
                "",
                "",
                Rounded(vessel.Volume, vessel.Volume),
                EndOf(stay.Last),
                ""
            );
        Add(stay.Last + 1, Turn.Leave, "leave", stay.Vessel, "", "", "", "", "");
    }

    private void AddOperation(Operation operation)
    {
        var (from, to, first, last, volume, parcel) = operation;
        int line = Network.LineBetween(from, to)!.Value;
        string sender = Operations.CrudeOf(Instance, operation) is { } crude ? $"{from} ({crude})" : from;
        string Levels(Func<string, string> level) =>
            string.Join(
                ", ",
                ((string[])[from, to])
                    .Where(name => Network.TankNamed(name) is not null)
                    .Select(tank => $"{tank} {level(tank)}")
            );
        double RateIn(int t)
        {
            double rate = moved.Volume(line, t, parcel) / (Instance.PeriodHours ?? 1);
            return Rounded(rate, rate);
        }

        bool isUnderWay =
            first == 1
            && (Network.UnitNamed(to)?.OpeningTanks.Contains(from) ?? Network.Lines[line].Carried is not null);
        double ordered = RateIn(first),
            total = Rounded(volume, Math.Min(10 * volume, Network.Sizes.Typical));
        Add(
            first,
            Turn.Start,
            isUnderWay ? "go on" : "start",
            sender,
            to,
            ordered,
            total,
            EndOf(last),
            Levels(tank => $"{LevelOf(tank, first - 1)} to {LevelOf(tank, last)}")
        );
        for (int t = first + 1; t <= last; t++)
        {
            if (Math.Abs(RateIn(t) - ordered) > Drift * ordered)
                Add(t, Turn.Adjust, "set rate", sender, to, ordered = RateIn(t), "", "", "");
        }
        Add(last + 1, Turn.Stop, "stop", sender, to, "", total, "", Levels(tank => LevelOf(tank, last)));
    }
}
