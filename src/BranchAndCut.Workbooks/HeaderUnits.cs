using System.Text.RegularExpressions;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Workbooks;

/// <summary>
/// The units that headers name, as in "max (m3)". Nothing is converted, so one kind of figure should have one
/// unit.
/// </summary>
internal sealed partial class HeaderUnits(Faults faults)
{
    private readonly Dictionary<string, (string Unit, string Place)> firstSeen = [];

    public static (string Name, string? Unit) Split(string header) =>
        Bracketed().Match(header) is { Success: true } match
            ? (match.Groups[1].Value, match.Groups[2].Value.Trim())
            : (header, null);

    public void Note(ColumnLayout column, string header, string place)
    {
        if (
            column.Kind != FieldKind.Number
            || InstanceLayout.Key(header) == InstanceLayout.Key(column.Header)
            || Split(header).Unit is not { } unit
        )
            return;
        string[] parts = unit.Replace(" per ", "/", StringComparison.Ordinal).Split('/');
        string name = column.Path[0];
        if (name is "quality" or "spec" or "sendSpec" or "measured")
            Compare(column.Path[1], unit, place);
        else if (name.EndsWith("cost", StringComparison.OrdinalIgnoreCase) || name == "margin")
            Compare("costs", parts[0], place);
        else if (name.Contains("rate", StringComparison.OrdinalIgnoreCase))
        {
            Compare("volumes", parts[0], place);
            if (parts.Length > 1)
                Compare("the time in rates", parts[1], place);
        }
        else if (name is "min" or "max" or "initial" or "volume" or "demand" or "contents" or "minLot" or "carried")
            Compare("volumes", unit, place);
    }

    [GeneratedRegex(@"^(.*\S)\s*[(\[]([^()\[\]]+)[)\]]$")]
    private static partial Regex Bracketed();

    private static string Plain(string unit) =>
        unit.Replace('³', '3')
            .Replace(" ", "", StringComparison.Ordinal)
            .Replace("^", "", StringComparison.Ordinal)
            .ToUpperInvariant();

    private void Compare(string kind, string unit, string place)
    {
        if (firstSeen.TryAdd(kind, (unit, place)) || Plain(firstSeen[kind].Unit) == Plain(unit))
            return;
        faults.WarnAt(
            place,
            $"the unit of {kind} is {unit.Trim()} here, but {firstSeen[kind].Unit.Trim()} in {firstSeen[kind].Place}; nothing is converted"
        );
    }
}
