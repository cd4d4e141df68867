using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Heuristics;

/// <summary>
/// Keeps the integer values of a start that is no solution as it stands, and solves for the rest.
/// </summary>
internal sealed class StartCompletion(IReadOnlyList<double> start) : IHeuristic
{
    private const long NodeLimit = 100;

    public const string Label = "start-completion";

    public string Name => Label;

    public void Run(HeuristicContext node)
    {
        if (node.Depth > 0 || node.IsInNeighbourhood || !node.Incumbent.IsEmpty)
            return;
        var whole = Enumerable
            .Range(0, start.Count)
            .Where(column => node.Model.Columns[column].IsInteger && double.IsFinite(start[column]));
        node.SolveNeighbourhood(
            [
                .. whole.Select(column => new BoundChange(
                    column,
                    Math.Floor(start[column] + Tolerances.Integrality),
                    Math.Ceiling(start[column] - Tolerances.Integrality)
                )),
            ],
            NodeLimit
        );
    }
}
