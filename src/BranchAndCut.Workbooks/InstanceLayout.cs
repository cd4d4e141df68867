namespace BranchAndCut.Workbooks;

internal enum CellKind
{
    Text,
    Number,
    Flag,
}

/// <summary>A column of a table, and the path of its value within the object that a row stands for.</summary>
internal sealed record ColumnLayout(string Header, CellKind Kind, params string[] Path);

/// <summary>A table of an instance. Its field is the JSON list that its rows fill.</summary>
internal sealed record TableLayout(string Name, string Field, string Note, ColumnLayout[] Columns);

/// <summary>The tables of an instance, for reading and writing alike.</summary>
internal static class InstanceLayout
{
    public static readonly TableLayout Plant = new(
        "Plant",
        "",
        "One row per setting. Use any one unit for volumes and one for costs.",
        Texts("field", "value")
    );

    public static readonly ColumnLayout[] PlantFields =
    [
        .. Numbers("format"),
        .. Texts("name", "description"),
        .. Numbers("periods", "berths"),
        new("storageSendsWhileReceiving", CellKind.Flag, "storageSendsWhileReceiving"),
    ];

    public static readonly TableLayout Components = new(
        "Components",
        "components",
        "The qualities to track. Each needs its columns in the vessel and tank tables.",
        Texts("name")
    );

    public static readonly TableLayout Changeovers = new(
        "Changeovers",
        "changeovers",
        "Optional costs by pair of charging tanks.",
        [.. Texts("unit", "from", "to"), .. Numbers("cost")]
    );

    /// <summary>The tables whose rows are the items of a top-level list.</summary>
    public static TableLayout[] Lists(IReadOnlyList<string> components)
    {
        ColumnLayout[] quality =
        [
            .. components.Select(name => new ColumnLayout($"quality: {name}", CellKind.Number, "quality", name)),
        ];
        ColumnLayout[] spec =
        [
            .. components.SelectMany(name =>
                ((string[])["min", "max"]).Select(side => new ColumnLayout(
                    $"spec {side}: {name}",
                    CellKind.Number,
                    "spec",
                    name,
                    side
                ))
            ),
        ];
        ColumnLayout[] tank = [.. Texts("name"), .. Numbers("min", "max", "initial", "inventoryCost")];
        return
        [
            new(
                "Vessels",
                "vessels",
                "Vessels dock in order of arrival and unload in full. Costs are per period. maxRate may stay empty.",
                [
                    .. Texts("name"),
                    .. Numbers("arrival", "volume", "unloadingCost", "waitingCost", "maxRate"),
                    .. quality,
                ]
            ),
            new(
                "StorageTanks",
                "storageTanks",
                "With an empty spec a tank may only receive its own quality. inventoryCost is per unit of volume and period.",
                [.. tank, .. quality, .. spec]
            ),
            new(
                "ChargingTanks",
                "chargingTanks",
                "Each blends within its spec and delivers exactly its demand over the horizon.",
                [.. tank, .. Numbers("demand"), .. quality, .. spec]
            ),
            new(
                "Units",
                "units",
                "One tank feeds a unit in every period. initialTank is the tank before period 1 and may stay empty.",
                [.. Texts("name"), .. Numbers("changeoverCost"), .. Texts("initialTank")]
            ),
            new(
                "Lines",
                "lines",
                "Vessel to storage tank to charging tank to unit. A line carries nothing or between its two rates.",
                [.. Texts("from", "to"), .. Numbers("minRate", "maxRate")]
            ),
        ];
    }

    public static IEnumerable<TableLayout> All(IReadOnlyList<string> components) =>
        [Plant, Components, .. Lists(components), Changeovers];

    /// <summary>A header or table name without letter case, spaces or punctuation.</summary>
    public static string Key(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static ColumnLayout[] Texts(params string[] names) =>
        [.. names.Select(name => new ColumnLayout(name, CellKind.Text, name))];

    private static ColumnLayout[] Numbers(params string[] names) =>
        [.. names.Select(name => new ColumnLayout(name, CellKind.Number, name))];
}
