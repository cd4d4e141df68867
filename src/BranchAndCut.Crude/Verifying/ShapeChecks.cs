using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Verifying;

/// <summary>Whether a schedule is about this instance at all.</summary>
internal static class ShapeChecks
{
    public static List<Violation> Check(Instance instance, Schedule schedule)
    {
        var found = new List<Violation>();
        void Fail(int rule, FormattableString message) => found.Add(new(rule, Invariant(message)));
        void OneEach(int rule, string kind, List<string> expected, List<string> given)
        {
            foreach (string name in expected.Where(name => given.Count(other => other == name) != 1))
                Fail(rule, $"{name} needs exactly one entry in {kind}");
            foreach (string name in given.Except(expected))
                Fail(0, $"{kind} names {name}, which the instance lacks");
        }

        OneEach(
            1,
            "berthings",
            [.. instance.Vessels.Select(vessel => vessel.Name)],
            [.. schedule.Berthings.Select(stay => stay.Vessel)]
        );
        OneEach(
            7,
            "feeds",
            [.. instance.Units.Select(unit => unit.Name)],
            [.. schedule.Feeds.Select(feed => feed.Unit)]
        );
        foreach (var feed in schedule.Feeds)
        {
            int periods = feed.TankSets?.Count ?? feed.Tanks.Count;
            if (periods != instance.Periods)
                Fail(7, $"{feed.Unit} has {periods} feed tanks for {instance.Periods} periods");
            for (int t = 1; t <= Math.Min(periods, feed.Tanks.Count); t++)
            {
                var tanks = feed.TanksIn(t);
                if (feed.Tanks[t - 1].Length > 0 ? !tanks.Contains(feed.Tanks[t - 1]) : tanks.Count > 0)
                    Fail(7, $"{feed.Unit}'s tank in period {t} is not among its tankSets");
            }
        }

        var lines = instance.Lines.Select(line => line.From + '\0' + line.To).ToHashSet();
        var seen = new HashSet<string>();
        foreach (var flow in schedule.Flows)
        {
            int parcels = instance.Vessels.FirstOrDefault(vessel => vessel.Name == flow.From)?.Parcels.Count ?? 0;
            if (!lines.Contains(flow.From + '\0' + flow.To))
                Fail(0, $"there is no line from {flow.From} to {flow.To}");
            else if (flow.Period < 1 || flow.Period > instance.Periods)
                Fail(0, $"{flow.From} to {flow.To}: period {flow.Period} is outside the horizon");
            else if (flow.Parcel is null ? parcels > 1 : flow.Parcel < 1 || flow.Parcel > parcels)
                Fail(18, $"{flow.From} to {flow.To} in period {flow.Period} names none of its {parcels} parcels");
            else if (!seen.Add($"{flow.From}\0{flow.To}\0{flow.Period}\0{flow.Parcel ?? 1}"))
                Fail(0, $"{flow.From} to {flow.To}: period {flow.Period} has two flows");
            else if (!double.IsFinite(flow.Volume))
                Fail(6, $"{flow.From} to {flow.To} in period {flow.Period}: the volume is {flow.Volume}");
        }
        return found;
    }
}
