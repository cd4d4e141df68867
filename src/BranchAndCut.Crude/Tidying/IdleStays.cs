using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Tidying;

/// <summary>Cuts idle periods off the ends of stays.</summary>
internal static class IdleStays
{
    /// <summary>Leaving sooner never harms. Docking later may cost waiting or break the vessels' order.</summary>
    public static void Trim(Keeper keeper, int frozen, Func<bool> shouldStop)
    {
        var flows = keeper.Best.Flows.OrderBy(flow => flow.Period).ToLookup(flow => flow.From);
        Berthing Sooner(Berthing stay) =>
            stay with
            {
                Last = Math.Max(flows[stay.Vessel].LastOrDefault()?.Period ?? stay.First, Math.Min(stay.Last, frozen)),
            };
        Berthing Later(Berthing stay) =>
            stay.First <= frozen
                ? stay
                : stay with
                {
                    First = flows[stay.Vessel].FirstOrDefault()?.Period ?? stay.First,
                };
        bool Try(Func<Berthing, Berthing> change)
        {
            List<Berthing> stays = [.. keeper.Best.Berthings.Select(change)];
            return stays.SequenceEqual(keeper.Best.Berthings)
                || keeper.Offer(keeper.Best with { Berthings = stays }, mustGain: false);
        }

        Try(Sooner);
        if (Try(Later))
            return;
        foreach (var one in keeper.Best.Berthings.OrderByDescending(stay => stay.First).TakeWhile(_ => !shouldStop()))
            Try(stay => stay == one ? Later(stay) : stay);
    }
}
