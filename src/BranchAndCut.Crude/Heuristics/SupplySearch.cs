using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Lp;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Keeps which tanks feed when, and lets a short search on the plain model choose all else: berthings, receipts
/// and volumes. Under true mixing <see cref="SuccessiveLp"/> then puts the result on spec.
/// </summary>
internal sealed class SupplySearch(PlainModel plain, Func<ILpEngine> createLp)
{
    private const int NodeLimit = 20;

    /// <summary>A valid schedule with the same feeds, or null if none cheaper than the cutoff turned up.</summary>
    public Schedule? Improve(Schedule start, double cutoff, Func<bool> isSpent, Func<bool> shouldStop)
    {
        double[] point = plain.Crude.PointOf(start);
        var fixings = new List<BoundChange>();
        foreach (var link in plain.Crude.Units.SelectMany(group => group.Links))
        {
            foreach (var feeds in link.Feeds)
            {
                if (feeds.Terms is [var (column, _)])
                    fixings.Add(new(column, point[column], point[column]));
            }
        }
        if (plain.Reducer.Reduce(fixings) is not { } reduced)
            return null;
        var problem = new Problem(reduced.Model) { GeneralCuts = SeparationMode.Off, Start = reduced.Restrict(point) };
        bool isHopeless = false;
        var solver = new Solver(createLp)
        {
            ShouldStop = () => isHopeless || isSpent(),
            Trace = step => isHopeless |= step is { Node: 1, Kind: "branched" } && step.Value >= cutoff,
        };
        var result = solver.Solve(problem, new() { NodeLimit = NodeLimit, Branching = "pseudocost" });

        if (result.Solution is not { } solution || !(result.Objective < cutoff))
            return null;
        var schedule = ScheduleReader.Read(plain.Crude, reduced.Expand([.. solution]));
        return plain.Crude.Plan.Blending == Blending.Linear
            ? schedule
            : new SuccessiveLp(plain, createLp).Improve(schedule, shouldStop)?.Schedule;
    }
}
