using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Tidying;

/// <summary>Cuts idle periods off the ends of stays.</summary>
internal static class IdleStays
{
    /// <summary>Leaving sooner never harms. Docking later may cost waiting or break the vessels' order.</summary>
    public static void Trim(Keeper keeper, int frozen, Func<bool> shouldStop)
    {
        var periods = keeper.Best.Flows.ToLookup(flow => flow.From, flow => flow.Period);
        IEnumerable<int> Busy(Berthing stay) => periods[stay.Vessel].DefaultIfEmpty(stay.First);
        Berthing Later(Berthing stay) => stay.First <= frozen ? stay : stay with { First = Busy(stay).Min() };
        bool Try(Func<Berthing, Berthing> change)
        {
            List<Berthing> stays = [.. keeper.Best.Berthings.Select(change)];
            return stays.SequenceEqual(keeper.Best.Berthings)
                || keeper.Offer(keeper.Best with { Berthings = stays }, mustGain: false);
        }

        Try(stay => stay with { Last = Math.Max(Busy(stay).Max(), Math.Min(stay.Last, frozen)) });
        if (Try(Later))
            return;
        foreach (var one in keeper.Best.Berthings.OrderByDescending(stay => stay.First).TakeWhile(_ => !shouldStop()))
            Try(stay => stay == one ? Later(stay) : stay);
    }
}
