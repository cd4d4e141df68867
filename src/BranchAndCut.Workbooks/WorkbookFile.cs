using System.IO.Compression;
using BranchAndCut.Crude.Files;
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
            using var workbook = new XLWorkbook(IsoDateCells.Normalised(bytes));
            return WorkbookCells.SheetsOf(workbook);
        }
        catch (Exception error) when (error is not InvalidInputException)
        {
            // A damaged package surfaces as nearly any exception type.
            throw new InvalidInputException($"{path}: this is not a readable .xlsx workbook: {error.Message}");
        }
    }

    public static void Write(Stream stream, IEnumerable<Table> tables)
    {
        using var workbook = new XLWorkbook();
        foreach (var table in tables)
        {
            var sheet = workbook.AddWorksheet(table.Title);
            int header = table.Note is null ? 1 : 3;
            if (table.Note is not null)
                sheet.Cell(1, 1).SetValue(table.Note).Style.Font.Italic = true;
            foreach (var (index, row) in table.HeaderAndRows.Index())
            {
                for (int i = 0; i < row.Length; i++)
                {
                    var cell = sheet.Cell(header + index, i + 1).SetValue(ValueOf(row[i]));
                    if (row[i] is DateTime)
                        cell.Style.DateFormat.Format = "yyyy-mm-dd hh:mm";
                }
            }
            for (int i = 0; i < table.Header.Count; i++)
                sheet.Column(i + 1).Width = Math.Min(
                    40,
                    table
                        .Rows.Select(row => Table.Show(row.ElementAtOrDefault(i)).Length)
                        .Append(table.Header[i].Length)
                        .Max() + 3
                );
            if (table.Header.Count == 0)
                continue;
            sheet.Row(header).Style.Font.Bold = true;
            sheet.SheetView.FreezeRows(header);
        }
        workbook.SaveAs(stream);
    }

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
            DateTime date => date,
            _ => Convert.ToDouble(cell, CultureInfo.InvariantCulture),
        };
}
