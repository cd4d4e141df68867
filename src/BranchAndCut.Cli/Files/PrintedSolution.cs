using BranchAndCut.Crude.Problems;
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
            var (centre, reach) =
                column.IsInteger && Math.Abs(value - Math.Round(value)) <= Reach
                    ? (Math.Round(value), 0)
                    : (value, Reach * Math.Max(1, Math.Abs(value)));
            near.AddColumn(
                column with
                {
                    Lower = Math.Max(column.Lower, centre - reach),
                    Upper = Math.Min(column.Upper, centre + reach),
                }
            );
        }
        near.CopyRows(model.Rows);
        var result = new Solver(HighsLp.Create).Solve(
            new(near) { GeneralCuts = SeparationMode.Off },
            new() { NodeLimit = 1 }
        );
        return result.Solution is { } solution ? [.. solution] : point;
    }
}
