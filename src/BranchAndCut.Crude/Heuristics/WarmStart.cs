using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Heuristics;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// An earlier schedule that no longer fits keeps as much of its feed sequence as still allows a schedule: all of
/// it, then the first half, the first quarter, and so on.
/// </summary>
internal sealed class WarmStart(CrudeModel crude, Schedule start) : IHeuristic
{
    private const int NodeLimit = 100;

    public const string Label = "warm-start";

    public string Name => Label;

    public void Run(HeuristicContext node)
    {
        if (node.Depth > 0 || node.IsInNeighbourhood)
            return;
        double[] point = crude.PointOf(start);
        for (int kept = crude.Periods; kept > 0 && node.Incumbent.IsEmpty; kept /= 2)
            node.SolveNeighbourhood(FixFeeds(point, kept), NodeLimit);
    }

    /// <summary>A period in which the schedule has no tank for a unit stays open.</summary>
    private List<BoundChange> FixFeeds(double[] point, int periods) =>
        [
            .. from units in crude.Units
            from t in Enumerable.Range(1, periods)
            where units.Links.Sum(link => link.Feeds[t].ValueAt(point)) >= units.Units.Count
            from link in units.Links
            from term in link.Feeds[t].Terms.ToArray()
            select new BoundChange(term.Column, point[term.Column], point[term.Column]),
        ];
}
