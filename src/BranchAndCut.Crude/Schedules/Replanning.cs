namespace BranchAndCut.Crude.Schedules;

/// <summary>Relates a new schedule to the one that it started from.</summary>
internal static class Replanning
{
    /// <summary>A start may be out of date, but the part to be frozen must be about this plant.</summary>
    public static void CheckFits(Instance instance, Schedule start, int freezeUntil)
    {
        var network = new Network(instance);
        var faults = new Faults("the start schedule");
        foreach (var unit in instance.Units)
        {
            int known = start.Feeds.FirstOrDefault(feed => feed.Unit == unit.Name)?.Tanks.Count ?? 0;
            if (known < Math.Max(1, freezeUntil))
                faults.AddAt("feeds", $"{unit.Name} has no tank for period {known + 1}");
        }
        foreach (var flow in start.Flows.Where(flow => flow.Period <= freezeUntil))
        {
            if (network.LineBetween(flow.From, flow.To) is null)
                faults.AddAt(
                    "flows",
                    $"period {flow.Period} is frozen, but there is no line from {flow.From} to {flow.To}"
                );
        }
        faults.ThrowIfAny();
    }

    public static List<string> Changes(Network network, Schedule before, Schedule after)
    {
        var changes = new List<string>();
        foreach (var stay in after.Berthings)
        {
            var old = before.Berthings.FirstOrDefault(other => other.Vessel == stay.Vessel);
            if (old != stay)
                changes.Add(
                    $"{stay.Vessel} is at the berth in {Span(stay.First, stay.Last)}"
                        + (old is null ? ", and is new" : $" instead of {Span(old.First, old.Last)}")
                );
        }
        foreach (var feed in after.Feeds)
        {
            var old = before.Feeds.First(other => other.Unit == feed.Unit).Tanks;
            var changed = Enumerable
                .Range(1, Math.Min(old.Count, feed.Tanks.Count))
                .Where(t => old[t - 1] != feed.Tanks[t - 1]);
            foreach (var swap in changed.GroupBy(t => (Now: feed.Tanks[t - 1], Was: old[t - 1])))
                changes.Add($"{feed.Unit} is fed by {swap.Key.Now} instead of {swap.Key.Was} in {Periods([.. swap])}");
        }
        Movements was = new(network, before),
            now = new(network, after);
        for (int line = 0; line < network.Instance.Lines.Count; line++)
        {
            List<int> changed =
            [
                .. Enumerable
                    .Range(1, network.Instance.Periods)
                    .Where(t => Math.Abs(was.Volume(line, t) - now.Volume(line, t)) > 1e-6 * network.TypicalVolume),
            ];
            if (changed.Count > 0)
                changes.Add(
                    $"the flow from {network.Instance.Lines[line].From} to {network.Instance.Lines[line].To} differs in {Periods(changed)}"
                );
        }
        return changes;
    }

    /// <summary>The change of cost in all and by kind.</summary>
    public static string CostChange(Costs before, Costs after)
    {
        static string Step(double from, double to) =>
            (to - from).ToString("+0.###;-0.###;0", CultureInfo.InvariantCulture);
        return Invariant(
                $"the cost goes from {before.Total:0.###} to {after.Total:0.###} ({Step(before.Total, after.Total)}): "
            )
            + $"unloading {Step(before.Unloading, after.Unloading)}, waiting {Step(before.Waiting, after.Waiting)}, "
            + $"inventory {Step(before.Inventory, after.Inventory)}, changeover {Step(before.Changeover, after.Changeover)}";
    }

    public static string Span(int first, int last) => first == last ? $"period {first}" : $"periods {first}-{last}";

    private static string Periods(List<int> periods) =>
        (periods.Count == 1 ? "period " : "periods ")
        + string.Join(
            ", ",
            periods
                .Select((t, index) => (t, Run: t - index))
                .GroupBy(entry => entry.Run, entry => entry.t)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );
}
