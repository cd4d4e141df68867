using System.Text.RegularExpressions;

namespace BranchAndCut.Highs;

/// <summary>Names what the engine cannot solve. HiGHS's readers would fail on these without saying why, or skip them.</summary>
internal static partial class UnsupportedSections
{
    /// <summary>Throws if the text uses any. Returns the length of its longest line, which no name exceeds.</summary>
    public static int Refuse(string path, IEnumerable<string> lines, bool isMps)
    {
        var faults = new List<string>();
        var seen = new HashSet<string>();
        int number = 0,
            longest = 0;
        foreach (string line in lines)
        {
            (number, longest) = (number + 1, Math.Max(longest, line.Length));
            if ((isMps ? InMps(line) : InLp(line.Split('\\')[0])) is { } feature && seen.Add(feature))
                faults.Add($"{path}: line {number}: {feature} are not supported");
        }
        return faults.Count == 0 ? longest : throw new InvalidInputException(faults);
    }

    private static string? InMps(string line)
    {
        if (line.Length == 0 || line[0] == '*')
            return null;
        if (line.Contains("'SOSORG'", StringComparison.Ordinal))
            return "SOS constraints";
        string[] words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words.Length is 0 or > 2
            ? null
            : words[0].ToUpperInvariant() switch
            {
                "SOS" or "SETS" => "SOS constraints",
                "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" => "quadratic terms",
                "CSECTION" => "cone constraints",
                "INDICATORS" => "indicator constraints",
                "GENCONS" or "PWLOBJ" or "PWLNAM" or "PWLCON" => "general and piecewise-linear constraints",
                "DELAYEDROWS" or "LAZYCONS" => "lazy constraint sections",
                _ => null,
            };
    }

    private static string? InLp(string line) =>
        SosEntry().IsMatch(line) ? "SOS constraints"
        : line.Contains("->", StringComparison.Ordinal) ? "indicator constraints"
        : QuadraticGroup().IsMatch(line) ? "quadratic terms"
        : null;

    [GeneratedRegex(@"\bS[12]\s*::", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SosEntry();

    [GeneratedRegex(@"(^|[\s:+-])\[")]
    private static partial Regex QuadraticGroup();
}
