using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Experiments.Generation;

/// <summary>
/// Draws a format 2 plant of one to four tiers. A greedy operator plays its layout forward, and every kind of limit is
/// then drawn round what that schedule did, which makes the plant feasible by construction.
/// </summary>
internal sealed class TieredGenerator(TierLayout layout, Sampler draw, Mixing played, bool isTight)
{
    /// <summary>Each play that runs dry is followed by one at this share of its rates.</summary>
    private const double Easing = 0.97;

    private readonly Movements moved = played.Moved;
    private readonly Network network = played.Moved.Network;
    private readonly int[] periods = [.. Enumerable.Range(1, played.Moved.Network.Periods)];

    public static (Instance Instance, Schedule Schedule) Generate(GeneratorOptions options)
    {
        options.Check();
        var draw = new Sampler(options.Seed);
        var layout = new TierLayout(options, draw);
        double[] rates = [.. layout.Plant.Units.Select(_ => (double)draw.Between(25, 45))];
        for (; rates.Min() > 1; rates = Array.ConvertAll(rates, rate => Easing * rate))
        {
            if (GreedyOperator.Play(layout, draw, rates) is not var (plant, schedule))
                continue;
            var played = new Mixing(new Movements(new Network(plant), schedule));
            var instance = new TieredGenerator(layout, draw, played, options.Tight).Limited();
            if (options.Practice)
                instance = new PracticeRules(draw, played, options.Tight).AddTo(instance);
            InstanceValidator.ThrowIfInvalid(instance);
            return (instance, played.TrueSchedule());
        }
        throw new InvalidInputException(
            $"generate: --charging-tanks: {options.ChargingTanks} tanks of this layout cannot keep {options.Units} units running; give more"
        );
    }

    private Instance Limited()
    {
        var plant = network.Instance;
        bool hasTankSpecs = draw.Chance(50),
            hasTankDemands = draw.Chance(20),
            hasLeastRates = draw.Chance(60),
            paysForBerths = draw.Chance(30);
        int changeovers = plant.Units.Sum(unit => periods.Count(t => moved.ChangesOver(unit, t)));
        var pipelines = plant.Pipelines.Select(pipeline =>
            pipeline with
            {
                MinRate = draw.Chance(30) ? Below(periods.Select(t => moved.Total(LinesOf(pipeline), t)), 90) : 0,
            }
        );
        return plant with
        {
            Vessels = [.. plant.Vessels.Select(vessel => Limited(vessel, paysForBerths))],
            StorageTanks =
            [
                .. plant.StorageTanks.Select(tank => tank with { Spec = draw.Chance(10) ? SpecOf(tank) : tank.Spec }),
            ],
            ChargingTanks =
            [
                .. plant.ChargingTanks.Select(tank =>
                    tank with
                    {
                        Spec = hasTankSpecs ? SpecOf(tank) : tank.Spec,
                        DemandRange = hasTankDemands
                            ? Round(network.LinesOutOf(tank.Name).FindAll(network.IsFeed))
                            : tank.DemandRange,
                    }
                ),
            ],
            Units = [.. plant.Units.Select(unit => Limited(unit, hasDemand: !hasTankDemands || draw.Chance(30)))],
            Lines = [.. plant.Lines.Select((line, index) => Limited(line, index, hasLeastRates))],
            Pipelines = [.. pipelines],
            MaxChangeovers = draw.Chance(25) ? changeovers + Spare(1) : null,
            Outages = [.. plant.Outages, .. Enumerable.Range(0, draw.Between(0, 2)).SelectMany(_ => Outage())],
            StockTargets = draw.Chance(40) ? [Target()] : [],
            Orders = draw.Chance(30) && moved.Schedule.Flows.Count > 0 ? [Order()] : [],
        };
    }

    /// <summary>Some room beyond what the schedule needs, unless the plant is to be tight.</summary>
    private int Spare(int most) => isTight ? 0 : draw.Between(0, most);

    /// <summary>A whole number no larger than a percentage of the least volume that is not 0.</summary>
    private static double Below(IEnumerable<double> volumes, int percent) =>
        Math.Floor(volumes.Where(volume => volume > 0).DefaultIfEmpty().Min() * percent / 100);

    private List<int> LinesOf(Pipeline pipeline) =>
        [.. Enumerable.Range(0, network.Lines.Count).Where(line => network.Lines[line].Pipeline == pipeline.Name)];

    /// <summary>Exactly what some lines carried, or a range round it.</summary>
    private VolumeRange Round(List<int> lines)
    {
        double total = Math.Round(periods.Sum(t => moved.Total(lines, t)), 8);
        return draw.Chance(70)
            ? new(total, total)
            : new(Math.Floor(total * (100 - Spare(5)) / 100), Math.Ceiling(total * (100 + Spare(5)) / 100));
    }

    private Vessel Limited(Vessel vessel, bool paysForBerths) =>
        vessel with
        {
            MaxTanks = draw.Between(1, 3) is var most && most < 3 ? most : null,
            Deadline = draw.Chance(25) ? moved.StayOf(vessel)!.Last + Spare(2) : null,
            FreeUntil = vessel.Arrival + 3,
            DemurrageCost = paysForBerths ? 0 : 25,
            UnloadingCost = paysForBerths ? 8 : 0,
            WaitingCost = paysForBerths ? draw.Between(5, 10, 5) : 0,
        };

    private Line Limited(Line line, int index, bool hasLeastRates)
    {
        double least =
            network.IsFeed(index) ? 8
            : hasLeastRates && network.TankNamed(line.From) is not null ? Math.Floor(line.MaxRate / 10)
            : 0;
        var carried = periods.Select(t => moved.Volume(index, t)).Where(volume => volume > 0);
        return line with { MinRate = Math.Floor(carried.Append(least).Min()) };
    }

