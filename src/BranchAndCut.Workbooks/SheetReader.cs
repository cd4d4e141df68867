using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using static BranchAndCut.Workbooks.InstanceLayout;

namespace BranchAndCut.Workbooks;

/// <summary>Turns sheets into the same nodes that JSON gives, so that one set of checks serves all forms.</summary>
internal sealed class SheetReader(IReadOnlyList<Sheet> sheets, Faults faults)
{
    private readonly NumberText numbers = new([.. sheets.Where(sheet => !IsRemark(sheet.Name))]);
    private readonly HeaderUnits units = new(faults);
    private readonly PercentCells percents = new(faults);

    public static Instance Read(IReadOnlyList<Sheet> sheets, string source, string defaultName, Action<string> warn)
    {
        var faults = new Faults(source) { Warn = warn };
        return InstanceFile.Bind(new SheetReader(sheets, faults).ReadAll(), defaultName, faults, isTable: true);
    }

    /// <summary>How well a row serves as some table's header.</summary>
    public static int HeaderScore(List<Cell> row, IEnumerable<ColumnLayout> columns) =>
        row.Count(cell => !cell.IsSpread && Match(columns, cell.Text) is not null);

    /// <summary>The row with the most known names. What stands above it is a title.</summary>
    public static List<Cell> HeaderOf(Sheet sheet, TableLayout table) =>
        sheet.Rows.Take(30).MaxBy(row => HeaderScore(row, table.Columns))!;

    /// <summary>A header merged downwards repeats itself, and is passed over. A single word again is a name.</summary>
    public static IEnumerable<List<Cell>> RowsUnder(Sheet sheet, List<Cell> header) =>
        sheet
            .Rows.Skip(sheet.Rows.IndexOf(header) + 1)
            .Where(row =>
                header.Count == 1 || !row.Select(cell => cell.Text).SequenceEqual(header.Select(cell => cell.Text))
            );

    /// <summary>Sheets and columns for people's own remarks.</summary>
    public static bool IsRemark(string name) =>
        name.StartsWith('#')
        || name.StartsWith('_')
        || Key(name) is "NOTE" or "NOTES" or "COMMENT" or "COMMENTS" or "REMARK" or "REMARKS" or "README";

    public static ColumnLayout? Match(IEnumerable<ColumnLayout> columns, string header) =>
        columns.FirstOrDefault(column => column.Header == header)
        ?? columns.FirstOrDefault(column => Key(column.Header) == Key(header))
        ?? columns.FirstOrDefault(column => Key(column.Header) == Key(HeaderUnits.Split(header).Name));

    private void Put(InputFields target, ReadOnlySpan<string> path, InputNode value)
    {
        if (path.Length == 1)
        {
            target.Add(new(path[0], value));
            return;
        }
        if (target.Find(path[0]) is null)
            target.Add(new(path[0], new InputNode(value.Place, new InputFields())));
        if (target.Find(path[0])!.Value is InputFields inner)
            Put(inner, path[1..], value);
        else
            faults.AddAt(value.Place, $"this cannot stand beside an exact {path[0]}; fill in one or the other");
    }

    private static List<InputNode> NamesIn(InputList rows) =>
        [.. rows.Select(row => ((InputFields)row.Value!).Find("name")).OfType<InputNode>()];

    private static List<string> Texts(List<InputNode> nodes) =>
        [.. nodes.Select(node => node.Value).OfType<string>().Distinct()];

    private InputNode ReadAll()
    {
        CheckTableNames();
        var top = new InputFields();
        ReadPlant(top);
        var components = new InputList();
        components.AddRange(NamesIn(Rows(Components)));
        top.Add(new(Components.Field, new InputNode(SheetOf(Components)?.Place ?? "", components)));
        // The crudes name columns of the other tables.
        var crudes = Rows(Lists(Texts(components), []).First(table => table.Field == "crudes"));
        foreach (var table in Lists(Texts(components), Texts(NamesIn(crudes))))
        {
            if (table.Owners is { } owners)
                Attach(table, top.Find(owners.Name)?.Value as InputList ?? []);
            else if (
                (table.Field == "crudes" ? crudes : Rows(table)) is var rows
                && (rows.Count > 0 || (SheetOf(table) is not null && table.List!.Since == 1))
            )
                top.Add(new(table.Field, new InputNode(SheetOf(table)!.Place, rows)));
        }
        RefuseTotals(top);
        percents.Warn(Texts(components));
        return new InputNode(SheetOf(Plant)!.Place, top);
    }

