using BranchAndCut.Cuts;
using BranchAndCut.Modeling;
using BranchAndCut.Objectives;
using BranchAndCut.Search;

namespace BranchAndCut.Auditing;

/// <summary>
/// Follows a known solution through a search. Steps that rest on the incumbent may remove it once it is no better.
/// </summary>
internal sealed class Audit(Model model, double[] solution, Incumbent incumbent, Objective objective)
{
    /// <summary>Wider than the search's own, as the solution may come from a file.</summary>
    private const double Tolerance = 1e-5,
        RelativeTolerance = 1e-7;

    private readonly double value = objective.ValueAt(solution);
    private AuditFinding? finding;

    public AuditFinding? Finding => finding;

    private bool IsStillWanted => value < incumbent.Cutoff - 100 * objective.Noise(value);

    public void CheckRows(IEnumerable<Row> rows, string kind, long node = 0)
    {
        foreach (var row in rows)
        {
            double violation = row.ViolationAt(solution);
            if (violation > Math.Max(Tolerance, RelativeTolerance * Math.Abs(row.ActivityAt(solution))))
                Report(new(kind, row.Name, node, violation, Describe(row)));
        }
    }

    /// <summary>A local row answers only for the solutions of its own subtree.</summary>
    public void CheckCuts(CutCandidates candidates, long node, bool nodeHoldsSolution) =>
        CheckRows(
            Enumerable
                .Range(0, candidates.Count)
                .Where(i => nodeHoldsSolution || !candidates[i].IsLocal)
                .Select(candidates.ToRow),
            "cut",
            node
        );

    public bool IsInside(double[] lower, double[] upper) => FirstOutside(lower, upper) < 0;

    /// <summary>Call it after a step that narrowed bounds which held the solution.</summary>
    public void CheckBounds(double[] lower, double[] upper, string source, long node, bool usesCutoff = false)
    {
        if ((usesCutoff && !IsStillWanted) || FirstOutside(lower, upper) is not (>= 0 and int column))
            return;
        string detail = Invariant($"{lower[column]:G6} <= {model.Columns[column].Name} <= {upper[column]:G6}");
        Report(
            new(
                "fixing",
                source,
                node,
                Math.Max(lower[column] - solution[column], solution[column] - upper[column]),
                detail
            )
        );
    }

    /// <summary>Call it when a part of the tree that holds the solution is given up with this bound.</summary>
    public void CheckPruning(double bound, string source, long node)
    {
        if (bound > value + 100 * objective.Noise(value))
            Report(
                new(
                    "pruning",
                    source,
                    node,
                    Math.Min(bound - value, double.MaxValue),
                    Invariant($"bound {objective.Signed(bound):G9} against the solution's {objective.Signed(value):G9}")
                )
            );
    }

    /// <summary>
    /// A solution next to a split is followed into neither child. It may break a row within the tolerance, and then all
    /// its exact neighbours can lie on the other side.
    /// </summary>
    public bool Takes(BoundChange branch) =>
        model.Columns[branch.Column].IsInteger
            ? Meets(branch)
            : solution[branch.Column] >= branch.Lower + Tolerance
                && solution[branch.Column] <= branch.Upper - Tolerance;

    private bool Meets(BoundChange change) =>
        solution[change.Column] >= change.Lower - Tolerance && solution[change.Column] <= change.Upper + Tolerance;

    private int FirstOutside(double[] lower, double[] upper)
    {
        for (int column = 0; column < solution.Length; column++)
        {
            if (!Meets(new(column, lower[column], upper[column])))
                return column;
        }
        return -1;
    }

    private void Report(AuditFinding first) => Interlocked.CompareExchange(ref finding, first, null);

    private string Describe(Row row)
    {
        string sum = string.Join(
            ' ',
            row.Terms.ToArray()
                .Select(term => Invariant($"{term.Coefficient:+0.######;-0.######} {model.Columns[term.Column].Name}"))
        );
        return row.ActivityAt(solution) < row.Lower
            ? Invariant($"{sum} >= {row.Lower:G6}")
            : Invariant($"{sum} <= {row.Upper:G6}");
    }
}
