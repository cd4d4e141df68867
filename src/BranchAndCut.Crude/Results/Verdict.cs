using BranchAndCut.Crude.Diagnosis;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Results;

/// <summary>The verifier's cost is the objective, and "optimal" must hold for that.</summary>
internal sealed class Verdict(Instance instance, Stability? stability, double gap)
{
    /// <summary>The verifier's cost and the search's may differ by this share of the costs' sizes.</summary>
    public const double CostNoise = 1e-6;

    public Stability? Stability => stability;

    /// <summary>Throws unless the verifier has passed the schedule.</summary>
    public static Costs CostsOf(Verification verified) =>
        verified is { Violations.Count: 0, Costs: { } costs }
            ? costs
            : throw new InvalidOperationException(
                $"The verifier rejected the solver's schedule: {verified.Violations[0].Message}"
            );

    /// <summary>The result with a schedule that the verifier has passed.</summary>
    public CrudeResult On(CrudeResult result, Schedule schedule, Verification verified)
    {
        var costs = CostsOf(verified);
        double charge = stability?.ChargeFor(schedule) ?? 0,
            noise = CostNoise * (charge + costs.Parts().Sum(part => Math.Abs(part.Value)));
        return result with
        {
            Search = At(result.Search, costs.Total + charge, noise),
            Schedule = schedule,
            Nearest = null,
            Costs = costs,
            ChangeCharge = charge,
            OffSpec = verified.OffSpec,
        };
    }

    /// <summary>A search's result for a verified cost, which is known to within some noise.</summary>
    private SearchResult At(SearchResult search, double total, double noise)
    {
        // Where the two agree, the bound keeps its distance from the cost. A bound clearly above a valid schedule's
        // cost is none.
        double shift =
            Math.Abs(total - search.Objective ?? double.NaN) <= noise + CostNoise * CostNoise
                ? total - search.Objective!.Value
                : 0;
        double? Adjusted(double? bound) =>
            bound == search.Objective && Math.Abs(total - bound ?? double.NaN) <= noise ? total
            : bound + shift is { } moved
            && (moved <= total + Math.Max(noise, gap * Math.Abs(total)) || search.Finding is not null)
                ? Math.Min(moved, total)
            : null;
        search = search with
        {
            Objective = total,
            Bound = Adjusted(search.Bound),
            RootBound = Adjusted(search.RootBound),
        };

        bool wasProved = search.Status is SearchStatus.Optimal or SearchStatus.Infeasible,
            isProved = search.Finding is null && search.IsWithin(gap);
        return search with
        {
            Status =
                isProved ? SearchStatus.Optimal
                : search.Finding is null ? SearchStatus.Feasible
                : search.Status,
            Doubt =
                isProved ? null
                : wasProved ? Outliers.Describe(instance)
                : search.Doubt,
        };
    }
}
