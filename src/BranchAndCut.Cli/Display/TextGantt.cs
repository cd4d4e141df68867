using System.Text;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Cli.Display;

/// <summary>
/// A schedule within 80 columns: one letter for each period, then the parcels and the units in words.
/// </summary>
internal static class TextGantt
{
    public const int LineWidth = 80;

    private const int MaxNameWidth = 16;
    private const string UnitMarks = "123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

    public static string Of(Movements moved)
    {
        var instance = moved.Network.Instance;
        var names = instance.Vessels.Select(vessel => vessel.Name).Concat(instance.Tanks.Select(tank => tank.Name));
        int nameWidth = Math.Min(MaxNameWidth, names.Append("period").Max(name => name.Length)) + 1,
            cell = instance.Periods * 3 <= LineWidth - nameWidth ? 3 : 1;
        int perBlock = cell > 1 ? instance.Periods : (LineWidth - nameWidth) / 15 * 15;
        var text = new StringBuilder();
        for (int first = 1; first <= instance.Periods; first += perBlock)
            AppendBlock(text, moved, first, Math.Min(instance.Periods, first + perBlock - 1), nameWidth, cell);

        string[] key =
        [
            "~ waiting",
            "# at the berth",
            "+ receiving",
            "s settling",
            "> sending",
            "x out of service",
            .. instance.Units.Select((unit, index) => $"{MarkOf(index)} feeding {unit.Name}"),
        ];
        text.AppendLine(
                Wrapped("", instance.ChargingTanks.Any(tank => tank.MaxUnits > 1) ? [.. key, "* feeding several"] : key)
            )
            .AppendLine();
        foreach (
            var parcels in Operations
                .Of(moved.Schedule)
                .Where(operation => operation.Parcel is not null)
                .GroupBy(operation => operation.From)
        )
        {
            var lots = parcels.GroupBy(operation => (operation.Parcel, operation.To)).OrderBy(lot => lot.Key.Parcel);
            text.AppendLine(
                Wrapped(
                    parcels.Key + ": ",
                    lots.Select(lot =>
                        $"{Table.Show(Math.Round(lot.Sum(operation => operation.Volume), 1))} {Operations.CrudeOf(instance, lot.First())} to {lot.Key.To}"
                    )
                )
            );
        }
        var mixing = new Mixing(moved);
        foreach (var unit in instance.Units)
            AppendUnit(text, mixing, unit);
        return text.ToString();
    }

    /// <summary>Parts joined by a mark, in lines that break between them.</summary>
    public static string Wrapped(string head, IEnumerable<string> parts, string mark = ",")
    {
        List<string> lines = [Table.Printable(head)];
        foreach (var (index, part) in parts.Select(Table.Printable).Index())
        {
            if (index == 0)
                lines[^1] += part;
            else if (lines[^1].Length + part.Length + 2 * mark.Length + 1 <= LineWidth)
                lines[^1] += $"{mark} {part}";
            else
            {
                lines[^1] += mark;
                lines.Add("  " + part);
            }
        }
        return string.Join(Environment.NewLine, lines);
    }

    private static char MarkOf(int unit) => unit < UnitMarks.Length ? UnitMarks[unit] : '*';

