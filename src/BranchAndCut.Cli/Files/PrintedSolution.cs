using BranchAndCut.Cuts;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Cli.Files;

/// <summary>
/// Some solvers print so few digits that their solution misses its rows, which would spoil a start and alarm an audit.
/// </summary>
internal static class PrintedSolution
{
    /// <summary>The rounding of six digits.</summary>
    private const double Reach = 1e-5;

    private const double Exact = 1e-7;

    /// <summary>A point within that rounding that meets the rows, or else the point as it is.</summary>
    public static double[] Unrounded(Model model, double[] point)
    {
        if (model.Rows.All(row => row.ViolationAt(point) <= Exact))
            return point;
        var near = new Model();
        foreach (var (column, value) in model.Columns.Zip(point))
        {
            double reach = Reach * Math.Max(1, Math.Abs(value));
            near.AddColumn(
                column.IsInteger && Math.Abs(value - Math.Round(value)) <= Reach
                    ? column with
                    {
                        Lower = Math.Max(column.Lower, Math.Round(value)),
                        Upper = Math.Min(column.Upper, Math.Round(value)),
                    }
                    : column with
                    {
                        Lower = Math.Max(column.Lower, value - reach),
                        Upper = Math.Min(column.Upper, value + reach),
                    }
            );
        }
        foreach (var row in model.Rows)
            near.AddRow(
                row.Name,
                row.Lower,
                Expression.Sum(row.Terms.ToArray().Select(term => term.Coefficient * Expression.Of(term.Column))),
                row.Upper
            );
        var result = new Solver(HighsLp.Create).Solve(
            new(near) { GeneralCuts = SeparationMode.Off },
            new() { NodeLimit = 1 }
        );
        return result.Solution is { } solution ? [.. solution] : point;
    }
}
