using System.Text.RegularExpressions;
using BranchAndCut.Crude.Files;
using BranchAndCut.ModelFiles;
using BranchAndCut.Workbooks;

namespace BranchAndCut.Cli.Files;

/// <summary>Knows our results, logs and exports by their content. A command can write those again.</summary>
internal static partial class OwnOutputs
{
    private const int HeadLength = 1 << 14;

    /// <summary>False for whatever cannot be read.</summary>
    public static bool Include(string path)
    {
        try
        {
            return InstanceForms.ExtensionOf(path) == ".xlsx" ? IsResultWorkbook(path) : IsOurText(path);
        }
        catch (Exception error) when (error is InvalidInputException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static bool IsOurText(string path)
    {
        using var reader = new StreamReader(path);
        char[] buffer = new char[HeadLength];
        string head = new(buffer, 0, reader.ReadBlock(buffer));
        return FirstWords().IsMatch(head) || (head.StartsWith('{') && IsResultJson(path));
    }

    private static bool IsResultJson(string path) =>
        JsonInput.Parse(TextFile.Read(path), path).Value is InputFields top
        && ((string[])["format", "status", "version", "families"]).All(name => top.Find(name) is not null);

    /// <summary>With a sheet, a formula or a comment of the user's own, it is no longer ours alone.</summary>
    private static bool IsResultWorkbook(string path) =>
        WorkbookFile.Read(path).FindAll(sheet => sheet.Rows.Count > 0) is [var first, ..] sheets
        && sheets.TrueForAll(sheet => !sheet.HasMoreThanValues)
        && (first.Name, first.Rows[0].ConvertAll(cell => cell.Text)) switch
        {
            ("Summary", ["field", "value"]) => sheets.TrueForAll(sheet => ResultTables.SheetNames.Contains(sheet.Name)),
            ("Values", ["column", "value"]) => sheets.Count == 1,
            _ => false,
        };

    /// <summary>An export, a result as CSV, a trace, a cut log, and a report.</summary>
    [GeneratedRegex(
        $$"""\A([\\*] {{ModelText.Signature}}\n|kind,period,from,to,value[,\r\n]|column,value\r?\n|\{"event":"\w+","seconds":|\{"family":"[^"]*","node":|family,node,depth,round,|<!(?i:doctype)(?s:.*) s, crudecut \d)"""
    )]
    private static partial Regex FirstWords();
}
