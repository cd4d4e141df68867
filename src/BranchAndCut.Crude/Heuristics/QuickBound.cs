using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Heuristics;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// A bound before the model's first LP: the sum of the least that each kind of cost can be. Below, every tank's
/// inventory cost is split into
/// a common c and a rest. Both 0 and the lowest cost are tried for c.
/// </summary>
internal sealed class QuickBound(CrudeModel crude, Solver solver) : IOpeningHeuristic
{
    /// <summary>The bound is lowered by this share of its parts, which covers the verifier's tolerances.</summary>
    private const double Safety = 1e-6;

    /// <summary>A quotient this little above a whole number is taken for it.</summary>
    private const double Rounding = 1e-5;

    /// <summary>A smaller model's first LP is solved before this could be of use.</summary>
    private const int LeastColumns = 1500;

    private static readonly Premises Whole = new(
        [Rule.Stays, Rule.Levels, Rule.FeedRates],
        Premises.RestrictionsAndFreedoms
    );

    private static readonly Premises OneRunAChangeover = new(
        [Rule.Levels, Rule.NoSendWhileReceiving, Rule.FeedRates],
        [.. Premises.Restrictions.Where(rule => rule != Rule.Outages), Rule.FreeLayout]
    );

    public string Name => "quick-bound";

    private Instance Plant => crude.Instance;

    private double Holding { get; set; }

    public void Open(OpeningContext search)
    {
        // The paper's formulations are there to be measured, and this would hide their own bounds.
        if (crude.Plan.HasStepsAndRestarts && crude.Model.Columns.Count >= LeastColumns && Value() is { } bound)
            search.RaiseBound(bound);
    }

    /// <summary>Null if the plant has a rule that the proofs have not been cleared against.</summary>
    public double? Value()
    {
        if (
            !Holds(
                Whole,
                [
                    .. crude.Network.Tanks.Select(tank => tank.Name),
                    .. Plant.Units.Select(unit => unit.Name),
                    .. Plant.Vessels.Select(vessel => vessel.Name),
                ]
            )
        )
            return null;
        double margin = BestMargin();
        if (margin > 0 && crude.Plan.Blending == Blending.Exact)
            margin = Math.Min(margin, MarginBound.Of(crude.Network, TopRate, solver) ?? margin);
        double bound = Math.Max(
            Sum(0, margin),
            Sum(crude.Network.Tanks.Select(tank => tank.InventoryCost).DefaultIfEmpty().Min(), margin)
        );
        return double.IsFinite(bound) ? bound : null;
    }

    private double Sum(double holding, double margin)
    {
        Holding = holding;
        double[] parts =
        [
            Vessels(),
            Holding * Plant.Periods * crude.Network.Tanks.Sum(tank => tank.Initial),
            -Holding * FedEarly(),
            -margin,
            Math.Max(Runs(), Plant.Units.Sum(Changeovers)),
            crude.Network.Tanks.Sum(tank =>
                (tank.InventoryCost - Holding) * Math.Min(tank.Min, tank.Initial) * Plant.Periods
            ),
        ];
        return parts.Sum() - Safety * parts.Sum(Math.Abs);
    }

    private bool Holds(Premises premises, IEnumerable<string> names) =>
        names.All(name => premises.ObjectionTo(crude.Plan.Rules.At(name)) is null);

    /// <summary>
    /// Each vessel's stay, plus c for each period that its cargo is ashore.
    /// Proof: it docks no sooner than the queue allows. Given its last period, each period beyond its shortest stay
    /// costs waiting or unloading, and its cargo is ashore for the least time if it comes at the top rate at the end.
    /// The least over all last periods is taken.
    /// </summary>
    private double Vessels()
    {
        double sum = 0;
        int free = 1;
        foreach (var terms in crude.Vessels)
        {
            var vessel = terms.Vessel;
            int first = Plant.Berths == 1 ? Math.Max(free, vessel.Arrival) : vessel.Arrival,
                stay = terms.ShortestStay;
            double rate = terms.TopRate * crude.VolumeUnit,
                ashore = 0;
            for (int k = 0; k < stay; k++)
                ashore += Math.Clamp(vessel.Volume - k * rate, 0, rate) * (k + 0.5);
            double CostIfLast(int last) =>
                Math.Min(vessel.WaitingCost, vessel.UnloadingCost) * (last - first - stay + 1)
                + vessel.DemurrageCost * Math.Max(0, last - (vessel.FreeUntil ?? last))
                + Holding * (ashore + vessel.Volume * (Plant.Periods - last));
            free = first + stay;
            sum +=
                vessel.WaitingCost * (first - vessel.Arrival)
                + vessel.UnloadingCost * stay
                + Enumerable
                    .Range(free - 1, Math.Max(0, Plant.Periods - free + 2))
                    .Select(CostIfLast)
                    .DefaultIfEmpty()
                    .Min();
        }
        return sum;
    }

