namespace BranchAndCut.Crude.Formulations;

/// <summary>Rules 1 and 2, and the vessels' costs.</summary>
internal static class Berths
{
    /// <summary>Returns the vessels in docking order.</summary>
    public static List<VesselTerms> Build(ModelBuilder builder)
    {
        var vessels = new List<VesselTerms>();
        foreach (int index in builder.Network.DockingOrder())
            vessels.Add(new VesselTerms(builder, index));
        if (builder.IsStrong)
            AddSteps(builder, vessels);
        else
            AddEvents(builder, vessels);
        foreach (var terms in vessels)
            builder.AddCost(
                terms.Vessel.UnloadingCost * (terms.Last - terms.First + 1)
                    + terms.Vessel.WaitingCost * (terms.First - terms.Vessel.Arrival)
            );
        if (builder.Instance.Berths == 1 || builder.Instance.Berths >= vessels.Count)
            return vessels;
        for (int t = 1; t <= builder.Periods; t++)
            builder.AtMost("berths", Expression.Sum(vessels.Select(terms => terms.Docked[t])), builder.Instance.Berths);
        return vessels;
    }

    private static void AddEvents(ModelBuilder builder, List<VesselTerms> vessels)
    {
        VesselTerms? previous = null;
        foreach (var terms in vessels)
        {
            var vessel = terms.Vessel;
            var v = terms.Index + 1;
            var docks = builder.ByPeriod(
                t => builder.Binary($"XF_{v}_{t}", Priorities.Single, w => w.First(vessel) == t),
                vessel.Arrival
            );
            var leaves = builder.ByPeriod(t =>
                builder.Binary($"XL_{v}_{t}", Priorities.Single, w => w.Last(vessel) == t)
            );
            builder.Equal("docks once", Expression.Sum(docks), 1);
            builder.Equal("leaves once", Expression.Sum(leaves), 1);
            terms.First = Expression.Sum(docks.Select((column, t) => t * column));
            terms.Last = Expression.Sum(leaves.Select((column, t) => t * column));
            builder.AtMost(
                "shortest stay",
                builder.Settings.IsElastic ? 1 : terms.ShortestStay,
                terms.Last - terms.First + 1
            );
            if (previous is not null)
                builder.AtMost(
                    "docking order",
                    builder.Instance.Berths == 1 ? previous.Last + 1 : previous.First,
                    terms.First
                );
            previous = terms;
            terms.Open = builder.ByPeriod(
                t =>
                {
                    var open = builder.Continuous($"XW_{v}_{t}", 0, 1, w =>
                        w.First(vessel) <= t && t <= w.Last(vessel) ? 1 : 0
                    );
                    builder.AtMost("open after docking", open, Expression.Sum(docks[..(t + 1)]));
                    builder.AtMost("open before leaving", open, Expression.Sum(leaves[t..]));
                    return open;
                },
                vessel.Arrival
            );
            terms.Docked = builder.ByPeriod(t => Expression.Sum(docks[..(t + 1)]) - Expression.Sum(leaves[..t]));
        }
    }

    /// <summary>
    /// A step that the queue at the berth already decides is a constant. The others are columns for "not yet", so
    /// that a huge waiting cost is paid only by waiting, and never cancels against the objective's constant.
    /// </summary>
    private static void AddSteps(ModelBuilder builder, List<VesselTerms> vessels)
    {
        bool oneBerth = builder.Instance.Berths == 1;
        int priority = builder.Settings.BranchesOnCounts ? Priorities.Range : Priorities.Single;
        long workLeft = vessels.Sum(terms => (long)terms.ShortestStay),
            berthFree = 1;
        foreach (var terms in vessels)
        {
            var vessel = terms.Vessel;
            var v = terms.Index + 1;
            var stay = terms.ShortestStay;
            long earliest = oneBerth ? Math.Max(berthFree, vessel.Arrival) : vessel.Arrival,
                latest = builder.Periods + 1 - (oneBerth ? workLeft : stay);
            berthFree = earliest + stay;
            workLeft = workLeft - stay;
            builder.AtMost("vessel fits the horizon", earliest, latest);
            var docked = terms.HasDocked = builder.ByPeriod(t =>
                t >= latest ? 1
                : t < earliest ? 0
                : 1 - builder.Binary($"NA_{v}_{t}", priority, w => w.First(vessel) > t)
            );
            var left = terms.HasLeft = builder.ByPeriod(t =>
                t >= latest + stay - 1 ? 1
                : t < earliest + stay - 1 ? 0
                : 1 - builder.Binary($"NE_{v}_{t}", priority, w => w.Last(vessel) > t)
            );
            terms.First = builder.Periods + 1 - Expression.Sum(docked);
            terms.Last = builder.Periods + 1 - Expression.Sum(left);
            terms.Open = terms.Docked = builder.ByPeriod(t => docked[t] - left[t - 1]);
        }
    }
}
