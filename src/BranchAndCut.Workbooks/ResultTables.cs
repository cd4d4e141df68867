using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Workbooks;

/// <summary>A result as the sheets of a workbook, or as one flat table for CSV.</summary>
internal static class ResultTables
{
    public const string LinearLabel = " (linear model)",
        TrueLabel = " (true mixing)";

    public static readonly string[] SheetNames =
    [
        "Summary",
        "Berthings",
        "Feeds",
        "Flows",
        "Levels",
        "TrueQualities",
        "Operations",
        "Shifts",
        "Breaches",
        "NearestNotValid",
    ];

    public static List<Table> Sheets(CrudeResult result)
    {
        var instance = result.Instance;
        var summary = new Table("Summary", ["field", "value"])
        {
            Rows = [.. Summary(result).Select(entry => new[] { entry.Field, entry.Value })],
        };
        if (result.Schedule is not { } schedule)
            return [summary, .. NearestSheets(result)];

        var moved = new Movements(new Network(instance), schedule);
        var (mixing, network) = (new Mixing(moved), moved.Network);
        var calendar = instance.Calendar;
        string[] Dated(params string[] headers) => calendar is null ? [] : headers;
        object?[] Dates(int first, int last) => calendar is null ? [] : [calendar.BeginOf(first), calendar.EndOf(last)];
        Table ByPeriod(string title, IEnumerable<string> header, int first, Func<int, IEnumerable<object?>> cells) =>
            new(title, ["period", .. header, .. Dated(first == 0 ? "end" : "start")])
            {
                Rows =
                [
                    .. Enumerable
                        .Range(first, instance.Periods - first + 1)
                        .Select(t =>
                            (object?[])
                                [
                                    t,
                                    .. cells(t),
                                    .. calendar is null
                                        ? []
                                        : (object?[])[first == 0 ? calendar.EndOf(t) : calendar.BeginOf(t)],
                                ]
                        ),
                ],
            };

        var specs = network
            .Tanks.SelectMany(tank => tank.Spec.Keys.Union(tank.SendSpec.Keys).Select(key => (tank.Name, Key: key)))
            .Concat(
                instance.Units.SelectMany(unit =>
                    network
                        .DutiesOf(unit.Name)
                        .SelectMany(duty => duty.Spec.Keys)
                        .Distinct()
                        .Select(key => (unit.Name, Key: key))
                )
            )
            .ToList();
        object? TrueValue(string name, string key, int t) =>
            (
                network.TankNamed(name) is not null ? mixing.In(name, t)
                : t > 0 ? mixing.Into(name, t)
                : null
            )?[network.Assays.Keys.IndexOf(key)];
        return
        [
            summary,
            new("Berthings", ["vessel", "first", "last", .. Dated("start", "end")])
            {
                Rows =
                [
                    .. schedule.Berthings.Select(stay =>
                        (object?[])[stay.Vessel, stay.First, stay.Last, .. Dates(stay.First, stay.Last)]
                    ),
                ],
            },
            ByPeriod("Feeds", instance.Units.Select(unit => unit.Name), 1, t =>
                instance.Units.Select(unit =>
                    Operations.TanksOn(moved, unit, t) is { Length: > 0 } tanks ? tanks : null
                )
            ),
            new("Flows", ["period", "from", "to", "volume", .. FlowHeader(result)])
            {
                Rows = [.. schedule.Flows.Select(flow => FlowCells(result, mixing, flow))],
            },
            ByPeriod("Levels", network.Tanks.Select(tank => tank.Name), 0, t =>
                network.Tanks.Select(tank => (object?)moved.Level(tank.Name, t))
            ),
            ByPeriod("TrueQualities", specs.Select(spec => $"{spec.Name}: {spec.Key}"), 0, t =>
                specs.Select(spec => TrueValue(spec.Name, spec.Key, t))
            ),
            Operations.AsTable(instance, schedule),
            ShiftSheet.Of(moved),
        ];
    }

