using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Coarse;

/// <summary>Holds a valid schedule against the rows, the cost and the search of coarse models.</summary>
internal static class CoarseAudit
{
    /// <summary>A cost may be this share of its parts too high, as the schedule may come from a file.</summary>
    private const double CostTolerance = 1e-6;

    /// <summary>The first finding, and how many rows were tested.</summary>
    public static (AuditFinding? Finding, int Rows) Run(CrudeModel crude, Schedule known, Solver solver, long nodes)
    {
        double cost = Verifier.CheckValid(crude.Instance, known, crude.Plan.Blending).Costs?.Total ?? double.NaN;
        int rows = 0;
        for (int spans = 1; spans <= Math.Max(1, crude.Periods / 2) && CoarseModel.HoldsFor(crude.Plan); spans *= 2)
        {
            var model = new CoarseModel(crude, new(spans), () => false);
            var problem = model.ToProblem();
            double[] point = model.PointOf(known);
            problem.KnownSolution = point;
            rows += model.RowCount;
            double priced = model.Model.ObjectiveAt(point);
            var finding =
                priced > cost + CostTolerance * (Math.Abs(cost) + Math.Abs(model.Model.CostOffset) + 1)
                    ? new(
                        "pruning",
                        "cost",
                        0,
                        priced - cost,
                        Invariant($"{priced:G9} against the schedule's {cost:G9}")
                    )
                    : solver.Solve(problem, new() { NodeLimit = nodes }).Finding;
            if (finding is not null)
                return (
                    finding with
                    {
                        Source = $"{CoarseSearch.Label}, {model.SpanCount} spans: {finding.Source}",
                    },
                    rows
                );
            if (model.Model.Columns.Count > Math.Max(2000, crude.Model.Columns.Count))
                break;
        }
        return (null, rows);
    }
}
