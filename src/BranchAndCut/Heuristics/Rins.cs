using BranchAndCut.Search;

namespace BranchAndCut.Heuristics;

/// <summary>
/// Fixes the integer columns on which the node's LP and the incumbent agree, and searches the rest (Danna,
/// Rothberg and Le Pape, 2005).
/// </summary>
internal sealed class Rins : IHeuristic
{
    private const double Share = 0.15,
        LeastFixed = 0.5,
        Agreement = 0.01;
    private const long FirstCallWork = 30_000,
        NodeLimit = 100;

    private readonly List<BoundChange> fixings = [];

    public string Name => "rins";

    public void Run(HeuristicContext node)
    {
        if (node.IsInNeighbourhood || node.Incumbent.IsEmpty || node.OwnWork >= Share * (node.TreeWork - FirstCallWork))
            return;
        fixings.Clear();
        int integers = 0;
        var incumbent = node.Incumbent;
        for (int column = 0; column < incumbent.Length; column++)
        {
            if (!node.Model.Columns[column].IsInteger)
                continue;
            integers++;
            if (Math.Abs(node.Point[column] - incumbent[column]) < Agreement)
                fixings.Add(new(column, incumbent[column], incumbent[column]));
        }
        if (fixings.Count >= LeastFixed * integers)
            node.SolveNeighbourhood(fixings, NodeLimit);
    }
}
