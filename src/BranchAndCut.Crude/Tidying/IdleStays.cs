using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Tidying;

/// <summary>Cuts idle periods off the ends of stays.</summary>
internal static class IdleStays
{
    /// <summary>Leaving sooner never harms. Docking later may cost waiting or break the vessels' order, so each is tried.</summary>
    public static void Trim(Keeper keeper, int frozen)
    {
        foreach (var stay in keeper.Best.Berthings.OrderByDescending(stay => stay.First))
        {
            var periods = keeper
                .Best.Flows.Where(flow => flow.From == stay.Vessel)
                .Select(flow => flow.Period)
                .DefaultIfEmpty(stay.First)
                .ToList();
            var left = stay with { Last = Math.Max(periods.Max(), Math.Min(stay.Last, frozen)) };
            bool Try(Berthing shorter) =>
                shorter != stay
                && keeper.Offer(
                    keeper.Best with
                    {
                        Berthings =
                        [
                            .. keeper.Best.Berthings.Select(other => other.Vessel == stay.Vessel ? shorter : other),
                        ],
                    },
                    mustGain: false
                );
            if (stay.First <= frozen || !Try(left with { First = periods.Min() }))
                Try(left);
        }
    }
}
