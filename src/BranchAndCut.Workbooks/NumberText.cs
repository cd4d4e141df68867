using System.Text.RegularExpressions;
using BranchAndCut.Crude.Files;

namespace BranchAndCut.Workbooks;

/// <summary>
/// Reads numbers that are stored as text, with either decimal mark. It never guesses where a mark could be either kind.
/// </summary>
internal sealed partial class NumberText
{
    private readonly bool commaIsDecimal,
        pointIsDecimal,
        pointMayGroup;

    /// <summary>Learns the decimal mark from the numbers of the whole input that leave no doubt.</summary>
    public NumberText(IReadOnlyList<Sheet> sheets)
    {
        var clear = sheets
            .SelectMany(sheet => sheet.Rows)
            .SelectMany(row => row)
            .Select(cell => cell.Value)
            .OfType<string>()
            .Where(text => OneMark().IsMatch(text) && !EitherWay().IsMatch(text))
            .ToList();
        bool commas = clear.Any(text => text.Contains(',')),
            points = clear.Any(text => text.Contains('.')),
            semicolons = sheets.Any(sheet => sheet.UsesSemicolons);
        commaIsDecimal = !points && (commas || semicolons);
        pointMayGroup = commas || commaIsDecimal;
        pointIsDecimal = points && !commas;
    }

    /// <summary>The number, or else the cause.</summary>
    public object Parse(string cell)
    {
        string text = Spaces().Replace(cell.Replace('\u2212', '-'), "");
        bool percent = text.EndsWith('%');
        if (percent)
            text = text[..^1];
        if (EitherWay().IsMatch(text) && IsDoubtful(text))
        {
            string whole = text.Replace(",", "", StringComparison.Ordinal).Replace(".", "", StringComparison.Ordinal);
            return new InputFault(
                $"'{cell}' is ambiguous, as its mark may separate thousands or decimals; write {whole}, or {text}0 for the decimal"
            );
        }
        if (GroupedByPoints().IsMatch(text))
            text = text.Replace(".", "", StringComparison.Ordinal);
        else if (GroupedByCommas().IsMatch(text))
            text = text.Replace(",", "", StringComparison.Ordinal);
        text = text.Replace(',', '.');
        // Shifting the exponent gives the nearest double to the decimal; a division might not.
        bool shifts = percent && !text.Contains('e', StringComparison.OrdinalIgnoreCase);
        if (
            !double.TryParse(
                shifts ? text + "e-2" : text,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double number
            )
        )
            return new InputFault($"'{cell}' is not a number");
        return percent && !shifts ? number / 100 : number;
    }

    /// <summary>
    /// Three zeros look like thousands whatever else the input says. A program that writes a decimal point ends on no
    /// zero unless it pads all its numbers.
    /// </summary>
    private bool IsDoubtful(string text) =>
        text.EndsWith("000", StringComparison.Ordinal)
        || (text.Contains(',') ? !commaIsDecimal : pointMayGroup || (!pointIsDecimal && text.EndsWith('0')));

    [GeneratedRegex(@"^[+-]?\d*[.,]\d+\s*%?$")]
    private static partial Regex OneMark();

    [GeneratedRegex(@"^[+-]?[1-9]\d{0,2}[.,]\d{3}\s*%?$")]
    private static partial Regex EitherWay();

    [GeneratedRegex(@"^[+-]?[1-9]\d{0,2}((\.\d{3}){2,}|(\.\d{3})+,\d+)$")]
    private static partial Regex GroupedByPoints();

    [GeneratedRegex(@"^[+-]?[1-9]\d{0,2}((,\d{3}){2,}|(,\d{3})+\.\d+)$")]
    private static partial Regex GroupedByCommas();

    [GeneratedRegex(@"^\s+|\s+$|\s+(?=%)|(?<=\d)[\s'](?=\d{3}(\D|$))")]
    private static partial Regex Spaces();
}