    private Unit Limited(Unit unit, bool hasDemand)
    {
        double[] rates = [.. periods.Select(t => moved.Inflow(unit.Name, t))];
        int[] changes = [.. periods.Where(t => moved.ChangesOver(unit, t))];
        double steepest = rates
            .Zip(rates.Skip(1), (was, now) => was > 0 && now > 0 ? Math.Abs(now - was) : 0)
            .DefaultIfEmpty()
            .Max();
        string[] feeders = [.. network.LinesInto(unit.Name).Select(line => network.Lines[line].From)];
        var pairs =
            from one in feeders
            from other in feeders
            where one != other
            select new Changeover(one, other, draw.Between(5, 20, 5));
        return unit with
        {
            MinRate = Below(rates, isTight ? 100 : draw.Between(80, 95)),
            MaxRate = Math.Ceiling(rates.Max() * (isTight ? 100 : draw.Between(103, 115)) / 100),
            Demand = hasDemand ? Round(network.LinesInto(unit.Name)) : null,
            MaxRateChange = draw.Chance(60) ? Math.Ceiling(steepest) + Spare(1) : null,
            MinRun = changes.Zip(changes.Skip(1), (was, now) => now - was).Append(draw.Between(1, 4)).Min(),
            InitialTanks = draw.Chance(25) ? moved.TanksOn(unit, 1) : [],
            Changeovers = unit.MaxTanks == 1 && draw.Chance(15) ? [.. pairs] : [],
            Spec = SpecOf(unit.Name, periods.Select(t => played.Into(unit.Name, t)).OfType<double[]>().ToList()),
        };
    }

    private Dictionary<string, Spec> SpecOf(Tank tank) =>
        SpecOf(tank.Name, [played.In(tank.Name, 0), .. periods.Select(t => played.In(tank.Name, t))]);

    /// <summary>The exact shares of a recipe that was kept throughout, or else limits round the blends.</summary>
    private Dictionary<string, Spec> SpecOf(string name, List<double[]> blends)
    {
        IEnumerable<double> Values(string key) => blends.Select(blend => blend[network.Assays.Keys.IndexOf(key)]);
        if (blends.Count == 0)
            return [];
        if (layout.Grades.TryGetValue(name, out var recipe))
            return recipe.All(pair => Values(pair.Key).All(share => Math.Abs(share - pair.Value) < 1e-9))
                ? recipe.ToDictionary(pair => pair.Key, pair => new Spec(pair.Value, pair.Value))
                : [];
        var keys = network.Instance.Components.Where(_ => draw.Chance(85)).ToList();
        if (draw.Chance(15))
            keys.Add(draw.Pick(network.Instance.Crudes).Name);
        return keys.ToDictionary(
            key => key,
            key => new Spec(
                draw.Chance(50)
                    ? Math.Floor(1000 * Values(key).Min() - Spare(30)) / 1000 is var least && least > 0
                        ? least
                        : double.NegativeInfinity
                    : double.NegativeInfinity,
                Math.Min(
                    network.Instance.Components.Contains(key) ? double.MaxValue : 1,
                    Math.Ceiling(1000 * Values(key).Max() + Spare(30)) / 1000
                )
            )
        );
    }

    /// <summary>Some periods in which a tank, a vessel or a pipeline had nothing to do, if it had any.</summary>
    private IEnumerable<Outage> Outage()
    {
        var plant = network.Instance;
        string name = draw.Pick([
            .. plant.Tanks.Select(tank => tank.Name),
            .. plant.Pipelines.Select(pipe => pipe.Name),
            .. plant.Vessels.Take(2).Select(vessel => vessel.Name),
        ]);
        int[] lines =
        [
            .. Enumerable
                .Range(0, network.Lines.Count)
                .Where(index =>
                    network.Lines[index] is var line && (line.From == name || line.To == name || line.Pipeline == name)
                ),
        ];
        int[] idle =
        [
            .. periods
                .Skip(draw.Between(0, periods.Length - 1))
                .SkipWhile(t => moved.Total(lines, t) > 0)
                .TakeWhile(t => moved.Total(lines, t) == 0)
                .Take(draw.Between(2, 9)),
        ];
        return idle.Length > 0 ? [new(name, idle[0], idle[^1])] : [];
    }

    private StockTarget Target()
    {
        var counted = draw.Chance(50) ? network.Tanks : draw.Some(network.Tanks, draw.Between(1, 4));
        int first = draw.Chance(60) ? periods.Length : draw.Pick(periods);
        double least = periods.Skip(first - 1).Min(t => counted.Sum(tank => moved.Level(tank.Name, t)));
        bool isSoft = draw.Chance(30);
        return new(Math.Floor(least * (isSoft ? 120 : 100 - Spare(10)) / 100))
        {
            Tanks = counted == network.Tanks ? [] : [.. counted.Select(tank => tank.Name)],
            First = first,
            Cost = isSoft ? 0.02 : null,
        };
    }

    private Order Order()
    {
        var flow = draw.Pick(moved.Schedule.Flows);
        int first = Math.Max(1, flow.Period - draw.Between(0, 4)),
            last = Math.Min(periods.Length, flow.Period + draw.Between(0, 4)),
            line = network.LineBetween(flow.From, flow.To)!.Value;
        double total = periods[(first - 1)..last].Sum(t => moved.Volume(line, t));
        return new(flow.From, flow.To)
        {
            First = first,
            Last = last,
            Min = Math.Floor(total * (100 - Spare(20)) / 100),
            Max = draw.Chance(70) ? Math.Ceiling(total * (100 + Spare(20)) / 100) : null,
        };
    }
}
