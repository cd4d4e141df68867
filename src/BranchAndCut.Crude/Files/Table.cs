using System.Text;

namespace BranchAndCut.Crude.Files;

/// <summary>
/// Rows under a header, for the terminal, pages and sheets. A cell is null, text, a bool, a date or a number.
/// </summary>
internal sealed record Table(string Title, IReadOnlyList<string> Header)
{
    public List<object?[]> Rows { get; init; } = [];

    /// <summary>For files, in which a table with no header is a free grid.</summary>
    public IEnumerable<object?[]> HeaderAndRows => Header.Count == 0 ? Rows : Rows.Prepend([.. Header]);

    /// <summary>What a reader needs to know to read it.</summary>
    public string? Note { get; init; }

    /// <summary>A cell for people to read: numbers are rounded.</summary>
    public static string Show(object? cell) =>
        cell switch
        {
            null => "-",
            double number => number.ToString(
                Math.Abs(number) is >= 1e-2 and < 1e12 or 0
                    ? Math.Abs(number) < 1
                        ? "0.#####"
                        : "0.###"
                    : "G4",
                CultureInfo.InvariantCulture
            ),
            bool flag => flag ? "true" : "false",
            DateTime date => date.ToString(
                date.Second == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss",
                CultureInfo.InvariantCulture
            ),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>Text that cannot move the cursor or recolour a terminal.</summary>
    public static string Printable(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (char letter in text)
            safe.Append(char.IsControl(letter) ? '?' : letter);
        return safe.ToString();
    }

    public void Add(params object?[] cells) => Rows.Add(cells);

    /// <summary>Aligned columns: the first to the left, the others to the right.</summary>
    public string ToText()
    {
        var lines = new List<string[]> { Header.Select(Printable).ToArray() };
        foreach (var row in Rows)
            lines.Add(Array.ConvertAll(row, cell => Printable(Show(cell))));
        int[] widths = new int[Header.Count];
        foreach (string[] line in lines)
        {
            for (int i = 0; i < line.Length; i++)
                widths[i] = Math.Max(widths[i], line[i].Length);
        }
        var text = new StringBuilder();
        foreach (string[] line in lines)
        {
            for (int i = 0; i < line.Length; i++)
                text.Append(i == 0 ? line[i].PadRight(widths[i]) : line[i].PadLeft(widths[i] + 2));
            text.AppendLine();
        }
        return text.ToString();
    }
}
