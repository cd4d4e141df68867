using CsvHelper;

namespace Study;

/// <summary>A row of the raw results.</summary>
internal sealed record Run(string Grid, string Instance, string Variant, int Seed)
{
    public bool IsSolved { get; init; }
    public double? Objective { get; init; }
    public double? Bound { get; init; }
    public double? FirstBound { get; init; }
    public double? RootBound { get; init; }
    public double Nodes { get; init; }
    public double Pivots { get; init; }
    public double Rows { get; init; }
    public double Seconds { get; init; }
    public double LpSeconds { get; init; }
    public double SeparationSeconds { get; init; }
    public double Integral { get; init; }

    /// <summary>The best cost that any run found for its instance.</summary>
    public double? Best { get; init; }

    /// <summary>A generated instance has its periods in the middle of its name.</summary>
    public int Periods => int.Parse(Instance.Split('-')[1], CultureInfo.InvariantCulture);

    /// <summary>In percent, and 100 with no schedule.</summary>
    public double Gap => 100 * Math.Min(1, (Objective - Bound) / Math.Abs(Objective ?? 0) ?? 1);

    public double RootGap => 100 * (Best - RootBound) / Best ?? throw Unknown();

    public double RootGapClosed => 100 * (RootBound - FirstBound) / (Best - FirstBound) ?? throw Unknown();

    public static List<Run> Load(string path)
    {
        using var csv = new CsvReader(File.OpenText(path), CultureInfo.InvariantCulture);
        csv.Read();
        csv.ReadHeader();
        double Number(string name) => csv.GetField<double>(name);
        double? Optional(string name) => csv.GetField<double?>(name);
        var runs = new List<Run>();
        while (csv.Read())
            runs.Add(
                new(csv["grid"]!, csv["instance"]!, csv["variant"]!, csv.GetField<int>("seed"))
                {
                    IsSolved = csv["status"] == "optimal",
                    Objective = Optional("objective"),
                    Bound = Optional("bound"),
                    FirstBound = Optional("firstBound"),
                    RootBound = Optional("rootBound"),
                    Nodes = Number("nodes"),
                    Pivots = Number("lpIterations"),
                    Rows = Number("meanLpRows"),
                    Seconds = Number("seconds"),
                    LpSeconds = Number("lpSeconds"),
                    SeparationSeconds = Number("separationSeconds"),
                    Integral = Number("primalDualIntegral"),
                }
            );
        var byInstance = runs.ToLookup(run => run.Instance);
        return runs.ConvertAll(run => run with { Best = byInstance[run.Instance].Min(other => other.Objective) });
    }

    private InvalidDataException Unknown() => new($"{Grid}, {Instance}, {Variant}: the root gap is unknown");
}
