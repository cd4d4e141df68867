using BranchAndCut.Lp;
using BranchAndCut.Modeling;
using BranchAndCut.Presolve;
using BranchAndCut.Search;

namespace BranchAndCut.Tree;

/// <summary>Bounds integer columns by how far they can move before the proved LP bound reaches the cutoff.</summary>
internal sealed class ReducedCostFixer(SearchSpace space, Relaxation lp, Domain domain)
{
    private readonly List<BoundChange> found = [];

    /// <summary>Applies the fixings and returns them. Call it right after a solve under the domain's bounds.</summary>
    public BoundChange[] Fix(double cutoff)
    {
        double room = cutoff - lp.Bound;
        if (!double.IsFinite(room) || room < 0)
            return [];
        found.Clear();
        foreach (int column in space.Integers)
        {
            double cost = lp.ReducedCost(column),
                lower = domain.Lower[column],
                upper = domain.Upper[column];
            if (cost == 0 || lower == upper)
                continue;
            double steps = Math.Floor(room / Math.Abs(cost) + Tolerances.Integrality);
            if (steps >= upper - lower || steps > 1e9)
                continue;
            found.Add(cost > 0 ? new(column, lower, lower + steps) : new(column, upper - steps, upper));
            domain.Apply(found[^1]);
        }
        return [.. found];
    }
}
