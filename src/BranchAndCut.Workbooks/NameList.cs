using System.Text.Json.Nodes;
using BranchAndCut.Crude.Files;

namespace BranchAndCut.Workbooks;

/// <summary>
/// Several names in one cell: parted by commas or semicolons, or as a JSON list if a name holds one of those.
/// </summary>
internal static class NameList
{
    private static readonly char[] Marks = [',', ';', '\n'];

    public static string Join(IReadOnlyList<string> names) =>
        names.Any(name => name.IndexOfAny(Marks) >= 0 || name.StartsWith('[') || name.Trim() != name)
            ? new JsonArray([.. names.Select(name => (JsonNode)name)]).ToJsonString()
            : string.Join(", ", names);

    public static object? Split(string text, string place)
    {
        if (text.StartsWith('['))
            return JsonInput.Parse(text, place).Value;
        var list = new InputList();
        list.AddRange(
            text.Split(Marks, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(name => new InputNode(place, name))
        );
        return list;
    }
}
