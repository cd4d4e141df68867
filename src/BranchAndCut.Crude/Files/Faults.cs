namespace BranchAndCut.Crude.Files;

/// <summary>Collects all faults of one input, at most one per field, so that a bad value is not blamed twice.</summary>
internal sealed class Faults(string source)
{
    private const int MaxListed = 200;

    private readonly List<string> lines = [];
    private readonly HashSet<string> faulty = [];
    private readonly Dictionary<string, string> places = [];

    public bool Any => lines.Count > 0;

    /// <summary>Is told what is doubtful, but no fault.</summary>
    public Action<string>? Warn { private get; init; }

    public void WarnAt(string place, string doubt) =>
        Warn?.Invoke(place.Length > 0 ? $"{source}: {place}: {doubt}" : $"{source}: {doubt}");

    public void Locate(string path, string place) => places[path] = place;

    public bool Has(string path) => faulty.Contains(path);

    public void Add(string path, FormattableString cause)
    {
        if (faulty.Add(path))
            AddAt(PlaceOf(path), Invariant(cause));
    }

    public void WarnOf(string path, string doubt) => WarnAt(PlaceOf(path), doubt);

    public void AddAt(string place, string cause)
    {
        if (lines.Count < MaxListed)
            lines.Add(place.Length > 0 ? $"{source}: {place}: {cause}" : $"{source}: {cause}");
        else if (lines.Count == MaxListed)
            lines.Add($"{source}: further faults are not listed");
    }

    public void ThrowIfAny()
    {
        if (Any)
            throw new InvalidInputException(lines);
    }

    /// <summary>"; did you mean …?" if a known name is within a few typing slips.</summary>
    public static string Suggest(string name, IEnumerable<string> known)
    {
        if (name.Length > 60)
            return "";
        string? best = known.Where(other => other.Length <= 60).MinBy(other => Distance(name, other));
        return best is not null && Distance(name, best) <= Math.Max(1, name.Length / 3 + 1)
            ? $"; did you mean '{best}'?"
            : "";
    }

    private string PlaceOf(string path)
    {
        string known = path;
        while (known.Length > 0 && !places.ContainsKey(known))
            known = known[..Math.Max(0, known.LastIndexOfAny(['.', '[']))];
        return string.Join(
            ": ",
            new[] { places.GetValueOrDefault(known), path }.Where(part => !string.IsNullOrEmpty(part))
        );
    }

    private static int Distance(string left, string right)
    {
        int[] row = [.. Enumerable.Range(0, right.Length + 1)];
        foreach (char letter in left.ToUpperInvariant())
        {
            int diagonal = row[0]++;
            for (int k = 1; k <= right.Length; k++)
                (diagonal, row[k]) = (
                    row[k],
                    Math.Min(
                        Math.Min(row[k], row[k - 1]) + 1,
                        diagonal + (letter == char.ToUpperInvariant(right[k - 1]) ? 0 : 1)
                    )
                );
        }
        return row[^1];
    }
}