    /// <summary>
    /// The most volume-periods of stock that feeding can save.
    /// Proof: the feed up to t is at most the crude that has arrived, at most t top rates, and at most the whole feed
    /// less the least rates of the periods
    /// to come.
    /// </summary>
    private double FedEarly()
    {
        double top = Plant.Units.Sum(TopRate),
            whole = MostFeed(),
            sum = 0,
            toCome = 0;
        double[] least =
        [
            .. Plant.Units.Select(unit =>
                crude.Network.LinesInto(unit.Name).Select(crude.Network.Sizes.LeastRate).DefaultIfEmpty().Min()
            ),
        ];
        for (int t = Plant.Periods; t >= 1; t--)
        {
            sum +=
                (t == Plant.Periods ? 0.5 : 1)
                * Math.Min(
                    Math.Min(t * top, whole - toCome),
                    crude.Network.Tanks.Sum(tank => tank.Initial)
                        + Plant.Vessels.Sum(vessel => vessel.Arrival <= t ? vessel.Volume : 0)
                );
            for (int unit = 0; unit < least.Length; unit++)
                toCome += crude.Network.IsOut(Plant.Units[unit].Name, t) ? 0 : least[unit];
        }
        return sum;
    }

    private double TopRate(Unit unit) =>
        Math.Min(
            unit.MaxRate ?? double.PositiveInfinity,
            crude
                .Network.LinesInto(unit.Name)
                .Select(crude.Network.Sizes.TopRate)
                .OrderDescending()
                .Take(unit.MaxTanks)
                .Sum()
        );

    private double MostFeed() =>
        Math.Min(
            Math.Min(crude.Network.Sizes.TotalCrude, Plant.ChargingTanks.Sum(tank => tank.Delivery.Max)),
            Plant.Units.Sum(unit =>
                Math.Min(unit.Demand?.Max ?? double.PositiveInfinity, Plant.Periods * TopRate(unit))
            )
        );

    /// <summary>Proof: the feed earns no more than as much of the plant's best crudes would.</summary>
    private double BestMargin()
    {
        var lots = Plant
            .Vessels.SelectMany(vessel => vessel.Parcels)
            .Concat(
                crude.Network.Tanks.SelectMany(tank => tank.Contents, (_, pair) => new Parcel(pair.Key, pair.Value))
            );
        double left = MostFeed(),
            sum = 0;
        foreach (
            var (margin, volume) in lots.Select(lot =>
                    (Plant.Crudes.First(grade => grade.Name == lot.Crude).Margin, lot.Volume)
                )
                .OrderDescending()
        )
        {
            sum += Math.Max(0, margin) * Math.Min(left, volume);
            left -= Math.Min(left, volume);
        }
        return sum;
    }

    /// <summary>
    /// Changeovers, plus the rest of the inventory cost on the stock that runs live on.
    /// Proof: a tank's demand DM takes k runs of at most a tankful, or of its opening stock for a run from period 1.
    /// Every later run costs a changeover, and only as many tanks run in period 1 as there are units. A run of volume
    /// x holds at least x²/(2·Fmax) volume-periods above the minimum, which over k runs is least if they are equal.
    /// </summary>
    private double Runs()
    {
        if (!Holds(OneRunAChangeover, Plant.ChargingTanks.Select(tank => tank.Name)))
            return 0;
        double changeover = Plant
            .Units.SelectMany(unit => unit.Changeovers.Select(pair => pair.Cost).Append(unit.ChangeoverCost))
            .DefaultIfEmpty()
            .Min();
        var costs = crude
            .Tanks.Where(tank =>
                tank.LeastDemand > 0 && tank.MaxFeed > 0 && tank.Max > tank.Min && tank.Initial >= tank.Min
            )
            .Select(tank => (Idle: RunsOf(tank, changeover, 0), Feeding: RunsOf(tank, changeover, 1)))
            .ToList();
        return costs.Sum(cost => cost.Idle)
            - costs
                .Select(cost => Math.Max(0, cost.Idle - cost.Feeding))
                .OrderDescending()
                .Take(Plant.Units.Count)
                .Sum();
    }

    /// <summary>
    /// One unit's changeovers, if it has no outage.
    /// Proof: its tanks receive nothing while they stand on it. So its first set of at most m tanks gives no more
    /// than the m largest opening stocks, and each later set no more than the m largest tankfuls.
    /// </summary>
    private double Changeovers(Unit unit)
    {
        var tanks = crude
            .Network.LinesInto(unit.Name)
            .ConvertAll(line => crude.Network.TankNamed(Plant.Lines[line].From)!);
        double Most(Func<Tank, double> level) =>
            tanks.Select(tank => Math.Max(0, level(tank) - tank.Min)).OrderDescending().Take(unit.MaxTanks).Sum();
        double need = Math.Max(unit.Demand?.Min ?? 0, unit.MinRate * Plant.Periods) - Most(tank => tank.Initial),
            set = Most(tank => Math.Max(tank.Max, tank.Initial));
        return set == 0 || Plant.Outages.Any(outage => outage.Name == unit.Name)
            ? 0
            : unit.Changeovers.Select(pair => pair.Cost).Append(unit.ChangeoverCost).Min()
                * Math.Clamp(Math.Ceiling(need / set - Rounding), 0, Plant.Periods);
    }

    private double RunsOf(TankTerms tank, double changeover, int openingRuns)
    {
        double stock =
            (tank.Tank.InventoryCost - Holding)
            * crude.VolumeUnit
            * tank.LeastDemand
            * tank.LeastDemand
            / (2 * tank.MaxFeed);
        int fewest = (int)
            Math.Clamp(
                Math.Ceiling(
                    (tank.LeastDemand - openingRuns * (tank.Initial - tank.Min)) / (tank.Max - tank.Min) - Rounding
                ),
                1 - openingRuns,
                Plant.Periods
            );
        return Enumerable
            .Range(fewest, Plant.Periods - fewest + 1)
            .Min(restarts => changeover * restarts + stock / (restarts + openingRuns));
    }
}
