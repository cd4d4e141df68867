using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Workbooks;

/// <summary>Reads back the schedule of a result that was written as a workbook or as CSV.</summary>
internal sealed class ResultReader
{
    private readonly Faults faults;
    private readonly NumberText numbers;

    private ResultReader(string path, IReadOnlyList<Sheet> sheets)
    {
        faults = new Faults(path);
        numbers = new NumberText(sheets);
    }

    public static Schedule FromWorkbook(string path)
    {
        var sheets = WorkbookFile.Read(path);
        var reader = new ResultReader(path, sheets);
        List<Record> Table(string name) =>
            sheets.Find(sheet => sheet.Name == name) is { } sheet
                ? Records(sheet)
                : throw new InvalidInputException($"{path}: this result holds no schedule, as it has no sheet {name}");

        List<Flow> flows = [.. Table("Flows").Select(row => reader.FlowOf(row, "volume"))];
        var senders = flows.Select(flow => flow.From).ToHashSet();
        var periods = Table("Feeds");
        var units = flows
            .Select(flow => flow.To)
            .Intersect(periods.SelectMany(row => row.Cells.Keys))
            .Union(periods.SelectMany(row => row.Cells.Keys).Except(["period", "start"]));
        IReadOnlyList<string> Tanks(string? text) =>
            text is null ? []
            : senders.Contains(text) ? [text]
            : text.Split(" + ");
        return reader.Finish(
            [
                .. Table("Berthings")
                    .Select(row => new Berthing(
                        reader.Text(row, "vessel"),
                        reader.Whole(row, "first"),
                        reader.Whole(row, "last")
                    )),
            ],
            [
                .. units.Select(unit =>
                    ScheduleReader.FeedOf(
                        unit,
                        periods.ConvertAll(row => Tanks(row.Cells.GetValueOrDefault(unit)?.Text)),
                        flows
                    )
                ),
            ],
            flows,
            Table("Summary").ToLookup(row => reader.Text(row, "field"))
        );
    }

    public static Schedule FromCsv(string path)
    {
        var sheet = CsvFile.Read(path);
        var reader = new ResultReader(path, [sheet]);
        var kinds = Records(sheet).ToLookup(row => row.Cells.GetValueOrDefault("kind")?.Text ?? "");
        if (!kinds.Contains("feed"))
            throw new InvalidInputException($"{path}: this result holds no schedule");

        List<Flow> flows = [.. kinds["flow"].Select(row => reader.FlowOf(row, "value"))];
        int Period(Record row) => reader.Whole(row, "period");
        var periods = Enumerable.Range(1, Math.Clamp(kinds["feed"].Max(Period), 0, Shapes.MaxPeriods));
        Feed FeedOf(string unit, ILookup<int, string> tanks) =>
            ScheduleReader.FeedOf(unit, [.. periods.Select(t => (IReadOnlyList<string>)[.. tanks[t]])], flows);
        return reader.Finish(
            [
                .. kinds["berth"]
                    .GroupBy(row => reader.Text(row, "from"))
                    .Select(stay => new Berthing(stay.Key, stay.Min(Period), stay.Max(Period))),
            ],
            [
                .. kinds["feed"]
                    .GroupBy(row => reader.Text(row, "to"))
                    .Select(unit => FeedOf(unit.Key, unit.ToLookup(Period, row => reader.Text(row, "from")))),
            ],
            flows,
            kinds
        );
    }

    private static List<Record> Records(Sheet sheet)
    {
        var header = (sheet.Rows.FirstOrDefault() ?? []).ToDictionary(cell => cell.Column, cell => cell.Text);
        return
        [
            .. sheet
                .Rows.Skip(1)
                .Select(row => new Record(
                    sheet,
                    row[0].Row,
                    row.Where(cell => header.ContainsKey(cell.Column))
                        .DistinctBy(cell => header[cell.Column])
                        .ToDictionary(cell => header[cell.Column])
                )),
        ];
    }

    private Schedule Finish(
        List<Berthing> berthings,
        List<Feed> feeds,
        List<Flow> flows,
        ILookup<string, Record> summary
    )
    {
        double? Figure(string name, bool required = false) =>
            summary[name].FirstOrDefault() is { } row ? Number(row, "value") : null;
        object? start = summary["start"].FirstOrDefault()?.Cells.GetValueOrDefault("value")?.Value;
        start = start is string text ? PlantCalendar.Parse(text) : start;
        if (start is not (null or DateTime))
            faults.AddAt("start", (start as InputFault)?.Cause ?? "expected a date and time");
        var schedule = new Schedule(berthings, feeds, flows)
        {
            Origin = new(start as DateTime?, Figure("periodHours"), (int)(Figure("periodsBefore") ?? 0)),
            StatedCosts = ResultFile.ReadCosts(Figure),
        };
        faults.ThrowIfAny();
        return schedule;
    }

    /// <summary>
    /// A component's column has its bare name or the linear model's label, and else that of true mixing.
    /// </summary>
    private Flow FlowOf(Record row, string volume)
    {
        var quality = new Dictionary<string, double>();
        foreach (string header in row.Cells.Keys.Except(["kind", "period", "from", "to", volume, "parcel", "start"]))
            quality.TryAdd(
                header
                    .Replace(ResultTables.LinearLabel, "", StringComparison.Ordinal)
                    .Replace(ResultTables.TrueLabel, "", StringComparison.Ordinal),
                Number(row, header) ?? 0
            );
        return new Flow(
            Text(row, "from"),
            Text(row, "to"),
            Whole(row, "period"),
            Number(row, volume) ?? Missing(row, volume, 0),
            quality
        )
        {
            Parcel = (int?)Number(row, "parcel"),
        };
    }

    private string Text(Record row, string column) =>
        row.Cells.GetValueOrDefault(column)?.Text ?? Missing(row, column, "");

    private int Whole(Record row, string column) => (int?)Number(row, column) ?? Missing(row, column, 1);

    private double? Number(Record row, string column)
    {
        if (row.Cells.GetValueOrDefault(column) is not { } cell)
            return null;
        object value = cell.Value is string text ? numbers.Parse(text) : cell.Value;
        if (value is not double)
            faults.AddAt(row.Sheet.PlaceOf(cell.Row, cell.Column), (value as InputFault)?.Cause ?? "expected a number");
        return value as double? ?? 0;
    }

    private T Missing<T>(Record row, string column, T standIn)
    {
        faults.AddAt($"{row.Sheet.Place}, row {row.Number}", $"{column} is missing");
        return standIn;
    }

    private sealed record Record(Sheet Sheet, int Number, Dictionary<string, Cell> Cells);
}
