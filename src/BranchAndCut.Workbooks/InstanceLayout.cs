using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Workbooks;

/// <summary>A column of a table, and the path of its value within the object that a row stands for.</summary>
internal sealed record ColumnLayout(string Header, FieldKind Kind, params string[] Path)
{
    /// <summary>The field that it shows; null for a column of the table's own.</summary>
    public Field? Field { get; init; }
}

/// <summary>A table of an instance. Its field is the JSON list that its rows fill.</summary>
internal sealed record TableLayout(string Name, string Field, string Note, ColumnLayout[] Columns)
{
    public Field? List { get; init; }

    /// <summary>For a list inside the objects of another: that list. The first column then names the owner.</summary>
    public Field? Owners { get; init; }
}

/// <summary>
/// The tables of an instance, for reading and writing alike. They follow from its declared fields.
/// </summary>
internal static class InstanceLayout
{
    public static readonly TableLayout Plant = new(
        "Plant",
        "",
        "One row per setting. Use any one unit for volumes and one for costs.",
        [Text("field"), Text("value")]
    );

    public static readonly ColumnLayout[] PlantFields =
    [
        .. Shapes
            .Plant.Fields.Where(field => field.Kind is not (FieldKind.Objects or FieldKind.Texts))
            .SelectMany(field => ColumnsOf(field, [], [])),
    ];

    public static readonly TableLayout Components = new(
        "Components",
        "components",
        Shapes.Plant.Fields.First(field => field.Name == "components").Meaning,
        [Text("name")]
    );

    /// <summary>
    /// The tables whose rows are the items of a list, each followed by those of the lists inside it.
    /// </summary>
    public static List<TableLayout> Lists(IReadOnlyList<string> components, IReadOnlyList<string> crudes)
    {
        TableLayout Of(Field list, Field? owners)
        {
            var fields = list.Items!.Fields.Where(field => field.Items is null)
                .OrderBy(field => field.Kind is FieldKind.Numbers or FieldKind.Specs);
            var columns = fields.SelectMany(field => ColumnsOf(field, components, crudes));
            return new(
                char.ToUpperInvariant(list.Name[0]) + list.Name[1..],
                list.Name,
                list.Meaning,
                [.. owners is null ? columns : columns.Prepend(Text(owners.Items!.Noun))]
            )
            {
                List = list,
                Owners = owners,
            };
        }
        return
        [
            .. Shapes
                .Plant.Fields.Where(list => list.Items is not null)
                .SelectMany(list =>
                    list.Items!.Fields.Where(inner => inner.Items is not null)
                        .Select(inner => Of(inner, list))
                        .Prepend(Of(list, null))
                ),
        ];
    }

    public static IEnumerable<TableLayout> All => [Plant, Components, .. Lists([], [])];

    /// <summary>A header or table name without letter case, spaces or punctuation.</summary>
    public static string Key(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static ColumnLayout Text(string name) => new(name, FieldKind.Text, name);

    private static IEnumerable<ColumnLayout> ColumnsOf(
        Field field,
        IReadOnlyList<string> components,
        IReadOnlyList<string> crudes
    )
    {
        string name = field.Name;
        string[] ends = ["min", "max"],
            keys = [.. field.Keys.Components ? components : [], .. field.Keys.Crudes ? crudes : []];
        IEnumerable<ColumnLayout> columns = field.Kind switch
        {
            FieldKind.Numbers => keys.Select(key => new ColumnLayout($"{name}: {key}", FieldKind.Number, name, key)),
            FieldKind.Specs => keys.SelectMany(key =>
                ends.Select(end => new ColumnLayout($"{name} {end}: {key}", FieldKind.Number, name, key, end))
            ),
            FieldKind.Demand =>
            [
                new(name, FieldKind.Number, name),
                .. ends.Select(end => new ColumnLayout($"{name} {end}", FieldKind.Number, name, end)),
            ],
            FieldKind.Whole => [new(name, FieldKind.Number, name)],
            _ => [new(name, field.Kind, name)],
        };
        return columns.Select(column => column with { Field = field });
    }
}
