using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Replanning;
using static BranchAndCut.Workbooks.InstanceLayout;

namespace BranchAndCut.Workbooks;

/// <summary>Reads a morning's measurements: a row for each tank, with its level and any of the components.</summary>
internal static class GaugeTable
{
    private const string Tank = "tank",
        Level = "level";

    public static List<Gauge> Read(string path, bool isWorkbook, IReadOnlyList<string> components, Faults faults)
    {
        var sheet = isWorkbook
            ? WorkbookFile.Read(path).Find(sheet => sheet.Rows.Count > 0 && !SheetReader.IsRemark(sheet.Name))
            : CsvFile.Read(path, row => row.Count(cell => ColumnOf(cell, components) is not null));
        var header = sheet?.Rows.Find(row => row.Exists(cell => ColumnOf(cell, []) == Tank));
        if (sheet is null || header is null)
            throw new InvalidInputException($"{path}: no row is a header with the columns {Tank} and {Level}");

        var columns = new Dictionary<int, string?>();
        foreach (var cell in header)
        {
            string? name = ColumnOf(cell, components);
            if (name is null && !SheetReader.IsRemark(cell.Text))
                faults.AddAt(
                    sheet.PlaceOf(cell.Row, cell.Column),
                    $"the column '{cell.Text}' is not one of {string.Join(", ", [Tank, Level, .. components])}"
                );
            else if (name is not null && columns.ContainsValue(name))
                faults.AddAt(sheet.PlaceOf(cell.Row, cell.Column), $"the column '{cell.Text}' is given twice");
            columns[cell.Column] = name;
        }

        var (numbers, gauges) = (new NumberText([sheet]), new List<Gauge>());
        foreach (var row in SheetReader.RowsUnder(sheet, header))
        {
            var (values, tank) = (new Dictionary<string, double>(), (Cell?)null);
            foreach (var cell in row)
            {
                object value = cell.Value is string text ? numbers.Parse(text) : cell.Value;
                if (!columns.TryGetValue(cell.Column, out string? name))
                    faults.AddAt(sheet.PlaceOf(cell.Row, cell.Column), $"'{cell.Text}' stands under no header");
                else if (name == Tank)
                    tank = cell;
                else if (name is not null && value is double number && double.IsFinite(number))
                    values[name] = number;
                else if (name is not null)
                    faults.AddAt(
                        sheet.PlaceOf(cell.Row, cell.Column),
                        (value as InputFault)?.Cause ?? "expected a number"
                    );
            }
            if (tank is not null)
                gauges.Add(
                    new(
                        sheet.PlaceOf(tank.Row, tank.Column),
                        tank.Text,
                        values.Remove(Level, out double level) ? level : null,
                        values
                    )
                );
            else if (values.Count > 0)
                faults.AddAt($"{sheet.Place}, row {row[0].Row}", $"{Tank} is missing");
        }
        return gauges;
    }

    private static string? ColumnOf(Cell header, IReadOnlyList<string> components) =>
        components.FirstOrDefault(name => name == header.Text)
        ?? components
            .Prepend(Level)
            .Prepend(Tank)
            .FirstOrDefault(name => Key(name) == Key(HeaderUnits.Split(header.Text).Name));
}
