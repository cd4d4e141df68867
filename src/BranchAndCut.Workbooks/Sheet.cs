using BranchAndCut.Crude.Files;

namespace BranchAndCut.Workbooks;

/// <summary>The filled cells of a worksheet or a CSV file, row by row. Empty rows are left out.</summary>
/// <param name="Name">The table's name.</param>
/// <param name="Place">How errors name it.</param>
/// <param name="Rows">The rows.</param>
/// <param name="UsesSemicolons">A hint that numbers have decimal commas.</param>
internal sealed record Sheet(string Name, string Place, List<List<Cell>> Rows, bool UsesSemicolons = false)
{
    public IReadOnlyList<int> HiddenRows { get; init; } = [];

    /// <summary>Whether it has formulas, comments or pictures, of which only values are read.</summary>
    public bool HasMoreThanValues { get; init; }

    public string PlaceOf(int row, int column) => $"{Place}, cell {ColumnLetters(column)}{row}";

    private static string ColumnLetters(int column) =>
        (column > 26 ? ColumnLetters((column - 1) / 26) : "") + (char)('A' + (column - 1) % 26);
}

/// <summary>
/// A filled cell. Rows and columns count from 1. The value is text, a double, a bool, a date or an
/// <see cref="InputFault"/>.
/// </summary>
internal sealed record Cell(int Row, int Column, object Value)
{
    /// <summary>Whether it only repeats a merged cell to its left.</summary>
    public bool IsSpread { get; init; }

    /// <summary>Whether it is shown as a date with no time.</summary>
    public bool ShowsDayAlone { get; init; }

    public bool ShowsPercent { get; init; }

    public string Text =>
        Value switch
        {
            double number => number.ToString(CultureInfo.InvariantCulture),
            InputFault => "#error",
            _ => Table.Show(Value),
        };
}
