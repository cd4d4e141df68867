using static BranchAndCut.Workbooks.InstanceLayout;

namespace BranchAndCut.Workbooks;

/// <summary>Turns sheets into the same nodes that JSON gives, so that one set of checks serves all forms.</summary>
internal sealed class SheetReader(IReadOnlyList<Sheet> sheets, Faults faults)
{
    private readonly NumberText numbers = new(sheets);
    private readonly HeaderUnits units = new(faults);

    public static Instance Read(IReadOnlyList<Sheet> sheets, string source, string defaultName, Action<string> warn)
    {
        var faults = new Faults(source) { Warn = warn };
        return InstanceFile.Bind(new SheetReader(sheets, faults).ReadAll(), defaultName, faults);
    }

    /// <summary>How well a row serves as some table's header.</summary>
    public static int HeaderScore(List<Cell> row, IEnumerable<ColumnLayout> columns) =>
        row.Count(cell => !cell.IsSpread && Match(columns, cell.Text) is not null);

    /// <summary>Sheets and columns for people's own remarks.</summary>
    public static bool IsRemark(string name) =>
        name.StartsWith('#')
        || name.StartsWith('_')
        || Key(name) is "NOTE" or "NOTES" or "COMMENT" or "COMMENTS" or "REMARK" or "REMARKS" or "README";

    private static ColumnLayout? Match(IEnumerable<ColumnLayout> columns, string header) =>
        columns.FirstOrDefault(column => column.Header == header)
        ?? columns.FirstOrDefault(column => Key(column.Header) == Key(header))
        ?? columns.FirstOrDefault(column => Key(column.Header) == Key(HeaderUnits.Split(header).Name));

    private static void Put(InputFields target, ReadOnlySpan<string> path, InputNode value)
    {
        if (path.Length == 1)
            target.Add(new(path[0], value));
        else
        {
            if (target.Find(path[0]) is null)
                target.Add(new(path[0], new InputNode(value.Place, new InputFields())));
            Put((InputFields)target.Find(path[0])!.Value!, path[1..], value);
        }
    }

    private InputNode ReadAll()
    {
        CheckTableNames();
        var top = new InputFields();
        ReadPlant(top);
        var components = new InputList();
        components.AddRange(Rows(Components).Select(row => ((InputFields)row.Value!).Find("name")).OfType<InputNode>());
        top.Add(new(Components.Field, new InputNode(SheetOf(Components)?.Place ?? "", components)));
        foreach (var table in Lists([.. components.Select(node => node.Value).OfType<string>().Distinct()]))
            top.Add(new(table.Field, new InputNode(SheetOf(table)?.Place ?? "", Rows(table))));
        AttachChangeovers((InputList)top.Find("units")!.Value!);
        RefuseTotals(top);
        return new InputNode(SheetOf(Plant)!.Place, top);
    }

    private Sheet? SheetOf(TableLayout table) => sheets.FirstOrDefault(sheet => Key(sheet.Name) == Key(table.Name));

    private void CheckTableNames()
    {
        string[] names = [.. All([]).Select(table => table.Name)];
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
            var table in All([])
                .Where(table =>
                    table.Name is not ("Components" or "Vessels" or "Changeovers") && SheetOf(table) is null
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

    private void AttachChangeovers(InputList owners)
    {
        foreach (var row in Rows(Changeovers))
        {
            var fields = (InputFields)row.Value!;
            var owner = fields.Find("unit");
            fields.RemoveAll(field => field.Name == "unit");
            if (
                owners
                    .Select(node => (InputFields)node.Value!)
                    .FirstOrDefault(unit => Equals(unit.Find("name")?.Value, owner?.Value))
                is not { } unit
            )
            {
                faults.AddAt(owner?.Place ?? row.Place, $"no unit is named '{owner?.Value}'");
                continue;
            }
            if (unit.Find(Changeovers.Field) is null)
                unit.Add(new(Changeovers.Field, new InputNode(row.Place, new InputList())));
            ((InputList)unit.Find(Changeovers.Field)!.Value!).Add(row);
        }
    }

    /// <summary>A row of column sums would pass for one more tank. A real object of that name has a line.</summary>
    private void RefuseTotals(InputFields top)
    {
        IEnumerable<InputNode> Values(string list, string field) =>
            ((InputList)top.Find(list)!.Value!)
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
            foreach (var (column, cell) in cells)
                Put(fields, column.Path, NodeOf(sheet, cell, column.Kind));
            list.Add(new InputNode($"{sheet.Place}, row {cells[0].Cell.Row}", fields));
        }
        return list;
    }

    /// <summary>The rows under the header, which is the row with the most known names. What stands above it is a title.</summary>
    private IEnumerable<(Sheet Sheet, List<(ColumnLayout Column, Cell Cell)> Cells)> Records(TableLayout table)
    {
        if (SheetOf(table) is not { Rows.Count: > 0 } sheet)
            yield break;
        var header = sheet.Rows.Take(30).MaxBy(row => HeaderScore(row, table.Columns))!;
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
                    $"unknown column '{cell.Text}'{Faults.Suggest(cell.Text, table.Columns.Select(known => known.Header))}"
                );
            bool repeated = column is not null && columns.ContainsValue(column);
            if (repeated)
                faults.AddAt(sheet.PlaceOf(cell.Row, cell.Column), $"the column '{cell.Text}' is given twice");
            columns[cell.Column] = repeated ? null : column;
        }
        foreach (var row in sheet.Rows.Skip(sheet.Rows.IndexOf(header) + 1))
        {
            // A header merged downwards repeats itself.
            if (row.Select(cell => cell.Text).SequenceEqual(header.Select(cell => cell.Text)))
                continue;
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

    private InputNode NodeOf(Sheet sheet, Cell cell, CellKind kind)
    {
        object value = (kind, cell.Value) switch
        {
            (_, InputFault broken) => broken,
            (CellKind.Text, _) => cell.Text,
            (CellKind.Number, string text) => numbers.Parse(text),
            (CellKind.Flag, _) => Key(cell.Text) switch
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
