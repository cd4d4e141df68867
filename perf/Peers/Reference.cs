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

    /// <summary>The rows of true-mixing.csv.</summary>
    public static List<Reference> LoadTrueMixing(string instancesFolder) =>
        [
            .. File.ReadLines(System.IO.Path.Combine(instancesFolder, "true-mixing.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Select(cells => new Reference(
                    cells[1],
                    System.IO.Path.Combine(instancesFolder, cells[0], cells[1] + ".json"),
                    Number(cells[2]),
                    Number(cells[3]),
                    []
                )),
        ];

    /// <summary>
    /// The MPS files of a folder, with the optima of its optima.csv, which may be rounded to four digits.
    /// </summary>
    public static List<Reference> LoadModels(string folder) =>
        [
            .. File.ReadLines(System.IO.Path.Combine(folder, "optima.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Select(cells => (Name: cells[0], Optimum: Number(cells[1])!.Value))
                .Select(row => new Reference(
                    row.Name,
                    Directory.EnumerateFiles(folder, row.Name + ".mps*").First(),
                    row.Optimum + 1e-4 * Math.Abs(row.Optimum),
                    row.Optimum - 1e-4 * Math.Abs(row.Optimum),
                    []
                )),
        ];

    /// <summary>Whether an answer and the reference cannot both be right. The reference has four decimals.</summary>
    public bool Contradicts(Answer answer) =>
        answer.Bound > BestCost + 1e-3
        || answer.Objective < LowerBound - 1e-3
        || (answer.Proved && !(answer.Objective <= BestCost + 1e-4 * Math.Abs(BestCost ?? 0) + 1e-3));

    private static double? Number(string cell) =>
        cell.Length == 0 ? null : double.Parse(cell, CultureInfo.InvariantCulture);
}