    private Sheet? SheetOf(TableLayout table) => sheets.FirstOrDefault(sheet => Key(sheet.Name) == Key(table.Name));

    private void CheckTableNames()
    {
        string[] names = [.. All.Select(table => table.Name)];
        var seen = new HashSet<string>();
        foreach (var sheet in sheets.Where(sheet => sheet.Rows.Count > 0 && !IsRemark(sheet.Name)))
        {
            if (!names.Any(name => Key(name) == Key(sheet.Name)))
                faults.AddAt(
                    sheet.Place,
                    $"unknown table{Faults.Suggest(sheet.Name, names)} (start its name with _ to have it skipped)"
                );
            else if (!seen.Add(Key(sheet.Name)))
                faults.AddAt(sheet.Place, "this table is given twice");
        }
        foreach (
            var table in All.Where(table =>
                (table == Plant || table.List?.RequiredUntil >= Shapes.NewestFormat) && SheetOf(table) is null
            )
        )
            faults.AddAt("", $"the table {table.Name} is missing");
        faults.ThrowIfAny();
    }

    private void ReadPlant(InputFields top)
    {
        foreach (var (sheet, cells) in Records(Plant))
        {
            var label = cells.Find(entry => entry.Column.Header == "field").Cell;
            var value = cells.Find(entry => entry.Column.Header == "value").Cell;
            if (label is null)
                faults.AddAt(sheet.PlaceOf(value.Row, value.Column), "this value has no field name beside it");
            else if (Match(PlantFields, label.Text) is not { } field)
                faults.AddAt(
                    sheet.PlaceOf(label.Row, label.Column),
                    $"unknown field '{label.Text}'{Faults.Suggest(label.Text, PlantFields.Select(known => known.Header))}"
                );
            else if (value is not null)
                Put(top, field.Path, NodeOf(sheet, value, field.Kind));
        }
    }

    /// <summary>Moves each row of a table into the list of the object that its first column names.</summary>
    private void Attach(TableLayout table, InputList owners)
    {
        string kind = table.Columns[0].Header;
        foreach (var row in Rows(table))
        {
            var fields = (InputFields)row.Value!;
            var name = fields.Find(kind);
            fields.RemoveAll(field => field.Name == kind);
            if (
                owners
                    .Select(node => (InputFields)node.Value!)
                    .FirstOrDefault(other => Equals(other.Find("name")?.Value, name?.Value))
                is not { } owner
            )
            {
                faults.AddAt(name?.Place ?? row.Place, $"no {kind} is named '{name?.Value}'");
                continue;
            }
            if (owner.Find(table.Field) is null)
                owner.Add(new(table.Field, new InputNode(row.Place, new InputList())));
            ((InputList)owner.Find(table.Field)!.Value!).Add(row);
        }
    }

    /// <summary>A row of column sums would pass for one more tank. A real object of that name has a line.</summary>
    private void RefuseTotals(InputFields top)
    {
        IEnumerable<InputNode> Values(string list, string field) =>
            (top.Find(list)?.Value as InputList ?? [])
                .Select(row => ((InputFields)row.Value!).Find(field))
                .OfType<InputNode>();
        var connected = Values("lines", "from").Concat(Values("lines", "to")).Select(end => end.Value).ToHashSet();
        foreach (
            var name in ((string[])["vessels", "storageTanks", "chargingTanks"]).SelectMany(list =>
                Values(list, "name")
            )
        )
        {
            if (name.Value is string text && Key(text) is "TOTAL" or "TOTALS" or "SUM" && !connected.Contains(text))
                faults.AddAt(name.Place, $"'{text}' has no line and looks like a row of sums; delete the row");
        }
    }

