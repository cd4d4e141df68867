using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using static BranchAndCut.Workbooks.InstanceLayout;

namespace BranchAndCut.Workbooks;

/// <summary>An instance as a workbook or a folder of CSV tables.</summary>
internal static class InstanceTables
{
    /// <summary>The sheets of a workbook, or the tables of a folder.</summary>
    public static List<Sheet> SheetsAt(string path) =>
        Directory.Exists(path) ? CsvFile.ReadFolder(path) : WorkbookFile.Read(path);

    public static Instance Read(List<Sheet> sheets, string path, Action<string> warn) =>
        SheetReader.Read(
            sheets,
            path,
            Directory.Exists(path) ? new DirectoryInfo(path).Name : Path.GetFileNameWithoutExtension(path),
            warn
        );

    public static bool IsInstanceWorkbook(string path)
    {
        try
        {
            return WorkbookFile.Read(path).Exists(sheet => IsTableName(sheet.Name));
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    public static bool IsInstanceTable(string path) =>
        IsTableName(Path.GetFileNameWithoutExtension(path))
        && Directory
            .EnumerateFiles(Path.GetDirectoryName(path)!)
            .Count(file => TableNameOf(file) is { } name && IsTableName(name)) > 1;

    private static string? TableNameOf(string file) =>
        Path.GetExtension(file).Equals(".csv", StringComparison.OrdinalIgnoreCase)
            ? Path.GetFileNameWithoutExtension(file)
            : null;

    public static bool IsTableName(string name) => All.Any(table => Key(table.Name) == Key(name));

    /// <summary>A numeric cell keeps 15 digits, so a number that needs more is stored as text.</summary>
    public static void WriteWorkbook(Stream stream, List<Table> tables)
    {
        static object? Exact(object? cell) =>
            cell is double number && double.Parse(Invariant($"{number:G15}"), CultureInfo.InvariantCulture) != number
                ? Invariant($"{number}")
                : cell;
        WorkbookFile.Write(
            stream,
            tables.Select(table => table with { Rows = table.Rows.ConvertAll(row => Array.ConvertAll(row, Exact)) })
        );
    }

    public static List<Table> Of(Instance instance, bool withNotes)
    {
        Table Make(TableLayout layout, IEnumerable<ColumnLayout> columns, IEnumerable<object?[]> rows) =>
            new(layout.Name, [.. columns.Select(column => column.Header)])
            {
                Rows = [.. rows],
                Note = withNotes ? layout.Note : null,
            };

        Table ListTable(TableLayout layout)
        {
            var (list, shape) = (layout.List!, layout.List!.Items!);
            IEnumerable<object> Items(Field field, object owner) => (IEnumerable<object>)field.Get(owner)!;
            var rows = layout.Owners is not { } owners
                ? Items(list, instance).Select(item => (Owner: "", Item: item)).ToList()
                :
                [
                    .. Items(owners, instance)
                        .SelectMany(owner => Items(list, owner).Select(item => (owners.Items!.Describe(owner), item))),
                ];
            var columns = layout
                .Columns.Where(column =>
                    column.Field is null
                    || IsOffered(instance, column)
                    || rows.Exists(row => IsFilled(shape, row.Item, column, instance))
                )
                .ToList();
            return Make(
                layout,
                columns,
                rows.Select(row =>
                    columns
                        .Select(column => column.Field is null ? row.Owner : CellOf(shape, row.Item, column, instance))
                        .ToArray()
                )
            );
        }

        var settings = PlantFields.Where(column =>
            IsOffered(instance, column) || IsFilled(Shapes.Plant, instance, column, instance)
        );
        return
        [
            Make(
                Plant,
                Plant.Columns,
                settings.Select(column => new[] { column.Header, CellOf(Shapes.Plant, instance, column, instance) })
            ),
            Make(Components, Components.Columns, instance.Components.Select(name => new object?[] { name })),
            .. Lists(instance.Components, [.. instance.Crudes.Select(crude => crude.Name)])
                .Where(layout =>
                    layout.List!.Since <= instance.Format
                    && (layout.List.Brings != Rule.OpeningState || Shapes.Plant.IsSet(layout.List, instance))
                )
                .Select(ListTable),
        ];
    }

    /// <summary>
    /// Whether a column is shown even if it is empty. Those that only a rolled plant or a crude's spec needs are not.
    /// </summary>
    private static bool IsOffered(Instance instance, ColumnLayout column) =>
        column.Field is { } field
        && field.Since <= instance.Format
        && field is not ({ Name: "periodsBefore" } or { Brings: Rule.OpeningState, Name: not "initialTank" })
        && !(field.Kind == FieldKind.Demand && column.Path.Length > 1 && instance.Format == 1)
        && !(field.Kind == FieldKind.Specs && !instance.Components.Contains(column.Path[1]));

    private static bool IsFilled(Shape shape, object owner, ColumnLayout column, Instance instance) =>
        shape.IsSet(column.Field!, owner) && CellOf(shape, owner, column, instance) is not null;

    private static object? CellOf(Shape shape, object owner, ColumnLayout column, Instance instance)
    {
        const int LastDatedPeriod = 100 * Shapes.MaxPeriods;
        static object? End(string end, double min, double max) =>
            (end == "min" ? min : max) is var limit && double.IsFinite(limit) ? limit : null;

        var field = column.Field!;
        if (shape.IsReplaced(field, owner) || !(field.IsAlwaysWritten || shape.IsSet(field, owner)))
            return null;
        return (field.Get(owner), column.Path) switch
        {
            (IReadOnlyDictionary<string, double> numbers, [_, var key]) => numbers.TryGetValue(key, out double number)
                ? number
                : null,
            (IReadOnlyDictionary<string, Spec> specs, [_, var key, var end]) => specs.GetValueOrDefault(key) is { } spec
                ? End(end, spec.Min, spec.Max)
                : null,
            (VolumeRange range, [_]) => range.Min == range.Max ? range.Min : null,
            (VolumeRange range, [_, var end]) => range.Min == range.Max ? null : End(end, range.Min, range.Max),
            (IReadOnlyList<string> names, _) => NameList.Join(names),
            (int period and < LastDatedPeriod, _)
                when field.Kind == FieldKind.Period && instance.Calendar is { } calendar => PlantCalendar.IsBeginning(
                field.Rounds(owner)
            )
                ? calendar.BeginOf(period)
                : calendar.EndOf(period),
            (var value, _) => value,
        };
    }
}
