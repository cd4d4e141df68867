using BranchAndCut.Experiments.Grids;

namespace BranchAndCut.Experiments.Analysis;

/// <summary>A grid's finished runs, and the measures that compare one run with the others on its instance.</summary>
internal sealed class GridResults
{
    /// <summary>
    /// Values within this share of each other agree, and a smaller difference than the second is none.
    /// </summary>
    private const double Agreement = 1e-6,
        Negligible = 1e-9;

    private readonly ILookup<GridInstance, RunRecord> byInstance;

    public GridResults(Grid grid, List<RunRecord> records)
    {
        Grid = grid;
        Records = records;
        byInstance = records.ToLookup(record => record.Run.Instance);
    }

    public Grid Grid { get; }

    public List<RunRecord> Records { get; }

    public IEnumerable<RunRecord> Of(Variant variant) =>
        Records.Where(record => record.Run.Variant.Name == variant.Name);

    public IEnumerable<RunRecord> On(GridInstance instance) => byInstance[instance];

    /// <summary>Percent of the best objective that any run found.</summary>
    public double? RootGap(RunRecord record) =>
        Best(record) is { } best and not 0 && record.Search.RootBound is { } root
            ? 100 * Math.Abs((best - root) / best)
            : null;

    /// <summary>Percent of the way from the weakest first LP of any run to the best objective.</summary>
    public double? RootGapClosed(RunRecord record)
    {
        if (Best(record) is not { } best || record.Search.RootBound is not { } root)
            return null;
        double widest = Peers(record).Max(other => Math.Abs(best - (other.Search.FirstBound ?? best)));
        return widest <= Negligible * Math.Abs(best) ? 100 : 100 * (1 - Math.Abs(best - root) / widest);
    }

    /// <summary>Pairs of runs that cannot both be right: one's solution beats the other's bound.</summary>
    public List<string> Disagreements()
    {
        static string Name(RunRecord record) => Invariant($"{record.Run.Variant.Name} (seed {record.Run.Seed})");
        var found = new List<string>();
        foreach (var instance in Grid.Instances)
        {
            int sign = SignOf(instance);
            foreach (var prover in On(instance))
            {
                // A bound under exact blending says nothing about schedules under the looser linear rule.
                var rival = On(instance)
                    .Where(other => other.Search.Objective is not null && other.Blending >= prover.Blending)
                    .MinBy(other => sign * other.Search.Objective);
                if (rival?.Search.Objective is not { } objective)
                    continue;
                if (prover.Status == "infeasible")
                    found.Add(
                        Invariant(
                            $"{instance.Name}: {Name(prover)} says infeasible, but {Name(rival)} found {objective:G9}"
                        )
                    );
                else if (sign * (prover.Search.Bound - objective) > Agreement * Math.Abs(objective) + Negligible)
                    found.Add(
                        Invariant(
                            $"{instance.Name}: {Name(prover)} proves a bound of {prover.Search.Bound:G9}, but {Name(rival)} found {objective:G9}"
                        )
                    );
            }
        }
        return found;
    }

    /// <summary>The runs of the same problem: one instance under one blending.</summary>
    private IEnumerable<RunRecord> Peers(RunRecord record) =>
        On(record.Run.Instance).Where(other => other.Blending == record.Blending);

    private double? Best(RunRecord record)
    {
        int sign = SignOf(record.Run.Instance);
        return sign * Peers(record).Min(other => sign * other.Search.Objective);
    }

    private static int SignOf(GridInstance instance) => instance.Maximizes ? -1 : 1;
}
