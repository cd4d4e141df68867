using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// A unit's own limits: its rates and demand (rule 14), its least run and the cap on changeovers (15), its steady
/// feed (16), and its campaigns (25).
/// </summary>
internal static class FeedRules
{
    public static void Add(ModelBuilder builder, IReadOnlyList<UnitGroup> groups)
    {
        foreach (var group in groups)
        {
            var unit = group.Units[0];
            AddLeastRun(builder, group, unit);
            // Tanks share one feed column only where no rule reads a unit's own feed.
            if (
                group.Links.Any(link => link.Line.Flow.Count == 0)
                && unit is { MinRate: 0, MaxRate: null, Demand: null, MaxRateChange: null }
            )
                continue;
            var feed = builder.Total(group.Links, link => link.Line.Flow);
            for (int t = 1; t <= builder.Periods && unit.MaxTanks > 1; t++)
            {
                if (group.Runs(t) && builder.Network.DutyOf(unit.Name, t) is var duty)
                    builder.Within("unit rate", duty.MinRate, feed[t], duty.MaxRate);
            }
            foreach (var campaign in builder.Instance.Campaigns.Where(campaign => campaign.Unit == unit.Name))
            {
                if (campaign.Demand is { } due)
                    builder.Within(
                        "campaign demand",
                        due.Min,
                        Expression.Sum(feed[campaign.First..(campaign.Last + 1)]),
                        due.Max
                    );
            }
            if (unit.Demand is { } demand)
                builder.Within("unit demand", demand.Min, Expression.Sum(feed), demand.Max);
            if (unit.MaxRateChange is { } change)
                AddSteadyFeed(builder, group, feed, change);
        }
        if (builder.Instance.MaxChangeovers is { } most)
            builder.AtMost("changeover cap", Expression.Sum(groups.SelectMany(group => group.Changeovers)), most);
    }

    private static void AddLeastRun(ModelBuilder builder, UnitGroup group, Unit unit)
    {
        if (unit.EarliestChangeover > 1)
            builder.AtMost("run under way", Expression.Sum(group.Changeovers.Take(unit.EarliestChangeover)), 0);
        int length = Math.Min(unit.MinRun, builder.Periods);
        for (int first = 1; length > 1 && first + length - 1 <= builder.Periods; first++)
            builder.AtMost("least run", Expression.Sum(group.Changeovers.Skip(first).Take(length)), 1);
    }

    private static void AddSteadyFeed(ModelBuilder builder, UnitGroup group, Expression[] feed, double change)
    {
        for (int t = 1; t <= builder.Periods; t++)
        {
            if (t > 1 && group.Runs(t) && group.Runs(t - 1))
                builder.Within("steady feed", -change, feed[t] - feed[t - 1], change);
            else if (t == 1 && group.Runs(t) && group.Units[0].InitialRate is { } opening)
                builder.Within("steady feed", opening - change, feed[t], opening + change);
        }
    }
}
