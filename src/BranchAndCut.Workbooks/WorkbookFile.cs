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
            using var workbook = new XLWorkbook(new MemoryStream(bytes));
            var stored = ForgetDoubtfulValues(workbook);
            return [.. workbook.Worksheets.Select(sheet => ReadSheet(sheet, stored))];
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
            DateTime date => date,
            _ => Convert.ToDouble(cell, CultureInfo.InvariantCulture),
        };

    /// <summary>
    /// A writer that cannot compute stores nothing or 0 for a formula, or asks for a calculation on loading. Those
    /// formulas are computed here. Returns the stored values that may stand in if that fails.
    /// </summary>
    private static Dictionary<IXLAddress, XLCellValue> ForgetDoubtfulValues(XLWorkbook workbook)
    {
        var stored = new Dictionary<IXLAddress, XLCellValue>(new SameCell());
        var formulas = workbook
            .Worksheets.SelectMany(sheet => sheet.CellsUsed(XLCellsUsedOptions.Contents))
            .Where(cell => cell.HasFormula)
            .ToList();
        foreach (var cell in formulas)
        {
            var value = cell.CachedValue;
            bool isPlaceholder =
                value.IsBlank || value.Equals(0) || value.Equals("") || value.Equals("0") || value.Equals(false);
            if (!isPlaceholder)
                stored[cell.Address] = value;
            if (isPlaceholder || workbook.FullCalculationOnLoad)
                cell.InvalidateFormula();
        }
        return stored;
    }

    private static Sheet ReadSheet(IXLWorksheet sheet, Dictionary<IXLAddress, XLCellValue> stored)
    {
        var cells = new Dictionary<(int Row, int Column), Cell>();
        foreach (var cell in sheet.CellsUsed(XLCellsUsedOptions.Contents))
        {
            var at = (Row: cell.Address.RowNumber, Column: cell.Address.ColumnNumber);
            if (Read(cell, stored) is { } value)
                cells[at] = new Cell(at.Row, at.Column, value);
        }
        SpreadMergedCells(sheet, cells);
        var rows = cells.Values.GroupBy(cell => cell.Row).OrderBy(row => row.Key).ToList();
        return new Sheet(
            sheet.Name,
            $"sheet {sheet.Name}",
            [.. rows.Select(row => row.OrderBy(cell => cell.Column).ToList())]
        )
        {
            HiddenRows = [.. rows.Select(row => row.Key).Where(row => sheet.Row(row).IsHidden)],
        };
    }

    /// <summary>
    /// A merged cell shows one value for its whole range, whatever the covered cells still hold. Rows that have
    /// nothing else are not made up.
    /// </summary>
    private static void SpreadMergedCells(IXLWorksheet sheet, Dictionary<(int Row, int Column), Cell> cells)
    {
        int[] rows = [.. cells.Keys.Select(at => at.Row).Distinct()];
        int lastColumn = cells.Keys.Select(at => at.Column).DefaultIfEmpty().Max();
        foreach (var range in sheet.MergedRanges.Select(merged => merged.RangeAddress))
        {
            var first = range.FirstAddress;
            var last = range.LastAddress;
            var shown = cells.GetValueOrDefault((first.RowNumber, first.ColumnNumber));
            foreach (int row in rows.Where(row => row >= first.RowNumber && row <= last.RowNumber))
            {
                for (int column = first.ColumnNumber; column <= Math.Min(last.ColumnNumber, lastColumn); column++)
                {
                    if (shown is null)
                        cells.Remove((row, column));
                    else
                        cells[(row, column)] = new Cell(row, column, shown.Value)
                        {
                            IsSpread = column > first.ColumnNumber,
                        };
                }
            }
        }
    }

    private static XLCellValue? ValueOf(IXLCell cell, Dictionary<IXLAddress, XLCellValue> stored)
    {
        if (!cell.HasFormula)
            return cell.Value;
        XLCellValue? saved = stored.TryGetValue(cell.Address, out var found) ? found : (XLCellValue?)null;
        // What a spreadsheet program saved is what its user saw.
        if (saved is not null && !cell.Worksheet.Workbook.FullCalculationOnLoad)
            return saved;
        try
        {
            var computed = cell.Value;
            return computed.IsError ? saved ?? computed : computed;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The formula engine throws many kinds of error for what it does not know.
            return saved;
        }
    }

    private static object? Read(IXLCell cell, Dictionary<IXLAddress, XLCellValue> stored)
    {
        if (ValueOf(cell, stored) is not { } value)
            return new InputFault(
                $"the formula ={cell.FormulaA1} has no stored value and cannot be computed; save the file in a spreadsheet program, or type the value"
            );
        return value.Type switch
        {
            XLDataType.Blank => null,
            XLDataType.Number => value.GetNumber(),
            XLDataType.Boolean => value.GetBoolean(),
            XLDataType.Text when cell.Style.IncludeQuotePrefix => value.GetText(),
            XLDataType.Text => string.IsNullOrWhiteSpace(value.GetText()) ? null : value.GetText().Trim(),
            XLDataType.Error => new InputFault($"the cell shows the error {value}"),
            // A date is stored in days, which miss its second by a hair.
            XLDataType.DateTime => new DateTime(
                (long)Math.Round((double)value.GetDateTime().Ticks / TimeSpan.TicksPerSecond) * TimeSpan.TicksPerSecond
            ),
            _ => new InputFault("the cell holds a time with no date; format it as a number, a date or text"),
        };
    }

    /// <summary>Addresses by themselves compare equal across sheets.</summary>
    private sealed class SameCell : IEqualityComparer<IXLAddress>
    {
        public bool Equals(IXLAddress? x, IXLAddress? y) =>
            x?.Worksheet == y?.Worksheet && x?.RowNumber == y?.RowNumber && x?.ColumnNumber == y?.ColumnNumber;

        public int GetHashCode(IXLAddress address) => HashCode.Combine(address.RowNumber, address.ColumnNumber);
    }
}
