namespace BranchAndCut.Heuristics;

/// <summary>
/// Fixes every integer column at the whole value nearest to the LP's, the surest first, and propagates in
/// between. A value that propagation refuses is replaced by the other neighbour. One LP then completes the point.
/// </summary>
internal sealed class Rounding : IHeuristic
{
    /// <summary>
    /// It runs at every node whose number is a power of two or a multiple of this. Ten times more rarely once there
    /// is a solution.
    /// </summary>
    private const int Interval = 10;

    public string Name => "rounding";

    public void Run(HeuristicContext node)
    {
        if (!long.IsPow2(node.NodeNumber) && node.NodeNumber % (node.Incumbent.IsEmpty ? Interval : 10 * Interval) != 0)
            return;
        double[] point = node.Point.ToArray();
        var columns = Enumerable.Range(0, point.Length).Where(column => node.Model.Columns[column].IsInteger);
        foreach (int column in columns.OrderBy(column => Math.Abs(point[column] - Math.Round(point[column]))))
        {
            double nearest = Math.Clamp(Math.Round(point[column]), node.Lower[column], node.Upper[column]),
                other = nearest + (point[column] > nearest ? 1 : -1);
            int mark = node.Mark;
            if (node.Tighten(column, nearest, nearest))
                continue;
            node.Undo(mark);
            if (!node.Tighten(column, other, other))
                return;
        }
        node.Resolve();
    }
}
