using BranchAndCut.Crude.Formulations;
using BranchAndCut.Heuristics;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Relax-and-fix over time: settles the earliest open feed choice the way the LP leans, and re-solves.
/// The counts stay free, so the LP can always pay for one more changeover instead of turning infeasible.
/// </summary>
internal sealed class TimeDive(CrudeModel crude) : IHeuristic
{
    /// <summary>
    /// Its share of the tree's work once there is a schedule, and the distance within which a value is whole.
    /// </summary>
    private const double Share = 0.03,
        Whole = 1e-6;

    private readonly FeedLink[] links = [.. crude.Units.SelectMany(group => group.Links)];
    private bool holdsThePast;

    public string Name => "time-dive";

    public void Run(HeuristicContext node)
    {
        if (
            node.IsInNeighbourhood
            || node.OwnWork
                > (
                    node.Incumbent.IsEmpty
                        ? node.TreeWork
                        : Share * node.TreeWork * (node.NodeNumber > crude.Periods ? 1 : -1)
                )
        )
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
                if (link.Feeds[t].Terms is not [var (column, _)])
                    continue;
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
        (int Column, double Value) best = (-1, Whole);
        foreach (var link in links)
        {
            if (
                link.Feeds[period].Terms is [var (column, _)]
                && node.Point[column] > best.Value
                && node.Point[column] < 1 - Whole
            )
                best = (column, node.Point[column]);
        }
        return best.Column;
    }
}