    private static void AppendBlock(StringBuilder text, Movements moved, int first, int last, int nameWidth, int cell)
    {
        var instance = moved.Network.Instance;
        var periods = Enumerable.Range(first, last - first + 1);
        void Row(string name, string cells)
        {
            // A long name gets a line of its own.
            if (name.Length >= nameWidth)
                text.AppendLine(Table.Printable(name));
            text.AppendLine(
                ((name.Length >= nameWidth ? "" : Table.Printable(name)).PadRight(nameWidth) + cells).TrimEnd()
            );
        }
        string Cells(Func<int, char> letter) => string.Concat(periods.Select(t => letter(t).ToString().PadLeft(cell)));
        string Ruler(int step, Func<int, string> label) =>
            string.Concat(
                periods
                    .Chunk(step)
                    .Select(chunk =>
                        label(chunk[0]).Length <= chunk.Length * cell ? label(chunk[0]).PadRight(step * cell) : ""
                    )
            );

        text.AppendLine();
        if (instance.Calendar is { } calendar)
            Row(
                "",
                Ruler(15 / cell, t =>
                    new string(' ', cell - 1)
                    + calendar.BeginOf(t).ToString("d MMM HH:mm", CultureInfo.InvariantCulture)
                )
            );
        Row(
            "period",
            cell > 1
                ? string.Concat(periods.Select(t => Invariant($"{t}").PadLeft(3)))
                : Ruler(5, t => Invariant($"{t}"))
        );
        foreach (var vessel in instance.Vessels)
        {
            var stay = moved.StayOf(vessel)!;
            if (vessel.Arrival <= last && stay.Last >= first)
                Row(
                    vessel.Name,
                    Cells(t =>
                        t > stay.Last || t < vessel.Arrival ? '.'
                        : t < stay.First ? '~'
                        : '#'
                    )
                );
        }
        foreach (var tank in moved.Network.Tanks)
        {
            Row(
                tank.Name,
                Cells(t =>
                    Operations.StateOf(moved, tank, t) switch
                    {
                        TankState.Feeding => Operations.UnitsOf(moved, tank, t).ToList() is [var unit]
                            ? MarkOf(instance.Units.TakeWhile(other => other != unit).Count())
                            : '*',
                        TankState.Receiving => '+',
                        TankState.Settling => 's',
                        TankState.Sending => '>',
                        TankState.OutOfService => 'x',
                        _ => '.',
                    }
                )
            );
        }
    }

    private static void AppendUnit(StringBuilder text, Mixing mixing, Unit unit)
    {
        var (moved, network) = (mixing.Moved, mixing.Moved.Network);
        var runs = Operations.Stretches(1, network.Periods, t => Operations.TanksOn(moved, unit, t));
        text.AppendLine(
            Wrapped(
                unit.Name + ": ",
                runs.Select(run =>
                    Invariant(
                        $"{(run.Value.Length > 0 ? run.Value : "out")} in {run.First}{(run.Last > run.First ? $"-{run.Last}" : "")}"
                    )
                )
            )
        );

        var duties = network.DutiesOf(unit.Name);
        foreach (var duty in duties)
            AppendDuty(
                text,
                mixing,
                unit,
                duty,
                duties.Count > 1 ? Invariant($"  in {duty.First}-{duty.Last}: ") : "  "
            );
    }

    private static void AppendDuty(StringBuilder text, Mixing mixing, Unit unit, Duty duty, string head)
    {
        var (moved, network) = (mixing.Moved, mixing.Moved.Network);
        var running = Enumerable
            .Range(duty.First, duty.Last - duty.First + 1)
            .Where(t => mixing.Into(unit.Name, t) is not null)
            .ToList();
        if (running.Count == 0)
            return;
        string Range(string name, Func<int, double> value, double min, double max)
        {
            string[] limits =
            [
                .. double.IsFinite(min) ? [$"min {Table.Show(min)}"] : (string[])[],
                .. double.IsFinite(max) ? [$"max {Table.Show(max)}"] : (string[])[],
            ];
            return $"{name} {Table.Show(running.Min(value))} to {Table.Show(running.Max(value))}{(limits.Length > 0 ? $" ({string.Join(", ", limits)})" : "")}";
        }
        var qualities = duty.Spec.Select(spec =>
            Range(
                spec.Key,
                t => mixing.Into(unit.Name, t)![network.Assays.Keys.IndexOf(spec.Key)],
                spec.Value.Min,
                spec.Value.Max
            )
        );
        text.AppendLine(
            Wrapped(
                head,
                qualities.Prepend(
                    Range(
                        "rate",
                        t => moved.Inflow(unit.Name, t),
                        duty.MinRate > 0 ? duty.MinRate : double.NaN,
                        duty.MaxRate
                    )
                )
            )
        );
    }
}
