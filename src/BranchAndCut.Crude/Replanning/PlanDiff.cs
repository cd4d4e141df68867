using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Replanning;

/// <summary>A schedule in a plant's periods and names, with its cost if that is known.</summary>
internal sealed record ComparedPlan(Schedule Schedule, Costs? Costs);

/// <summary>How a second plan differs from a first, in the periods that both reach.</summary>
internal sealed class PlanDiff
{
    private readonly Network network;
    private readonly int first,
        last;

    public PlanDiff(Network network, ComparedPlan before, ComparedPlan after)
    {
        (this.network, Before, After) = (network, before, after);
        var (was, now) = (before.Schedule.Reach, after.Schedule.Reach);
        (first, last) = (Math.Max(was.First, now.First), Math.Min(was.Last, now.Last));
        Schedule Shared(Schedule schedule) =>
            schedule with
            {
                Flows =
                [
                    .. schedule.Flows.Where(flow =>
                        first <= flow.Period && flow.Period <= last && flow.Volume > network.Sizes.Dust
                    ),
                ],
            };
        Changes = OperationChange.Between(Shared(before.Schedule), Shared(after.Schedule), name =>
            network.VesselNamed(name) is not null
        );
    }

    public ComparedPlan Before { get; }
    public ComparedPlan After { get; }
    public List<OperationChange> Changes { get; }

    private PlantCalendar? Calendar => network.Instance.Calendar;

    /// <summary>
    /// The paper's four kinds, any other that either plan has, and the total. Null where it is not known.
    /// </summary>
    public List<(string Kind, double? Before, double? After)> Costs()
    {
        var (was, now) = (Before.Costs?.Parts(all: true), After.Costs?.Parts(all: true));
        return
        [
            .. (was ?? now ?? [])
                .Select((part, index) => (part.Name, Before: was?[index].Value, After: now?[index].Value))
                .Where((kind, index) => index < 4 || kind.Before is not (0 or null) || kind.After is not (0 or null)),
            ("total", Before.Costs?.Total, After.Costs?.Total),
        ];
    }

    /// <summary>All differences, a line each.</summary>
    public IEnumerable<string> InWords() =>
        Outline().Concat(Changes.Select(change => change.InWords(Calendar))).Concat(CostChange());

    /// <summary>What is compared, and the stays and feeds that differ.</summary>
    public IEnumerable<string> Outline()
    {
        if (Before.Schedule.Reach != After.Schedule.Reach)
            yield return first > last
                ? "the plans have no period in common"
                : $"only {PlantCalendar.Span(Calendar, first, last)} can be compared";
        string Span(Berthing stay) => PlantCalendar.Span(Calendar, stay.First, stay.Last);
        foreach (var stay in After.Schedule.Berthings)
        {
            var old = Before.Schedule.Berthings.FirstOrDefault(other => other.Vessel == stay.Vessel);
            if (old != stay)
                yield return $"{stay.Vessel} is at the berth in {Span(stay)}"
                    + (old is null ? ", and is new" : $" instead of {Span(old)}");
        }
        static string Tanks(Feed feed, int t) => string.Join(" and ", feed.TanksIn(t).Order(StringComparer.Ordinal));
        foreach (var (feed, old) in After.Schedule.Feeds.Zip(Before.Schedule.Feeds))
        {
            var swaps = Enumerable
                .Range(first, Math.Max(0, last - first + 1))
                .GroupBy(t => (Now: Tanks(feed, t), Was: Tanks(old, t)))
                .Where(swap => swap.Key.Was.Length > 0 && swap.Key.Now != swap.Key.Was);
            foreach (var swap in swaps)
                yield return $"{feed.Unit} is fed by {(swap.Key.Now.Length > 0 ? swap.Key.Now : "nothing")} instead of {swap.Key.Was} in {InWords(swap)}";
        }
    }

    private IEnumerable<string> CostChange()
    {
        if (Before.Costs is not { } was || After.Costs is not { } now)
            yield break;
        static string Step(double? by) => by!.Value.ToString("+0.###;-0.###;0", CultureInfo.InvariantCulture);
        yield return Invariant(
            $"the cost goes from {was.Total:0.###} to {now.Total:0.###} ({Step(now.Total - was.Total)}): "
        ) + string.Join(", ", Costs().SkipLast(1).Select(kind => $"{kind.Kind} {Step(kind.After - kind.Before)}"));
    }

    private string InWords(IEnumerable<int> periods)
    {
        var runs = periods
            .Index()
            .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
            .Select(run => (First: run.First(), Last: run.Last()))
            .ToList();
        if (runs is [var only])
            return PlantCalendar.Span(Calendar, only.First, only.Last);
        string from = Calendar is { } calendar
            ? $" (from {PlantCalendar.Show(calendar.BeginOf(runs[0].First))} on)"
            : "";
        return "periods "
            + string.Join(", ", runs.Select(run => run.First == run.Last ? $"{run.First}" : $"{run.First}-{run.Last}"))
            + from;
    }
}
