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

    /// <summary>What it took to line it up.</summary>
    public IEnumerable<string> Notes => alignment.Notes.Distinct();

    /// <summary>
    /// It has the flows whose lines are gone too, and the costs that its file states if those are for these periods.
    /// </summary>
    public ComparedPlan Compared =>
        new(Schedule with { Flows = [.. Schedule.Flows, .. alignment.Dropped] }, earlierCosts);
    public bool IsValid => Verified.Violations.Count == 0;

    /// <summary>The instance with its figures moved by the hair by which the schedule misses them.</summary>
    public Instance Fitted { get; }

    public Stability? StabilityAt(double price) => Stability.Of(network, Schedule, price);

    /// <summary>Whether a new schedule moves the same volumes up to a period.</summary>
    public bool IsKeptBy(Schedule after, int until)
    {
        Movements was = new(network, Schedule),
            now = new(network, after);
        bool IsKept(int line, int t) =>
            Math.Abs(was.Volume(line, t) - now.Volume(line, t)) <= Unchanged * network.Sizes.Typical;
        return Enumerable
            .Range(0, network.Lines.Count)
            .All(line => Enumerable.Range(1, until).All(t => IsKept(line, t)));
    }

    /// <summary>How a new schedule differs, in words.</summary>
    public List<string> ChangesTo(Schedule after, Costs costs) =>
        [.. Notes, .. new PlanDiff(network, Compared, new(after, costs)).InWords()];
}
