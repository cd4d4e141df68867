using System.IO.Compression;
using ClosedXML.Excel;

namespace BranchAndCut.Workbooks;

/// <summary>Tables as the sheets of an .xlsx file.</summary>
internal static class WorkbookFile
{
    public const int MaxUnpackedBytes = 50 << 20;

    private const int MaxCellLength = 32_766;

    public static List<Sheet> Read(string path)
    {
        byte[] bytes = TextFile.ReadBytes(path);
        try
        {
            // The archive reader never yields more than an entry declares, so the declared sizes can be trusted.
            using (var archive = new ZipArchive(new MemoryStream(bytes)))
            {
                if (archive.Entries.Sum(entry => (double)entry.Length) > MaxUnpackedBytes)
                    throw new InvalidInputException(
                        $"{path}: the workbook unpacks to more than the limit of {MaxUnpackedBytes >> 20} MB"
                    );
            }
            using var workbook = new XLWorkbook(new MemoryStream(bytes));
            return [.. workbook.Worksheets.Select(ReadSheet)];
        }
        catch (Exception error) when (error is not InvalidInputException)
        {
            // A damaged package surfaces as nearly any exception type.
            throw new InvalidInputException($"{path}: this is not a readable .xlsx workbook: {error.Message}");
        }
    }

    public static void Write(string path, IEnumerable<Table> tables) => AtomicFile.Write(path, stream =>
        {
            using var workbook = new XLWorkbook();
            foreach (var table in tables)
            {
                var sheet = workbook.AddWorksheet(table.Title);
                int header = table.Note is null ? 1 : 3;
                if (table.Note is not null)
                    sheet.Cell(1, 1).SetValue(table.Note).Style.Font.Italic = true;
                foreach (var (index, row) in table.Rows.Prepend([.. table.Header]).Index())
                {
                    for (int i = 0; i < row.Length; i++)
                        sheet.Cell(header + index, i + 1).Value = ValueOf(row[i]);
                }
                for (int i = 0; i < table.Header.Count; i++)
                    sheet.Column(i + 1).Width = Math.Min(
                        40,
                        table
                            .Rows.Select(row => Table.Show(row.ElementAtOrDefault(i)).Length)
                            .Append(table.Header[i].Length)
                            .Max() + 3
                    );
                sheet.Row(header).Style.Font.Bold = true;
                sheet.SheetView.FreezeRows(header);
            }
            workbook.SaveAs(stream);
        });

    private static XLCellValue ValueOf(object? cell) =>
        cell switch
        {
            null => Blank.Value,
            string { Length: > MaxCellLength } => throw new IOException(
                $"a text is longer than the {MaxCellLength} characters that a cell holds"
            ),
            // A leading apostrophe becomes the cell's "this is text" flag.
            string text => text.StartsWith('\'') || CsvFile.NeedsGuard(text) ? "'" + text : text,
            bool flag => flag,
            _ => Convert.ToDouble(cell, CultureInfo.InvariantCulture),
        };

    private static Sheet ReadSheet(IXLWorksheet sheet)
    {
        var cells = sheet
            .CellsUsed(XLCellsUsedOptions.Contents | XLCellsUsedOptions.NormalFormats)
            .Select(cell =>
                Read(cell) is { } value ? new Cell(cell.Address.RowNumber, cell.Address.ColumnNumber, value) : null
            )
            .OfType<Cell>();
        return new Sheet(
            sheet.Name,
            $"sheet {sheet.Name}",
            [
                .. cells
                    .GroupBy(cell => cell.Row)
                    .OrderBy(row => row.Key)
                    .Select(row => row.OrderBy(cell => cell.Column).ToList()),
            ]
        );
    }

    private static object? Read(IXLCell cell)
    {
        XLCellValue value;
        try
        {
            // What the spreadsheet program saved is what its user saw.
            value = cell.HasFormula && !cell.CachedValue.IsBlank ? cell.CachedValue : cell.Value;
        }
        catch (Exception error) when (cell.HasFormula)
        {
            return new InputFault($"the formula ={cell.FormulaA1} cannot be computed: {error.Message}");
        }
        return value.Type switch
        {
            XLDataType.Blank => null,
            XLDataType.Number => value.GetNumber(),
            XLDataType.Boolean => value.GetBoolean(),
            XLDataType.Text when cell.Style.IncludeQuotePrefix => value.GetText(),
            XLDataType.Text => string.IsNullOrWhiteSpace(value.GetText()) ? null : value.GetText().Trim(),
            XLDataType.Error => new InputFault($"the cell shows the error {value}"),
            _ => new InputFault("the cell holds a date or a time; format it as a number or as text"),
        };
    }
}