    /// <summary>
    /// The first column says what each row is: a summary field, <c>berth</c>, <c>feed</c> or <c>flow</c>.
    /// </summary>
    public static Table Flat(CrudeResult result)
    {
        var table = new Table("Result", ["kind", "period", "from", "to", "value", .. FlowHeader(result)]);
        foreach (var (field, value) in Summary(result))
            table.Add(field, null, null, null, value);
        if (result.Schedule is not { } schedule)
            return table;

        void AddDated(string kind, int period, string from, string? to)
        {
            object?[] row = [kind, period, from, to, .. new object?[table.Header.Count - 4]];
            if (result.Instance.Calendar is { } calendar)
                row[^1] = calendar.BeginOf(period);
            table.Add(row);
        }
        foreach (var stay in schedule.Berthings)
        {
            for (int t = stay.First; t <= stay.Last; t++)
                AddDated("berth", t, stay.Vessel, null);
        }
        foreach (var feed in schedule.Feeds)
        {
            for (int t = 1; t <= feed.Tanks.Count; t++)
            {
                foreach (string tank in feed.TanksIn(t))
                    AddDated("feed", t, tank, feed.Unit);
            }
        }
        var mixing = new Mixing(new Movements(new Network(result.Instance), schedule));
        foreach (var flow in schedule.Flows)
            table.Add(["flow", .. FlowCells(result, mixing, flow)]);
        return table;
    }

    /// <summary>The sheets have names of their own, so that no reader takes them for a valid schedule's.</summary>
    private static IEnumerable<Table> NearestSheets(CrudeResult result)
    {
        if (result.Nearest is not { } nearest)
            yield break;
        yield return new("Breaches", ["rule", "object", "first", "last", "amount", "message"])
        {
            Rows =
            [
                .. nearest.Breaches.Select(breach =>
                    new object?[]
                    {
                        breach.Rule,
                        breach.Subject,
                        breach.First,
                        breach.Last,
                        breach.Amount,
                        breach.Message,
                    }
                ),
            ],
        };
        yield return Operations.AsTable(result.Instance, nearest.Schedule) with
        {
            Title = "NearestNotValid",
        };
    }

    private static bool HasParcels(CrudeResult result) =>
        result.Instance.Vessels.Any(vessel => vessel.Parcels.Count > 0);

    private static IEnumerable<string> StatedComponents(CrudeResult result) =>
        result.Settings.Blending == Blending.Linear ? result.Instance.Components : [];

    private static IEnumerable<string> FlowHeader(CrudeResult result) =>
        [
            .. StatedComponents(result).Select(component => component + LinearLabel),
            .. result.Instance.Components.Select(component => component + TrueLabel),
            .. HasParcels(result) ? ["parcel"] : (string[])[],
            .. result.Instance.Calendar is null ? (string[])[] : ["start"],
        ];

    private static object?[] FlowCells(CrudeResult result, Mixing mixing, Flow flow) =>
        [
            flow.Period,
            flow.From,
            flow.To,
            flow.Volume,
            .. StatedComponents(result).Select(component => (object?)flow.Quality[component]),
            .. mixing.On(flow).Take(result.Instance.Components.Count).Cast<object?>(),
            .. HasParcels(result) ? [flow.Parcel] : (object?[])[],
            .. result.Instance.Calendar is { } calendar ? [calendar.BeginOf(flow.Period)] : (object?[])[],
        ];

    private static List<(string Field, object? Value)> Summary(CrudeResult result)
    {
        var (instance, settings, search) = result;
        (string, object?)[] calendar =
        [
            ("start", instance.Start),
            ("periodHours", instance.PeriodHours),
            ("periodsBefore", instance.PeriodsBefore > 0 ? instance.PeriodsBefore : null),
        ];
        IEnumerable<(string, object?)> Lines(string field, IEnumerable<string> lines) =>
            lines.Select(line => (field, (object?)line));
        return
        [
            ("instance", instance.Name),
            ("status", Words.Of(search.Status)),
            ("objective", search.Objective),
            ("bound", search.Bound),
            ("gap", search.Gap),
            .. (result.Costs?.Parts(all: instance.Format > 1) ?? []).Select(part => (part.Name, (object?)part.Value)),
            .. settings.ChangeCost > 0 ? [(ResultFile.ChangeCharge, result.ChangeCharge)] : ((string, object?)[])[],
            ("blending", Words.Of(settings.Blending)),
            .. calendar.Where(entry => entry.Item2 is not null),
            .. Lines("offSpec", OffSpec.Describe(result.OffSpec, instance.Calendar)),
            .. Lines("explanation", result.Explanation),
            .. Lines("breach", result.Nearest?.Breaches.Select(breach => breach.InWords(instance.Calendar)) ?? []),
            .. Lines("change", result.Changes),
            .. Lines("notice", search.Doubt is { } doubt ? result.Notices.Append(doubt) : result.Notices),
        ];
    }
}
