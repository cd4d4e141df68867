namespace BranchAndCut.Crude.Heuristics;

/// <summary>Offers an earlier schedule. If it no longer fits, keeps as much of its feed sequence as still allows a schedule.</summary>
internal sealed class WarmStart(CrudeModel crude, Schedule start) : IHeuristic
{
    private const int NodeLimit = 100;

    public string Name => "warm-start";

    public void Run(HeuristicContext node)
    {
        if (node.Depth > 0 || node.IsInNeighbourhood) return;
        double[] point = crude.PointOf(start);
        if (node.Submit(point)) return;
        for (int kept = crude.Periods; kept > 0 && node.Incumbent.IsEmpty; kept /= 2) node.SolveNeighbourhood(FeedSearch.FixFeeds(crude, point, (_, t) => t <= kept), NodeLimit);
    }
}
