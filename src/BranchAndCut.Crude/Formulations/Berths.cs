using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>Rules 1, 2 and 19, and the vessels' costs.</summary>
internal static class Berths
{
    /// <summary>Returns the vessels in docking order.</summary>
    public static List<VesselTerms> Build(ModelBuilder builder, IReadOnlyList<LineTerms> lines)
    {
        var vessels = new List<VesselTerms>();
        foreach (int index in builder.Network.DockingOrder())
            vessels.Add(new VesselTerms(builder, index, lines));
        if (builder.Plan.HasStepsAndRestarts)
            AddSteps(builder, vessels);
        else
            AddEvents(builder, vessels);

        foreach (var terms in vessels)
        {
            var vessel = terms.Vessel;
            builder.AddCost(vessel.UnloadingCost * (terms.Last - terms.First + 1));
            builder.AddCost(vessel.WaitingCost * (terms.First - vessel.Arrival));
            for (int t = vessel.FreeUntil ?? builder.Periods; t < builder.Periods; t++)
                builder.AddCost(vessel.DemurrageCost * (1 - terms.HasLeft(t)));
            if (vessel.Docked)
                builder.AtMost("docked already", terms.First, 1);
        }
        if (builder.Instance.Berths == 1 || builder.Instance.Berths >= vessels.Count)
            return vessels;
        var docked = builder.Total(vessels, terms => terms.Docked);
        for (int t = 1; t <= builder.Periods; t++)
            builder.AtMost("berths", docked[t], builder.Instance.Berths);
        return vessels;
    }

    private static void AddEvents(ModelBuilder builder, List<VesselTerms> vessels)
    {
        VesselTerms? previous = null;
        foreach (var terms in vessels)
        {
            var vessel = terms.Vessel;
            int v = terms.Index + 1;
            var docks = builder.ByPeriod(
                t => builder.Binary($"XF_{v}", t, Priorities.Single, w => w.First(vessel) == t),
                vessel.Arrival
            );
            var leaves = builder.ByPeriod(t =>
                t > vessel.Deadline ? 0 : builder.Binary($"XL_{v}", t, Priorities.Single, w => w.Last(vessel) == t)
            );
            builder.Equal("docks once", Expression.Sum(docks), 1);
            builder.Equal("leaves once", Expression.Sum(leaves), 1);
            terms.First = Expression.Sum(docks.Select((column, t) => t * column));
            terms.Last = Expression.Sum(leaves.Select((column, t) => t * column));
            builder.AtMost("shortest stay", terms.ShortestStay, terms.Last - terms.First + 1);
            if (previous is not null)
                builder.AtMost(
                    "docking order",
                    builder.Instance.Berths == 1 ? previous.Last + 1 : previous.First,
                    terms.First
                );
            previous = terms;

            terms.DockedBy = builder.ByPeriod(t => Expression.Sum(docks[..(t + 1)]));
            terms.LeftBy = builder.ByPeriod(t => Expression.Sum(leaves[..(t + 1)]));
            terms.Open = builder.ByPeriod(
                t =>
                {
                    var open = builder.Indicator($"XW_{v}_{t}", w => w.First(vessel) <= t && t <= w.Last(vessel));
                    builder.AtMost("open after docking", open, terms.HasDocked(t));
                    builder.AtMost("open before leaving", open, Expression.Sum(leaves[t..]));
                    return open;
                },
                vessel.Arrival
            );
            terms.Docked = builder.ByPeriod(t => terms.HasDocked(t) - terms.HasLeft(t - 1));
        }
    }

    /// <summary>
    /// A step that the queue at the berth or a deadline already decides is a constant. The others are columns for
    /// "not yet", so that a huge waiting cost is paid only by waiting, and never cancels against the objective's
    /// constant.
    /// </summary>
    private static void AddSteps(ModelBuilder builder, List<VesselTerms> vessels)
    {
        bool oneBerth = builder.Instance.Berths == 1;
        long[] latestDocking = new long[vessels.Count];
        long berthNeeded = builder.Periods + 1,
            berthFree = 1;
        for (int i = vessels.Count - 1; i >= 0; i--)
        {
            latestDocking[i] =
                Math.Min(berthNeeded, (vessels[i].Vessel.Deadline ?? builder.Periods) + 1L) - vessels[i].ShortestStay;
            berthNeeded = oneBerth ? latestDocking[i] : berthNeeded;
        }
        for (int i = 0; i < vessels.Count; i++)
        {
            var terms = vessels[i];
            var vessel = terms.Vessel;
            int v = terms.Index + 1,
                stay = terms.ShortestStay;
            long earliest = oneBerth ? Math.Max(berthFree, vessel.Arrival) : vessel.Arrival,
                latest = latestDocking[i];
            berthFree = earliest + stay;
            builder.AtMost("vessel fits the horizon", earliest, latest);

            terms.DockedBy = builder.ByPeriod(t =>
                t >= latest ? 1
                : t < earliest ? 0
                : 1 - builder.Binary($"NA_{v}", t, builder.RangePriority, w => w.First(vessel) > t)
            );
            terms.LeftBy = builder.ByPeriod(t =>
                t >= latest + stay - 1 ? 1
                : t < earliest + stay - 1 ? 0
                : 1 - builder.Binary($"NE_{v}", t, builder.RangePriority, w => w.Last(vessel) > t)
            );
            terms.First = builder.Periods + 1 - Expression.Sum(terms.DockedBy);
            terms.Last = builder.Periods + 1 - Expression.Sum(terms.LeftBy);
            terms.Open = terms.Docked = builder.ByPeriod(t => terms.HasDocked(t) - terms.HasLeft(t - 1));
        }
    }
}
