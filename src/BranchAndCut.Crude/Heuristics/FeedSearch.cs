namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Searches near the incumbent's feed sequence, with vessels and volumes free. The neighbourhoods take turns:
/// changeovers shift a little, a window of periods is planned anew, or two tanks trade their runs.
/// </summary>
internal sealed class FeedSearch(CrudeModel crude) : IHeuristic
{
    private const double Share = 0.05;
    private const long FirstCallWork = 20_000, NodeLimit = 50;

    private int calls, shiftedSolution, failures;

    public string Name => "feed-search";

    public static List<BoundChange> FixFeeds(CrudeModel crude, double[] point, Func<FeedLink, int, bool> isFixed)
    {
        var fixings = new List<BoundChange>();
        foreach (var link in crude.Groups.SelectMany(group => group.Links))
        {
            for (int t = 1; t <= crude.Periods; t++)
            {
                int column = link.Feeds[t].Terms[0].Column;
                if (isFixed(link, t)) fixings.Add(new(column, point[column], point[column]));
            }
        }
        return fixings;
    }

    public void Run(HeuristicContext node)
    {
        if (node.IsInNeighbourhood || node.Incumbent.IsEmpty || node.TreeWork < FirstCallWork) return;
        bool isNew = shiftedSolution != node.SolutionCount;
        if (node.OwnWork > (isNew ? 3 : 1) * Share * node.TreeWork / (1 + failures / 10.0)) return;
        Search(node, isNew);
    }

    private void Search(HeuristicContext node, bool isNew)
    {
        double[] best = node.Incumbent.ToArray();
        shiftedSolution = node.SolutionCount;
        var isFixed = isNew ? AwayFromChangeovers(best) : calls++ % 2 == 0 || crude.Tanks.Count < 3 ? OutsideWindow(node.Random) : OtherTanks(node.Random);
        failures = node.SolveNeighbourhood(FixFeeds(crude, best, isFixed), NodeLimit) ? 0 : failures + 1;
    }

    private Func<FeedLink, int, bool> AwayFromChangeovers(double[] best) => (link, t) =>
    {
        const int Reach = 2;
        for (int near = Math.Max(1, t - Reach); near <= Math.Min(crude.Periods, t + Reach); near++)
        {
            if (link.Feeds[near].ValueAt(best) != link.Feeds[t].ValueAt(best)) return false;
        }
        return true;
    };

    private Func<FeedLink, int, bool> OutsideWindow(Random random)
    {
        int length = Math.Clamp(crude.Periods / 2, 1, 12), first = Math.Clamp(random.Next(1 - length / 2, crude.Periods), 1, crude.Periods - length + 1);
        return (_, t) => t < first || t >= first + length;
    }

    private Func<FeedLink, int, bool> OtherTanks(Random random)
    {
        int first = random.Next(crude.Tanks.Count), second = (first + random.Next(1, crude.Tanks.Count)) % crude.Tanks.Count;
        return (link, _) => link.TankIndex != first && link.TankIndex != second;
    }
}
