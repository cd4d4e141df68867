namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Relax-and-fix over time: settles the earliest open feed choice the way the LP leans, and re-solves.
/// The counts stay free, so the LP can always pay for one more changeover instead of turning infeasible.
/// </summary>
internal sealed class TimeDive(CrudeModel crude) : IHeuristic
{
    private const double Share = 0.03;

    private readonly FeedLink[] links = [.. crude.Groups.SelectMany(group => group.Links)];
    private bool holdsThePast;

    public string Name => "time-dive";

    public void Run(HeuristicContext node)
    {
        if (node.IsInNeighbourhood || node.OwnWork > (node.Incumbent.IsEmpty ? 1 : Share) * node.TreeWork)
            return;
        // Every other dive lets the LP revise the choices that came out whole by themselves.
        holdsThePast = !holdsThePast;
        for (int t = 1; t <= crude.Periods; t++)
        {
            while (Leaning(node, t) is >= 0 and int column)
            {
                if (!Settle(node, column, 1))
                    return;
            }
            foreach (var link in holdsThePast ? links : [])
            {
                int column = link.Feeds[t].Terms[0].Column;
                if (!node.Tighten(column, Math.Round(node.Point[column]), Math.Round(node.Point[column])))
                    return;
            }
        }
        while (!node.Fractional.IsEmpty)
        {
            int column = node.Fractional[0];
            if (!Settle(node, column, Math.Round(node.Point[column])))
                return;
        }
    }

    private static bool Settle(HeuristicContext node, int column, double value)
    {
        double at = node.Point[column],
            other = value > at ? value - 1 : value + 1;
        int mark = node.Mark;
        if (node.Tighten(column, value, value) && node.Resolve())
            return true;
        node.Undo(mark);
        return node.Tighten(column, other, other) && node.Resolve();
    }

    /// <summary>The fractional feed column of the period with the largest value, or −1.</summary>
    private int Leaning(HeuristicContext node, int period)
    {
        (int Column, double Value) best = (-1, 1e-6);
        foreach (var link in links)
        {
            int column = link.Feeds[period].Terms[0].Column;
            if (node.Point[column] > best.Value && node.Point[column] < 1 - 1e-6)
                best = (column, node.Point[column]);
        }
        return best.Column;
    }
}
