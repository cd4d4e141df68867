using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Simulated annealing on outlines (Kirkpatrick, Gelatt and Vecchi, 1983). Breaches are priced, not forbidden.
/// The price rises while the outline breaks a rule and falls while it does not, so the search runs along the edge
/// of what is valid.
/// </summary>
internal sealed class Annealer
{
    /// <summary>One change is taken to lower the supply's cost by at most this many typical costs.</summary>
    private const double Slack = 0.7;

    /// <summary>Temperatures, in typical costs of a decision.</summary>
    private const double Hot = 0.6,
        Cold = 0.008;

    /// <summary>The limits on the price of a period's feed of breach, in the same unit, and its step.</summary>
    private const double LeastPenalty = 1,
        MostPenalty = 40,
        PenaltyStep = 1.05;

    /// <summary>
    /// A breach below this share of a period's feed would cost less than the temperature, and linger. Its price
    /// climbs further, and then starts again.
    /// </summary>
    private const double Hair = 0.2,
        HairPenalty = 1e6,
        HairStep = 1.3;

    /// <summary>The temperature and the price move after so many tries.</summary>
    private const int Batch = 100;

    private readonly FlatPlant plant;
    private readonly Random random;
    private readonly Simulation simulation;
    private readonly SupplyMoves supplyMoves;
    private readonly RunMoves runMoves;

    private Outline current;
    private Score feeds,
        supply;

    public Annealer(FlatPlant plant, int seed)
    {
        this.plant = plant;
        random = new Random(seed);
        simulation = new(plant);
        supplyMoves = new(plant, random);
        runMoves = new(plant, supplyMoves, random);
        TypicalCost = TypicalCostOf(plant);
        current = FirstOutline.Of(plant, supplyMoves, random);
    }

    /// <summary>The number of things to decide, to which the number of tries should be in proportion.</summary>
    public int Size => current.Lanes.Sum(runs => runs.Length) + current.Landings.Length;

    /// <summary>Whether the simulation can state the plant at all.</summary>
    public static bool Suits(Network network) =>
        network.Tanks.Count <= FlatPlant.MostTanks
        && network.Instance.Units.All(unit => network.LinesInto(unit.Name).Count > 0)
        && network.Instance.Units.Any(unit =>
            Enumerable.Range(1, network.Periods).Any(t => !network.IsOut(unit.Name, t))
        );

    /// <summary>What one decision costs, roughly.</summary>
    public double TypicalCost { get; }

    /// <summary>All tries so far.</summary>
    public long Tries { get; private set; }

    public Schedule ScheduleOf(Outline outline) => simulation.ScheduleOf(outline);

    /// <summary>One cooling. Returns its cheapest valid outline, or else the one that breaks least.</summary>
    /// <param name="start">Where to begin; null for a new greedy outline.</param>
    /// <param name="tries">How many changes to try.</param>
    /// <param name="heat">The share of the highest temperature at which to begin.</param>
    /// <param name="untilValid">Whether to return the first valid outline.</param>
    /// <param name="shouldStop">Polled now and then.</param>
    public (Outline Outline, Score Score) Cool(
        Outline? start,
        long tries,
        double heat,
        bool untilValid,
        Func<bool> shouldStop
    )
    {
        current = start ?? FirstOutline.Of(plant, supplyMoves, random);
        feeds = simulation.Feeds(current);
        supply = simulation.Supply(current);
        (Outline Outline, Score Score) best = (current, Total);
        double penalty = untilValid ? MostPenalty : Math.Sqrt(LeastPenalty * MostPenalty);
        for (long done = 0; done < tries && !(untilValid && best.Score.Breach == 0) && !shouldStop(); done += Batch)
        {
            double progress = (double)done / tries,
                temperature = TypicalCost * heat * Hot * Math.Pow(Cold / (heat * Hot), progress);
            for (int i = 0; i < Batch; i++)
            {
                if (Try(temperature, penalty * TypicalCost / plant.PeriodFeed) && Total.IsBetterThan(best.Score))
                    best = (current, Total);
            }
            Tries += Batch;
            penalty =
                Total.Breach == 0 ? Math.Clamp(penalty / PenaltyStep, LeastPenalty, MostPenalty)
                : Total.Breach < Hair * plant.PeriodFeed && penalty >= MostPenalty && penalty < HairPenalty
                    ? penalty * HairStep
                : Math.Min(penalty * PenaltyStep, MostPenalty);
        }
        return best;
    }

    private Score Total => new(feeds.Cost + supply.Cost, feeds.Breach + supply.Breach);

    /// <summary>
    /// The largest of: a changeover, a vessel's period, and what a period's feed can earn or cost in stock.
    /// </summary>
    private static double TypicalCostOf(FlatPlant plant)
    {
        var instance = plant.Network.Instance;
        static double Median(IEnumerable<double> values)
        {
            var sorted = values.Order().ToList();
            return sorted.Count == 0 ? 0 : sorted[(sorted.Count - 1) / 2];
        }
        var (least, most) = plant.Network.Assays.RangeOf(plant.Network.Assays.Margin);
        double[] costs =
        [
            Median(
                instance.Units.Select(unit =>
                    unit.Changeovers.Count > 0
                        ? Median(unit.Changeovers.Select(pair => pair.Cost))
                        : unit.ChangeoverCost
                )
            ),
            Median(instance.Vessels.Select(vessel => Math.Min(vessel.UnloadingCost, vessel.WaitingCost))),
            (most - least) * plant.PeriodFeed / 2,
            Median(plant.Tanks.Select(tank => tank.Tank.InventoryCost)) * plant.PeriodFeed,
        ];
        return costs.Max() > 0 ? costs.Max() : 1;
    }

    private bool Try(double temperature, double price)
    {
        // Half of the changes aim at a breach, which a long horizon would otherwise hide among its runs.
        int period =
            random.Next(2) == 0 ? 0
            : feeds.Trouble > 0 ? feeds.Trouble
            : supply.Trouble;
        if ((random.Next(5) < 3 ? runMoves.Vary(current, period) : supplyMoves.Vary(current, period)) is not { } next)
            return false;
        double allowed = Total.At(price) - temperature * Math.Log(1 - random.NextDouble());
        var nextFeeds = simulation.Feeds(next);
        // Most changes fail on their runs alone, unless the supply gained more than it plausibly can.
        if (
            nextFeeds.At(price)
                + supply.Cost
                + price * Math.Max(0, supply.Breach - 2 * plant.PeriodFeed)
                - TypicalCost * Slack
            > allowed
        )
            return false;
        var nextSupply = simulation.Supply(next);
        if (nextFeeds.At(price) + nextSupply.At(price) > allowed)
            return false;
        current = next;
        feeds = nextFeeds;
        supply = nextSupply;
        return true;
    }
}
