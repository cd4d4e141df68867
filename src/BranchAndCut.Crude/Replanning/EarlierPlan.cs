using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Replanning;

/// <summary>The schedule that a solve starts from, lined up with its plant.</summary>
internal sealed class EarlierPlan
{
    /// <summary>A flow that moves by less than this share of the typical volume has not changed.</summary>
    private const double Unchanged = 1e-6;

    private readonly Network network;
    private readonly StartAlignment alignment;
    private readonly Costs? earlierCosts;

    /// <summary>A start may be out of date, but the part to be frozen must be about this plant.</summary>
    public EarlierPlan(Network network, Schedule start, int freezeUntil, Blending blending)
    {
        this.network = network;
        alignment = new StartAlignment(network, start);
        var faults = new Faults("the start schedule");
        foreach (var feed in alignment.Schedule.Feeds)
        {
            int gap = Enumerable
                .Range(1, freezeUntil)
                .FirstOrDefault(t => feed.TanksIn(t).Count == 0 && !network.IsOut(feed.Unit, t));
            if (gap > 0)
                faults.AddAt("feeds", $"{feed.Unit} has no tank for period {gap}");
        }
        foreach (var flow in alignment.Dropped.Where(flow => flow.Period <= freezeUntil))
            faults.AddAt(
                "flows",
                $"period {flow.Period} is frozen, but there is no line from {flow.From} to {flow.To}"
            );
        faults.ThrowIfAny();

        Schedule = StartFit.WithoutDust(network, alignment.Schedule);
        var asStated = Verifier.CheckValid(network.Instance, alignment.Schedule, blending);
        var truly = new Mixing(new Movements(network, Schedule)).TrueSchedule();
        // What happened is the volumes. If their stated qualities do not hold, the true ones may.
        if (
            blending == Blending.Exact
            || (
                asStated.Violations.Count > 0
                && Verifier.CheckValid(network.Instance, truly, blending).Violations.Count == 0
            )
        )
            Schedule = truly;
        Verified = Verifier.CheckValid(network.Instance, Schedule, blending);
        if (!IsValid && asStated.Violations.Count == 0)
        {
            Schedule = alignment.Schedule;
            Verified = asStated;
        }
        earlierCosts = alignment.IsMovedInTime
            ? IsValid
                ? Verified.Costs
                : null
            : start.StatedCosts;
        Fitted =
            IsValid || freezeUntil > 0
                ? StartFit.Fit(network, StartFit.WithoutDust(network, Schedule), IsValid, freezeUntil, blending)
                : network.Instance;
    }

    public Schedule Schedule { get; }
    public Verification Verified { get; }
    public bool IsValid => Verified.Violations.Count == 0;

    /// <summary>The instance with its figures moved by the hair by which the schedule misses them.</summary>
    public Instance Fitted { get; }

    public Stability? StabilityAt(double price) => Stability.Of(network, Schedule, price);

    /// <summary>Whether a new schedule moves the same volumes up to a period.</summary>
    public bool IsKeptBy(Schedule after, int until)
    {
        Movements was = new(network, Schedule),
            now = new(network, after);
        return Enumerable
            .Range(0, network.Lines.Count)
            .All(line => !Enumerable.Range(1, until).Any(t => Differ(was, now, line, t)));
    }

    /// <summary>How a new schedule differs, in words.</summary>
    public List<string> ChangesTo(Schedule after, Costs costs)
    {
        List<string> changes = [.. alignment.Notes.Distinct()];
        string Span(Berthing stay) => PlantCalendar.Span(network.Instance.Calendar, stay.First, stay.Last);
        foreach (var stay in after.Berthings)
        {
            var old = Schedule.Berthings.FirstOrDefault(other => other.Vessel == stay.Vessel);
            if (old != stay)
                changes.Add(
                    $"{stay.Vessel} is at the berth in {Span(stay)}"
                        + (old is null ? ", and is new" : $" instead of {Span(old)}")
                );
        }
        var periods = Enumerable.Range(1, network.Periods);
        foreach (var (feed, old) in after.Feeds.Zip(Schedule.Feeds))
        {
            static string Tanks(Feed feed, int t) =>
                string.Join(" and ", feed.TanksIn(t).Order(StringComparer.Ordinal));
            foreach (
                var swap in periods
                    .GroupBy(t => (Now: Tanks(feed, t), Was: Tanks(old, t)))
                    .Where(swap => swap.Key.Was.Length > 0 && swap.Key.Now != swap.Key.Was)
            )
                changes.Add(
                    $"{feed.Unit} is fed by {(swap.Key.Now.Length > 0 ? swap.Key.Now : "nothing")} instead of {swap.Key.Was} in {InWords(swap)}"
                );
        }
        Movements was = new(network, Schedule),
            now = new(network, after);
        foreach (var (index, line) in network.Lines.Index())
        {
            var changed = periods.Where(t => Differ(was, now, index, t)).ToList();
            if (changed.Count > 0)
                changes.Add($"the flow from {line.From} to {line.To} differs in {InWords(changed)}");
        }
        if (earlierCosts is not null)
            changes.Add(CostChange(earlierCosts, costs));
        return changes;
    }

    private static string CostChange(Costs before, Costs after)
    {
        static string Step(double from, double to) =>
            (to - from).ToString("+0.###;-0.###;0", CultureInfo.InvariantCulture);
        var kinds = before
            .Parts(all: true)
            .Zip(after.Parts(all: true))
            .Where((pair, index) => index < 4 || pair.First.Value != 0 || pair.Second.Value != 0);
        return Invariant(
                $"the cost goes from {before.Total:0.###} to {after.Total:0.###} ({Step(before.Total, after.Total)}): "
            )
            + string.Join(", ", kinds.Select(pair => $"{pair.First.Name} {Step(pair.First.Value, pair.Second.Value)}"));
    }

    private bool Differ(Movements was, Movements now, int line, int period) =>
        Math.Abs(was.Volume(line, period) - now.Volume(line, period)) > Unchanged * network.Sizes.Typical;

    private string InWords(IEnumerable<int> periods)
    {
        var runs = periods
            .Index()
            .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
            .Select(run => (First: run.First(), Last: run.Last()))
            .ToList();
        if (runs is [var only])
            return PlantCalendar.Span(network.Instance.Calendar, only.First, only.Last);
        string from = network.Instance.Calendar is { } calendar
            ? $" (from {PlantCalendar.Show(calendar.BeginOf(runs[0].First))} on)"
            : "";
        return "periods "
            + string.Join(", ", runs.Select(run => run.First == run.Last ? $"{run.First}" : $"{run.First}-{run.Last}"))
            + from;
    }
}
