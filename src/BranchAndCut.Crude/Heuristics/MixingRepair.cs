using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Lp;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Turns a solution of the relaxation into one under true mixing: first by playing its volumes forward, and then
/// by <see cref="SuccessiveLp"/>.
/// </summary>
internal sealed class MixingRepair(CrudeModel crude, Lazy<VolumeModel> volumes, Func<ILpEngine> createLp)
    : ISolutionRepair
{
    private const int MaxRemembered = 20_000;

    /// <summary>A cost within this share of the relaxation's is the same.</summary>
    private const double SameCost = 1e-7;

    /// <summary>How often each set of feeds has come. Splitting a blend brings the same ones back.</summary>
    private readonly Dictionary<int, int> visits = [];

    private int calls,
        fruitless;
    private double bestCost = double.PositiveInfinity;

    public string Name => "mixing-repair";

    public double[]? Repair(ReadOnlySpan<double> solution, Func<bool> shouldStop)
    {
        double[] point = solution.ToArray();
        var schedule = ScheduleReader.ReadVolumes(crude, point);
        double[]? played = SuccessiveLp.IsOnSpec(new Mixing(new Movements(crude.Network, schedule)))
            ? crude.PointOf(schedule)
            : null;
        double promised = crude.Model.ObjectiveAt(point),
            cost = played is null ? double.PositiveInfinity : crude.Model.ObjectiveAt(played);
        if (cost <= promised + SameCost * Math.Abs(promised) || shouldStop() || !IsWorthLps(point))
            return played;

        var improved = new SuccessiveLp(volumes.Value, createLp).Improve(schedule, shouldStop);
        fruitless = improved?.Cost < bestCost ? 0 : fruitless + 1;
        bestCost = Math.Min(bestCost, improved?.Cost ?? bestCost);
        return improved is { } better && better.Cost < cost ? crude.PointOf(better.Schedule) : played;
    }

    /// <summary>
    /// New feeds get LPs at once, and known ones ever more rarely. So do all while that finds nothing.
    /// </summary>
    private bool IsWorthLps(double[] point)
    {
        if (calls++ % (1 + fruitless / 8) != 0)
            return false;
        int key = 0;
        foreach (var link in crude.Units.SelectMany(group => group.Links))
        {
            foreach (var feeds in link.Feeds)
                key = unchecked(31 * key + (int)feeds.ValueAt(point));
        }
        if (visits.Count > MaxRemembered)
            visits.Clear();
        visits[key] = visits.GetValueOrDefault(key) + 1;
        return int.IsPow2(visits[key]);
    }
}
