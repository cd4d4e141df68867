using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Tidying;

/// <summary>
/// Holds the tidiest schedule so far. Only one that the verifier passes, within the budget, takes its place.
/// </summary>
internal sealed class Keeper
{
    /// <summary>Costs that differ by the first share are the same, and by the second clearly not.</summary>
    private const double Same = 1e-9,
        Clearly = 1e-4;

    private readonly Network network;
    private readonly Blending blending;
    private readonly Stability? stability;
    private readonly double budget;

    /// <param name="network">The plant as it was given.</param>
    /// <param name="blending">How it is judged.</param>
    /// <param name="stability">What changes cost.</param>
    /// <param name="schedule">The search's schedule.</param>
    /// <param name="verified">What the verifier made of that.</param>
    /// <param name="budget">How much dearer than the cheapest one met the schedule may be.</param>
    public Keeper(
        Network network,
        Blending blending,
        Stability? stability,
        Schedule schedule,
        Verification verified,
        double budget
    )
    {
        (this.network, this.blending, this.stability, this.budget) = (network, blending, stability, budget);
        (Moved, Verified) = (new(network, schedule), verified);
        (Clutter, Cost) = (Tidying.Clutter.In(Moved), CostOf(schedule, verified));
        Limit = Cost + budget + Same * Math.Abs(Cost);
    }

    public Schedule Best => Moved.Schedule;
    public Movements Moved { get; private set; }
    public Verification Verified { get; private set; }
    public List<Clutter> Clutter { get; private set; }
    public double Cost { get; private set; }
    public double Limit { get; private set; }

    public bool IsClearlyCheaper(double cost) => cost < Cost - Math.Max(budget, Clearly * Math.Abs(Cost));

    /// <param name="schedule">The schedule, with its qualities.</param>
    /// <param name="mustGain">Whether it needs less clutter, rather than no more, unless it is clearly cheaper.</param>
    public bool Offer(Schedule schedule, bool mustGain)
    {
        var verified = Verifier.CheckValid(network.Instance, schedule, blending);
        if (verified.Violations.Count > 0 || verified.OffSpec.Count > Verified.OffSpec.Count)
            return false;
        var moved = new Movements(network, schedule);
        var (clutter, cost) = (Tidying.Clutter.In(moved), CostOf(schedule, verified));
        if (cost > Limit || (Weight(clutter) + (mustGain ? 1 : 0) > Weight(Clutter) && !IsClearlyCheaper(cost)))
            return false;
        (Moved, Verified, Clutter, Cost) = (moved, verified, clutter, cost);
        Limit = Math.Min(Limit, cost + budget + Same * Math.Abs(cost));
        return true;
    }

    private static int Weight(List<Clutter> all) => all.Count + all.Count(clutter => clutter.IsSliver);

    private double CostOf(Schedule schedule, Verification verified) =>
        verified.Costs!.Total + (stability?.ChargeFor(schedule) ?? 0);
}
