using System.Text;
using BranchAndCut.Crude.Files;
using CsvHelper;
using CsvHelper.Configuration;

namespace BranchAndCut.Workbooks;

/// <summary>
/// Tables as CSV. Text that a spreadsheet would run as a formula, or that trimming would change, is written behind an
/// apostrophe.
/// </summary>
internal static class CsvFile
{
    /// <summary>Whether text needs the apostrophe to come back unchanged.</summary>
    public static bool NeedsGuard(string text)
    {
        var rest = text.AsSpan().TrimStart('\'');
        return rest.IsEmpty || rest[0] is '=' or '+' or '-' or '@' || rest.Trim().Length != rest.Length;
    }

    public static void Write(Stream stream, Table table)
    {
        // Excel reads a file without a byte-order mark in the local code page.
        bool isAscii = table
            .Rows.SelectMany(row => row)
            .OfType<string>()
            .Concat(table.Header)
            .Append(table.Note ?? "")
            .All(text => Ascii.IsValid(text));
        using var writer = new StreamWriter(stream, new UTF8Encoding(!isAscii), leaveOpen: true);
        using var csv = new CsvWriter(writer, CultureInfo.InvariantCulture);
        IEnumerable<object?[]> title = table.Note is null
            ? []
            :
            [
                [table.Note],
            ];
        foreach (object?[] row in title.Concat(table.HeaderAndRows))
        {
            for (int i = 0; i < Math.Max(table.Header.Count, row.Length); i++)
            {
                object? cell = i < row.Length ? row[i] : null;
                if (cell is string text)
                    csv.WriteField(
                        NeedsGuard(text) ? "'" + text : text,
                        shouldQuote: text.Any(letter => letter is ',' or ';' or '|' or '"' || char.IsControl(letter))
                    );
                else
                    csv.WriteField(
                        cell is double number ? number.ToString(CultureInfo.InvariantCulture)
                        : cell is null ? ""
                        : Table.Show(cell)
                    );
            }
            csv.NextRecord();
        }
    }

    /// <summary>What Excel, LibreOffice, macOS and our own backups leave beside a file.</summary>
    public static bool IsLeftover(string path) =>
        Path.GetFileName(path) is ['~', '$', ..] or ['.', '~' or '_', ..] || Backups.IsBackup(path);

    public static List<string> FilesIn(string folder)
    {
        try
        {
            var files = Directory.EnumerateFiles(
                folder,
                "*.csv",
                new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive, IgnoreInaccessible = false }
            );
            return [.. files.Where(file => !IsLeftover(file)).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"{folder}: cannot be read: {error.Message}");
        }
    }

    /// <summary>A table of remarks has no header to go by, and takes the delimiter of the others.</summary>
    public static List<Sheet> ReadFolder(string folder)
    {
        var files = FilesIn(folder).ToLookup(file => SheetReader.IsRemark(Path.GetFileNameWithoutExtension(file)));
        List<Sheet> tables = [.. files[false].Select(Read)];
        string delimiter = tables.Exists(table => table.UsesSemicolons) ? ";" : ",";
        return [.. tables, .. files[true].Select(file => Read(file, _ => 0, [delimiter]))];
    }

    public static Sheet Read(string path)
    {
        ColumnLayout[] known =
        [
            .. InstanceLayout.All.SelectMany(table => table.Columns).DistinctBy(column => column.Header),
        ];
        return Read(path, row => SheetReader.HeaderScore(row, known));
    }

    /// <summary>Takes the delimiter under which the best header appears.</summary>
    public static Sheet Read(string path, Func<List<Cell>, int> scoreAsHeader, string[]? delimiters = null)
    {
        string text = TextFile.Read(path);
        var (delimiter, rows) = (delimiters ?? [",", ";", "\t", "|"])
            .Select(mark => (Mark: mark, Rows: Parse(text, mark)))
            .MaxBy(attempt =>
                (
                    attempt.Rows.Take(30).Select(scoreAsHeader).DefaultIfEmpty().Max(),
                    -attempt.Rows.Count(row => row.Count > 1),
                    -attempt.Rows.Sum(row => row.Sum(cell => cell.Text.Length))
                )
            );
        return new Sheet(Path.GetFileNameWithoutExtension(path), Path.GetFileName(path), rows, delimiter == ";");
    }

    private static List<List<Cell>> Parse(string text, string delimiter)
    {
        var options = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.None,
        };
        using var parser = new CsvParser(new StringReader(text), options);
        var rows = new List<List<Cell>>();
        while (parser.Read())
        {
            var cells = new List<Cell>();
            for (int i = 0; i < parser.Count; i++)
            {
                string field = parser[i];
                if (field.StartsWith('\'') && NeedsGuard(field[1..]))
                    cells.Add(new(parser.Row, i + 1, field[1..]));
                else if (!string.IsNullOrWhiteSpace(field))
                    cells.Add(new(parser.Row, i + 1, field.Trim()));
            }
            if (cells.Count > 0)
                rows.Add(cells);
        }
        return rows;
    }
}
