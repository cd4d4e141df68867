using BranchAndCut.Crude.Files;
using static BranchAndCut.Workbooks.InstanceLayout;

namespace BranchAndCut.Workbooks;

/// <summary>
/// What people keep beside a plant in its tables: titles, columns of remarks and sheets of their own. It goes with the
/// plant into new tables, and whatever cannot is warned of.
/// </summary>
internal sealed class Remarks(IReadOnlyList<Sheet> sheets, Action<string> warn)
{
    private const int MaxSheetName = 31;

    /// <summary>The columns that tell which object a row is about.</summary>
    private static readonly string[] Naming = ["field", "name", "vessel", "unit", "from", "to", "crude", "tanks"];

    private IEnumerable<Sheet> Filled => sheets.Where(sheet => sheet.Rows.Count > 0);

    private IEnumerable<Sheet> OwnSheets => Filled.Where(sheet => SheetReader.IsRemark(sheet.Name));

    private IEnumerable<Source> Sources =>
        from sheet in Filled.Except(OwnSheets)
        from layout in All
        where Key(layout.Name) == Key(sheet.Name)
        select new Source(sheet, layout, SheetReader.HeaderOf(sheet, layout));

    /// <summary>For a form that has no place for them.</summary>
    public void WarnOfAll(string output)
    {
        List<string> lost =
        [
            .. Sources.SelectMany(source =>
                source.RemarkHeaders.Select(header => $"the column {header.Text} of {source.Sheet.Place}")
            ),
            .. Sources.Where(source => source.HasOwnTitle).Select(source => $"the title of {source.Sheet.Place}"),
            .. OwnSheets.Select(sheet => sheet.Place),
        ];
        if (lost.Count > 0)
            warn($"{output} has no place for remarks, and is without {string.Join(", ", lost)}");
        WarnOfFormulas();
    }

    /// <param name="tables">The plant's new tables.</param>
    /// <param name="keepsHelp">Whether our own lines of help above the headers go along too.</param>
    public List<Table> AddTo(List<Table> tables, bool keepsHelp)
    {
        var sources = Sources.ToDictionary(source => source.Layout.Name);
        WarnOfFormulas();
        return
        [
            .. tables.Select(table =>
                sources.TryGetValue(table.Title, out var source) ? WithRemarks(table, source, keepsHelp) : table
            ),
            .. OwnSheets.Select(AsGrid),
        ];
    }

    /// <summary>A number that CSV held as text is a number again.</summary>
    private static object ValueOf(Cell cell) =>
        cell.Value is InputFault ? cell.Text
        : cell.Value is string text
        && double.TryParse(text, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
        && Invariant($"{number}") == text
            ? number
        : cell.Value;

    private static string NameOf(IEnumerable<(string Column, string Text)> cells) =>
        string.Join(
            '\0',
            cells
                .Where(cell => Naming.Contains(cell.Column) && cell.Text.Length > 0)
                .Select(cell =>
                    $"{cell.Column} {(cell.Column is "field" or "tanks" ? Key(HeaderUnits.Split(cell.Text).Name) : cell.Text)}"
                )
                .Order(StringComparer.Ordinal)
        );

    private Table AsGrid(Sheet sheet)
    {
        string name = string.Concat(
            sheet.Name.Take(MaxSheetName).Select(letter => @"[]:*?/\<>|""".Contains(letter) ? '_' : letter)
        );
        if (name != sheet.Name)
            warn($"{sheet.Place} is renamed {name}");
        var grid = new Table(name, []);
        foreach (var cells in sheet.Rows)
        {
            grid.Rows.AddRange(Enumerable.Repeat<object?[]>([], cells[0].Row - 1 - grid.Rows.Count));
            var row = new object?[cells[^1].Column];
            foreach (var cell in cells.Where(cell => !cell.IsSpread))
                row[cell.Column - 1] = ValueOf(cell);
            grid.Rows.Add(row);
        }
        return grid;
    }

    private void WarnOfFormulas()
    {
        if (sheets.Where(sheet => sheet.HasMoreThanValues).Select(sheet => sheet.Place).ToList() is [_, ..] places)
            warn(
                $"only values are carried over from {string.Join(", ", places)}, and no formulas, cell comments or pictures"
            );
    }

    private Table WithRemarks(Table table, Source source, bool keepsHelp)
    {
        var headers = source.RemarkHeaders;
        var rows = table.Rows.ConvertAll(row => (object?[])[.. row, .. new object?[headers.Count]]);
        var byName = rows.ToLookup(row =>
            NameOf(table.Header.Zip(row, (column, cell) => (column, cell as string ?? "")))
        );
        object?[] RemarksIn(List<Cell> row) =>
            [
                .. headers.Select(header =>
                    row.Find(cell => cell.Column == header.Column) is { } cell ? ValueOf(cell) : null
                ),
            ];
        foreach (var alike in source.Body.Where(row => !source.HoldsOnlyRemarks(row)).GroupBy(source.NameOf))
        {
            // Among rows of one name, the order tells which is which unless some have gone.
            bool isWhole = byName[alike.Key].Count() >= alike.Count();
            foreach (var (old, row) in isWhole ? alike.Zip(byName[alike.Key]) : [])
                RemarksIn(old).CopyTo(row, table.Header.Count);
            foreach (var cell in isWhole ? [] : alike.SelectMany(old => old).Where(source.IsRemark))
                warn(
                    $"{source.Sheet.PlaceOf(cell.Row, cell.Column)}: the remark '{cell.Text}' is not carried over, as its row is gone or cannot be told from another"
                );
        }
        rows.AddRange(
            source
                .Body.Where(source.HoldsOnlyRemarks)
                .Select(old => (object?[])[.. new object?[table.Header.Count], .. RemarksIn(old)])
        );
        return table with
        {
            Header = [.. table.Header, .. headers.Select(header => header.Text)],
            Rows = rows,
            Note = source.Title.Length > 0 && (keepsHelp || source.HasOwnTitle) ? source.Title : table.Note,
        };
    }

    /// <summary>One of the plant's tables as it was read.</summary>
    private sealed record Source(Sheet Sheet, TableLayout Layout, List<Cell> Header)
    {
        public List<Cell> RemarkHeaders { get; } =
            Header.FindAll(cell =>
                !cell.IsSpread
                && SheetReader.IsRemark(cell.Text)
                && SheetReader.Match(Layout.Columns, cell.Text) is null
            );

        public string Title =>
            string.Join(
                ' ',
                Sheet
                    .Rows.TakeWhile(row => row != Header)
                    .SelectMany(row => row)
                    .Where(cell => !cell.IsSpread)
                    .Select(cell => cell.Text)
            );

        public bool HasOwnTitle => Title.Length > 0 && Title != Layout.Note;

        public IEnumerable<List<Cell>> Body => SheetReader.RowsUnder(Sheet, Header);

        public bool IsRemark(Cell cell) => RemarkHeaders.Exists(header => header.Column == cell.Column);

        public bool HoldsOnlyRemarks(List<Cell> row) => row.TrueForAll(cell => cell.IsSpread || IsRemark(cell));

        public string NameOf(List<Cell> row) =>
            Remarks.NameOf(
                from cell in row
                join header in Header on cell.Column equals header.Column
                where !header.IsSpread
                select (SheetReader.Match(Layout.Columns, header.Text)?.Header ?? "", cell.Text)
            );
    }
}
