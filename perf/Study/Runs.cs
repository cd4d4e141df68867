using BranchAndCut.Experiments.Analysis;

namespace Study;

/// <summary>Some runs of one grid, and the protocol's measures on them.</summary>
internal sealed class Runs(IEnumerable<Run> runs)
{
    public List<Run> All { get; } = [.. runs];

    public int InstanceCount => All.DistinctBy(run => run.Instance).Count();

    public static double Time(Run run) => run.Seconds + Shifts.Time;

    public static double Nodes(Run run) => run.Nodes + Shifts.Nodes;

    public static double Pivots(Run run) => run.Pivots + Shifts.Pivots;

    public static double Integral(Run run) => run.Integral + Shifts.Integral;

    public static double PivotTime(Run run) => run.LpSeconds / run.Pivots;

    public Runs Where(Func<Run, bool> test) => new(All.Where(test));

    public List<Run> Of(string variant) =>
        All.FindAll(run => run.Variant == variant) is { Count: > 0 } found
            ? found
            : throw new InvalidDataException($"there is no run of '{variant}'");

    /// <summary>The instances that some run proved, or the rest. No variant is favoured by that choice.</summary>
    public Runs EverSolved(bool isSolved)
    {
        var solved = All.Where(run => run.IsSolved).Select(run => run.Instance).ToHashSet();
        return Where(run => solved.Contains(run.Instance) == isSolved);
    }

    public string Solved(string variant) => $"{Of(variant).Count(run => run.IsSolved)} of {Of(variant).Count}";

    public double MeanSeconds(string variant) =>
        Means.ShiftedGeometric(Of(variant).Select(run => run.Seconds), Shifts.Time)!.Value;

    public Estimate Ratio(string variant, string baseline, Func<Run, double> measure) =>
        Estimate.OfRatios(Paired(variant, baseline, (run, other) => measure(run) / measure(other)));

    public Estimate Difference(string variant, string baseline, Func<Run, double> measure) =>
        Estimate.Of(Paired(variant, baseline, (run, other) => measure(run) - measure(other)));

    private List<Sample> Paired(string variant, string baseline, Func<Run, Run, double> compare)
    {
        var others = Of(baseline).ToDictionary(run => (run.Instance, run.Seed));
        return Of(variant)
            .ConvertAll(run => new Sample(run.Instance, run.Seed, compare(run, others[(run.Instance, run.Seed)])));
    }
}
