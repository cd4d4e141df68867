using static BranchAndCut.Workbooks.InstanceLayout;

namespace BranchAndCut.Workbooks;

/// <summary>An instance as a workbook or a folder of CSV tables.</summary>
internal static class InstanceTables
{
    public static Instance LoadWorkbook(string path, Action<string> warn) =>
        SheetReader.Read(WorkbookFile.Read(path), path, Path.GetFileNameWithoutExtension(path), warn);

    public static Instance LoadFolder(string path, Action<string> warn) =>
        SheetReader.Read(CsvFile.ReadFolder(path), path, new DirectoryInfo(path).Name, warn);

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

    private static bool IsTableName(string name) => All([]).Any(table => Key(table.Name) == Key(name));

    public static void SaveFolder(string path, Instance instance, bool withNotes) =>
        CsvFile.WriteFolder(path, Of(instance, withNotes));

    /// <summary>A numeric cell keeps 15 digits, so a number that needs more is stored as text.</summary>
    public static void SaveWorkbook(string path, Instance instance, bool withNotes)
    {
        static object? Exact(object? cell) =>
            cell is double number && double.Parse(Invariant($"{number:G15}"), CultureInfo.InvariantCulture) != number
                ? Invariant($"{number}")
                : cell;
        WorkbookFile.Write(
            path,
            Of(instance, withNotes)
                .Select(table => table with { Rows = table.Rows.ConvertAll(row => Array.ConvertAll(row, Exact)) })
        );
    }

    /// <summary>The tables are filled from the instance's JSON, so a field cannot be in one form and missing from another.</summary>
    private static List<Table> Of(Instance instance, bool withNotes)
    {
        var top = JsonInput.Parse(InstanceFile.ToJson(instance), instance.Name);
        Table Make(TableLayout layout, IEnumerable<object?[]> rows) =>
            new(layout.Name, [.. layout.Columns.Select(column => column.Header)])
            {
                Rows = [.. rows],
                Note = withNotes ? layout.Note : null,
            };
        return
        [
            Make(Plant, PlantFields.Select(field => new[] { field.Header, ValueAt(top, field.Path) })),
            Make(Components, instance.Components.Select(name => new object?[] { name })),
            .. Lists(instance.Components)
                .Select(layout =>
                    Make(
                        layout,
                        ((InputList)ValueAt(top, [layout.Field])!).Select(item =>
                            layout.Columns.Select(column => ValueAt(item, column.Path)).ToArray()
                        )
                    )
                ),
            Make(
                Changeovers,
                instance.Units.SelectMany(unit =>
                    unit.Changeovers.Select(pair => new object?[] { unit.Name, pair.From, pair.To, pair.Cost })
                )
            ),
        ];
    }

    private static object? ValueAt(InputNode node, string[] path) =>
        path.Aggregate<string, InputNode?>(node, (outer, name) => (outer?.Value as InputFields)?.Find(name))?.Value;
}
