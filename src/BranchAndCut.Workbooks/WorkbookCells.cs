using BranchAndCut.Crude.Files;
using ClosedXML.Excel;

namespace BranchAndCut.Workbooks;

/// <summary>What the cells of an open workbook show to its user.</summary>
internal static class WorkbookCells
{
    /// <summary>Old Macintosh workbooks count their days from 1904 rather than 1900.</summary>
    public const int DaysTo1904 = 1462;

    /// <summary>
    /// The days to 1910 and to 9999. Anything outside is a time or a plain number in a date's format.
    /// </summary>
    private const double FirstDay = 3654,
        LastDay = 2_958_000;

    public static List<Sheet> SheetsOf(XLWorkbook workbook)
    {
        var stored = ForgetDoubtfulValues(workbook);
        return [.. workbook.Worksheets.Select(sheet => ReadSheet(sheet, stored))];
    }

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
                value.IsBlank
                || value.Equals(0)
                || value.Equals("")
                || value.Equals("0")
                || value.Equals(false)
                || (value.IsDateTime && value.GetUnifiedNumber() == 0);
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
            var format = CellFormat.Of(cell);
            if (Read(cell, format, stored) is { } value)
                cells[at] = new Cell(at.Row, at.Column, value)
                {
                    ShowsDayAlone = !format.ShowsTime,
                    ShowsPercent = format.ShowsPercent,
                };
        }
        SpreadMergedCells(sheet, cells);
        var rows = cells.Values.GroupBy(cell => cell.Row).OrderBy(row => row.Key).ToList();
        return new Sheet(
            sheet.Name,
            $"sheet {sheet.Name}",
            [.. rows.Select(row => row.OrderBy(cell => cell.Column).ToList())]
        )
        {
            HasMoreThanValues =
                sheet.Pictures.Count > 0
                || sheet.CellsUsed(XLCellsUsedOptions.AllContents).Any(cell => cell.HasFormula || cell.HasComment),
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
                        cells[(row, column)] = shown with
                        {
                            Row = row,
                            Column = column,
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

    private static object? Read(IXLCell cell, CellFormat format, Dictionary<IXLAddress, XLCellValue> stored)
    {
        if (ValueOf(cell, stored) is not { } value)
            return new InputFault(
                $"the formula ={cell.FormulaA1} has no stored value and cannot be computed; save the file in a spreadsheet program, or type the value"
            );
        return value.Type switch
        {
            XLDataType.Blank => null,
            XLDataType.Number when format is { ShowsDay: false, ShowsTime: false } => value.GetNumber(),
            XLDataType.Boolean => value.GetBoolean(),
            XLDataType.Text when cell.Style.IncludeQuotePrefix => value.GetText(),
            XLDataType.Text => string.IsNullOrWhiteSpace(value.GetText()) ? null : value.GetText().Trim(),
            XLDataType.Error => new InputFault($"the cell shows the error {value}"),
            _ => DateOf(value.GetUnifiedNumber() + (CountsFrom1904(cell, value, stored) ? DaysTo1904 : 0)),
        };
    }

    /// <summary>ClosedXML has moved what it took for a date to 1900's count, and computes formulas in that.</summary>
    private static bool CountsFrom1904(IXLCell cell, XLCellValue value, Dictionary<IXLAddress, XLCellValue> stored)
    {
        bool isAsSaved = !cell.HasFormula || (stored.TryGetValue(cell.Address, out var saved) && saved.Equals(value));
        return cell.Worksheet.Workbook.Use1904DateSystem && !value.IsDateTime && isAsSaved;
    }

    /// <summary>A count of days misses its second by a hair.</summary>
    private static object DateOf(double days) =>
        days is >= FirstDay and <= LastDay
            ? DateTime.FromOADate(Math.Floor(days)).AddSeconds(Math.Round(days % 1 * TimeSpan.SecondsPerDay))
            : new InputFault(
                "the cell holds a time with no date, or a number in a date's format; format it as a number, or type a whole date"
            );

    /// <summary>Addresses by themselves compare equal across sheets.</summary>
    private sealed class SameCell : IEqualityComparer<IXLAddress>
    {
        public bool Equals(IXLAddress? x, IXLAddress? y) =>
            x?.Worksheet == y?.Worksheet && x?.RowNumber == y?.RowNumber && x?.ColumnNumber == y?.ColumnNumber;

        public int GetHashCode(IXLAddress address) => HashCode.Combine(address.RowNumber, address.ColumnNumber);
    }
}
