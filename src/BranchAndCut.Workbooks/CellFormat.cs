using System.Text.RegularExpressions;
using ClosedXML.Excel;

namespace BranchAndCut.Workbooks;

/// <summary>What a cell's format shows. It is all that tells a date from a number.</summary>
internal readonly partial record struct CellFormat(bool ShowsDay, bool ShowsTime, bool ShowsPercent)
{
    public static CellFormat Of(IXLCell cell)
    {
        var format = cell.Style.NumberFormat;
        if (string.IsNullOrEmpty(format.Format))
            return BuiltIn(format.NumberFormatId);
        string code = Literals().Replace(format.Format, "").ToUpperInvariant();
        bool showsTime = code.AsSpan().ContainsAny('H', 'S');
        return new(
            code.AsSpan().ContainsAny('Y', 'D') || (code.Contains('M') && !showsTime),
            showsTime,
            code.Contains('%')
        );
    }

    /// <summary>
    /// The numbers from 27 on are those of East Asian and Thai spreadsheets, which store no code for them.
    /// </summary>
    private static CellFormat BuiltIn(int id) =>
        new(
            id
                is (>= 14 and <= 17)
                    or 22
                    or (>= 27 and <= 31)
                    or (>= 34 and <= 36)
                    or (>= 50 and <= 58)
                    or (>= 71 and <= 74)
                    or 77
                    or 81,
            id is (>= 18 and <= 22) or 32 or 33 or (>= 45 and <= 47) or (>= 75 and <= 80),
            id is 9 or 10 or 67 or 68
        );

    /// <summary>Quoted and escaped text, padding, colours and locales, and the word for no format.</summary>
    [GeneratedRegex(@"""[^""]*""|[\\_*].|\[(?![hHmMsS]+\])[^\]]*\]|(?i:general|standard)")]
    private static partial Regex Literals();
}
