using BranchAndCut.Crude.Heuristics;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Results;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Tidying;
using BranchAndCut.Lp;
using BranchAndCut.Search;

namespace BranchAndCut.Crude;

/// <summary>Tidies a search's schedule, at no cost to its proof.</summary>
internal sealed class Postlude(Verdict verdict, Func<ILpEngine> createLp, Budget budget, long columns)
{
    /// <param name="result">A result with a schedule.</param>
    /// <param name="startCost">The cost of a valid start, which stays as it is unless the search has beaten it.</param>
    /// <param name="searched">The search's plan and the model of its volumes, if it had them.</param>
    public CrudeResult Tidied(CrudeResult result, double? startCost, (Plan Plan, Lazy<VolumeModel> Volumes)? searched)
    {
        var (search, settings, found) = (result.Search, result.Settings, result.Schedule!);
        double cost = search.Objective!.Value,
            gain = startCost - cost ?? double.PositiveInfinity;
        if (gain <= Verdict.CostNoise * Math.Abs(cost))
            return result;
        var keeper = new Keeper(
            new(result.Instance),
            settings.Blending,
            verdict.Stability,
            found,
            new([], result.Costs, result.OffSpec),
            Math.Min(gain, Allowance.Cost(search, settings))
        );
        IdleStays.Trim(keeper, settings.FreezeUntil, budget.IsOver);
        try
        {
            if (searched is var (plan, volumes) && columns <= Allowance.MostColumns && !budget.IsOver())
                Tidier.Run(
                    settings.Blending == Blending.Exact ? volumes.Value : new(plan, budget.IsOver, hasQualities: true),
                    keeper,
                    createLp,
                    budget.IsOver,
                    () => budget.IsOver() || budget.TimeLeft < budget.Reserve / 3
                );
        }
        catch (OperationCanceledException)
        {
            // The time ran out while the model was being built.
        }
        catch (Exception error)
        {
            // Like a failed heuristic, this must not cost the schedule.
            result = result with { Search = search with { Failure = search.Failure ?? $"tidying failed: {error}" } };
        }
        IdleStays.Trim(keeper, settings.FreezeUntil, budget.IsOver);
        var tidied = ReferenceEquals(keeper.Best, found) ? result : verdict.On(result, keeper.Best, keeper.Verified);

        // A cheaper schedule that refutes the bound must show.
        bool costsTheProof =
            search.Status == SearchStatus.Optimal && tidied.Search.Status != SearchStatus.Optimal && keeper.Cost > cost;
        return costsTheProof ? result : tidied;
    }
}
