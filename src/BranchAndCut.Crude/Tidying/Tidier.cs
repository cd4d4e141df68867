using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Heuristics;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Tidying;

/// <summary>
/// Has an LP do without one operation after another, the smallest first, and then spends what is left of the budget on
/// <see cref="Manners"/>. The tanks on the units and the vessels' stays remain.
/// </summary>
internal sealed class Tidier
{
    /// <summary>The most work for shutting operations, in pivots times rows.</summary>
    private const long MostWork = 30_000_000;

    /// <summary>The linearisations within which a try must come out on spec.</summary>
    private const int StepsToShut = 6;

    /// <summary>The whole budget must buy at least this share of a unit's rate in steadiness.</summary>
    private const double WorthTheBudget = 0.25;

    /// <summary>At this price, in the LP's unit of cost, manners only break ties.</summary>
    private const double LeastPrice = 1e-4;

    private readonly VolumeModel volumes;
    private readonly Switchboard board;
    private readonly VolumeLp lp;
    private readonly Keeper keeper;
    private readonly Manners manners;
    private readonly Func<bool> shouldStop;

    /// <summary>The linearisation at the best schedule, if that is the one which the LP holds.</summary>
    private Model? current;

    private Tidier(VolumeModel volumes, ReducedModel reduced, VolumeLp lp, Keeper keeper, Func<bool> shouldStop)
    {
        (this.volumes, this.lp, this.keeper, this.shouldStop) = (volumes, lp, keeper, shouldStop);
        board = new(volumes.Crude, reduced, lp);
        manners = new(volumes.Crude, reduced, keeper.Moved, board.Flows);
    }

    /// <summary>Once it is late, only the last step is left.</summary>
    public static void Run(
        VolumeModel volumes,
        Keeper keeper,
        Func<ILpEngine> createLp,
        Func<bool> shouldStop,
        Func<bool> isLate
    )
    {
        if (volumes.Within(keeper.Moved) is not { } reduced)
            return;
        using var lp = new VolumeLp(volumes, reduced, createLp(), shouldStop);
        var tidier = new Tidier(volumes, reduced, lp, keeper, shouldStop);
        tidier.PriceManners(0);
        tidier.Settle(isLate);
        tidier.ShutOperations(isLate);
        tidier.Steady();
    }

    /// <summary>
    /// Where a search was cut short, its volumes may not be tuned. Each try would then chase the same gain.
    /// </summary>
    private void Settle(Func<bool> isLate)
    {
        if (lp.Tangent.IsExact)
            return;
        board.SetLike(keeper.Moved, leeway: 1);
        foreach (
            var mixing in lp.Steps(new Mixing(keeper.Moved))
                .TakeWhile(_ => !isLate() && keeper.IsClearlyCheaper(Cost()))
        )
        {
            if (SuccessiveLp.IsOnSpec(mixing))
                keeper.Offer(mixing.TrueSchedule(), mustGain: true);
        }
    }

    private void ShutOperations(Func<bool> isLate)
    {
        var tried = new HashSet<string>();
        while (lp.Work < MostWork && !isLate() && Smallest(tried) is { } next)
        {
            tried.Add(next.Place);
            board.SetLike(keeper.Moved, leeway: 1, next);
            if ((!IsSoleFeed(next) && Try()) || !next.IsSliver)
                continue;
            board.SetLike(keeper.Moved, leeway: 1);
            board.AllowNoSliver(keeper.Moved, next, raises: true);
            Try();
        }
    }

    private Clutter? Smallest(HashSet<string> tried)
    {
        Clutter? smallest = null;
        foreach (var clutter in keeper.Clutter)
        {
            if (
                !(clutter.Volume / clutter.Worthwhile >= smallest?.Volume / smallest?.Worthwhile)
                && !tried.Contains(clutter.Place)
                && manners.MayShut(clutter)
            )
                smallest = clutter;
        }
        return smallest;
    }

    private bool IsSoleFeed(Clutter clutter) =>
        volumes.Plant.UnitNamed(volumes.Plant.Lines[clutter.Line].To) is { } unit
        && clutter.Ever(t => keeper.Moved.Inflow(unit.Name, t) == keeper.Moved.Volume(clutter.Line, t));

    /// <summary>Most tries fail on the LP as it stands, within a few pivots.</summary>
    private bool Try()
    {
        if (lp.IsEmpty)
            return false;
        if (current != lp.Model)
            lp.LineariseAt(new Mixing(keeper.Moved));
        current = lp.Model;
        if (!lp.Solve())
            return false;
        var first = lp.Mixed();
        return OfferFirstOnSpec(lp.Steps(first).Take(StepsToShut).Prepend(first), mustGain: true);
    }

    /// <summary>If manners would cost more than the budget, their price falls.</summary>
    private void Steady()
    {
        foreach (double share in (double[])[1, 0.2, 0])
        {
            double price = PriceManners(share * (keeper.Limit - keeper.Cost) / (WorthTheBudget * manners.UsualFeed));
            if (shouldStop())
                return;
            board.SetLike(keeper.Moved, leeway: 0);
            keeper.Clutter.ForEach(clutter => board.AllowNoSliver(keeper.Moved, clutter, raises: false));
            if (
                OfferFirstOnSpec(lp.Steps(new Mixing(keeper.Moved)), mustGain: false)
                || price == LeastPrice * lp.Tangent.CostUnit
            )
                return;
        }
    }

    private double PriceManners(double price)
    {
        price = Math.Max(price, LeastPrice * lp.Tangent.CostUnit);
        lp.Tangent.RoomPrice = Manners.Room * price;
        lp.Extend = model => manners.AddTo(model, price);
        return price;
    }

    /// <summary>What the last solution costs, without the manners.</summary>
    private double Cost()
    {
        double cost = lp.Model.CostOffset;
        for (int column = 0; column < lp.Values.Length; column++)
            cost += lp.Model.Columns[column].Name is Manners.Column or MixingTangent.Room
                ? 0
                : lp.Model.Costs[column] * lp.Values[column];
        return cost;
    }

    private bool OfferFirstOnSpec(IEnumerable<Mixing> steps, bool mustGain)
    {
        var mixing = steps
            .TakeWhile(_ => Cost() <= keeper.Limit + LeastPrice * lp.Tangent.CostUnit)
            .FirstOrDefault(step => volumes.HasQualities || SuccessiveLp.IsOnSpec(step));
        bool isTaken =
            mixing is not null
            && keeper.Offer(
                volumes.HasQualities ? ScheduleReader.Read(volumes.Crude, lp.Point) : mixing.TrueSchedule(),
                mustGain
            );
        current = isTaken && !lp.Tangent.IsExact ? null : current;
        return isTaken;
    }
}
