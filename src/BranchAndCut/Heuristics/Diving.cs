namespace BranchAndCut.Heuristics;

/// <summary>
/// Rounds one column after another and re-solves, towards the incumbent every other time. A dead end tries the other
/// way once.
/// </summary>
internal sealed class Diving : IHeuristic
{
    private const double ShareWithIncumbent = 0.03,
        ShareWithout = 0.5;
    private const long WorkBeforeImproving = 30_000;

    private int dives;

    public string Name => "diving";

    public void Run(HeuristicContext node)
    {
        if (
            node.OwnWork
            > (
                node.Incumbent.IsEmpty
                    ? ShareWithout * node.TreeWork
                    : ShareWithIncumbent * (node.TreeWork - WorkBeforeImproving)
            )
        )
            return;
        // A dive costs about a node for each fractional column, which a young tree has not earned.
        if (!node.Incumbent.IsEmpty && (node.IsInNeighbourhood || node.NodeNumber < node.Fractional.Length))
            return;
        bool guided = dives++ % 2 == 1 && !node.Incumbent.IsEmpty;
        // General integers can be rounded again and again, so the steps need a limit.
        for (int step = 0; step < 500 && !node.Fractional.IsEmpty; step++)
        {
            var (column, up) = Pick(node, guided);
            double value = node.Point[column];
            int mark = node.Mark;
            if (Round(node, column, value, up))
                continue;
            node.Undo(mark);
            if (!Round(node, column, value, !up))
                return;
        }
    }

    private static bool Round(HeuristicContext node, int column, double value, bool up) =>
        node.Tighten(
            column,
            up ? Math.Ceiling(value) : double.NegativeInfinity,
            up ? double.PositiveInfinity : Math.Floor(value)
        ) && node.Resolve();

    private static (int Column, bool Up) Pick(HeuristicContext node, bool guided)
    {
        (int Column, bool Up) best = default;
        (int Priority, double Nearness) bestKey = (int.MinValue, double.NegativeInfinity);
        foreach (int column in node.Fractional)
        {
            double value = node.Point[column],
                fraction = value - Math.Floor(value);
            // Rounding up usually settles more, so it is favoured.
            bool up = guided ? node.Incumbent[column] > value : fraction > 0.3;
            double distance = up ? 1 - fraction : fraction;
            (int, double) key = (
                node.Model.Columns[column].Priority,
                -distance - (up || guided ? 0 : 0.7) - 0.05 * node.Random.NextDouble()
            );
            if (key.CompareTo(bestKey) > 0)
            {
                best = (column, up);
                bestKey = key;
            }
        }
        return best;
    }
}
