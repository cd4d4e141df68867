namespace BranchAndCut.Crude.Heuristics;

/// <summary>Offers an earlier schedule. If it no longer fits, keeps as much of its feed sequence as still allows a schedule.</summary>
internal sealed class WarmStart(CrudeModel crude, Schedule start) : IHeuristic
{
    private const int NodeLimit = 100;

    public string Name => "warm-start";

    public void Run(HeuristicContext node)
    {
        if (node.Depth > 0 || node.IsInNeighbourhood)
            return;
        double[] point = crude.PointOf(start);
        if (node.Submit(point))
            return;
        for (int kept = crude.Periods; kept > 0 && node.Incumbent.IsEmpty; kept /= 2)
            node.SolveNeighbourhood(FixFeeds(point, kept), NodeLimit);
    }

    private List<BoundChange> FixFeeds(double[] point, int periods) =>
        [
            .. crude
                .Groups.SelectMany(group => group.Links)
                .SelectMany(link => link.Feeds.Skip(1).Take(periods))
                .Select(feeds => feeds.Terms[0].Column)
                .Select(column => new BoundChange(column, point[column], point[column])),
        ];
}