    private InputList Rows(TableLayout table)
    {
        var list = new InputList();
        foreach (var (sheet, cells) in Records(table))
        {
            var fields = new InputFields();
            foreach (var (column, cell) in cells.OrderBy(entry => entry.Column.Path.Length))
            {
                var node = NodeOf(sheet, cell, column.Kind);
                if (node.Value is double number)
                    percents.Note(column, number, cell.ShowsPercent || cell.Text.EndsWith('%'), node.Place);
                Put(fields, column.Path, node);
            }
            list.Add(new InputNode($"{sheet.Place}, row {cells[0].Cell.Row}", fields));
        }
        return list;
    }

    /// <summary>The rows under the header.</summary>
    private IEnumerable<(Sheet Sheet, List<(ColumnLayout Column, Cell Cell)> Cells)> Records(TableLayout table)
    {
        if (SheetOf(table) is not { Rows.Count: > 0 } sheet)
            yield break;
        var header = HeaderOf(sheet, table);
        if (HeaderScore(header, table.Columns) == 0)
        {
            faults.AddAt(
                sheet.Place,
                $"no row is a header with the columns {string.Join(", ", table.Columns.Select(column => column.Header))}"
            );
            yield break;
        }
        var columns = new Dictionary<int, ColumnLayout?>();
        foreach (var cell in header.Where(cell => !cell.IsSpread))
        {
            var column = Match(table.Columns, cell.Text);
            if (column is not null)
                units.Note(column, cell.Text, sheet.PlaceOf(cell.Row, cell.Column));
            if (column is null && !IsRemark(cell.Text))
                faults.AddAt(
                    sheet.PlaceOf(cell.Row, cell.Column),
                    $"unknown column '{cell.Text}'{Faults.Suggest(cell.Text, table.Columns.Select(known => known.Header))} (start its name with _ to keep it as your own)"
                );
            bool repeated = column is not null && columns.ContainsValue(column);
            if (repeated)
                faults.AddAt(sheet.PlaceOf(cell.Row, cell.Column), $"the column '{cell.Text}' is given twice");
            columns[cell.Column] = repeated ? null : column;
        }
        foreach (var row in RowsUnder(sheet, header))
        {
            if (sheet.HiddenRows.Contains(row[0].Row))
                faults.WarnAt(
                    $"{sheet.Place}, row {row[0].Row}",
                    "this row is hidden, but counts; delete it if it should not"
                );
            foreach (var cell in row.Where(cell => !cell.IsSpread && !columns.ContainsKey(cell.Column)))
                faults.AddAt(sheet.PlaceOf(cell.Row, cell.Column), $"'{cell.Text}' stands under no header");
            List<(ColumnLayout, Cell)> cells =
            [
                .. row.Where(cell => columns.GetValueOrDefault(cell.Column) is not null)
                    .Select(cell => (columns[cell.Column]!, cell)),
            ];
            if (cells.Count > 0)
                yield return (sheet, cells);
        }
    }

    private InputNode NodeOf(Sheet sheet, Cell cell, FieldKind kind)
    {
        object? value = (kind, cell.Value) switch
        {
            (_, InputFault broken) => broken,
            (FieldKind.Period, DateTime date) when cell.ShowsDayAlone && date == date.Date => date.ToString(
                "yyyy-MM-dd",
                CultureInfo.InvariantCulture
            ),
            (FieldKind.Period or FieldKind.Date, DateTime date) => date,
            (_, DateTime) => new InputFault("the cell holds a date or a time; format it as a number or as text"),
            (FieldKind.Period, string text) => numbers.Parse(text) is double number ? number : text,
            (FieldKind.Texts, _) => NameList.Split(cell.Text, sheet.PlaceOf(cell.Row, cell.Column)),
            (FieldKind.Text, _) => cell.Text,
            (FieldKind.Number, string text) => numbers.Parse(text),
            (FieldKind.Flag, _) => Key(cell.Text) switch
            {
                "TRUE" or "YES" or "1" or "VERDADEIRO" or "VERDADERO" or "WAHR" or "VRAI" => true,
                "FALSE" or "NO" or "0" or "FALSO" or "FALSCH" or "FAUX" => false,
                _ => new InputFault($"'{cell.Text}' is neither true nor false"),
            },
            _ => cell.Value,
        };
        return new InputNode(sheet.PlaceOf(cell.Row, cell.Column), value);
    }
}
