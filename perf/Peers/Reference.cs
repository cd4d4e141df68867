namespace Peers;

/// <summary>An instance with its row of reference.csv. The costs are null for an infeasible one.</summary>
internal sealed record Reference(
    string Name,
    string Path,
    double? BestCost,
    double? LowerBound,
    IReadOnlyList<double?> LpBounds
)
{
    public static List<Reference> Load(string instancesFolder)
    {
        var paths = Directory
            .EnumerateFiles(instancesFolder, "*.json", SearchOption.AllDirectories)
            .ToDictionary(path => System.IO.Path.GetFileNameWithoutExtension(path));
        static double? Number(string cell) =>
            cell.Length == 0 ? null : double.Parse(cell, CultureInfo.InvariantCulture);
        return
        [
            .. File.ReadLines(System.IO.Path.Combine(instancesFolder, "reference.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Select(cells => new Reference(
                    cells[0],
                    paths[cells[0]],
                    Number(cells[2]),
                    Number(cells[3]),
                    [.. cells[4..].Select(Number)]
                )),
        ];
    }

    /// <summary>Whether an answer and the reference cannot both be right. The reference has four decimals.</summary>
    public bool Contradicts(Answer answer) =>
        answer.Bound > BestCost + 1e-3
        || answer.Objective < LowerBound - 1e-3
        || (answer.Proved && !(answer.Objective <= BestCost * (1 + 1e-4) + 1e-3));
}
