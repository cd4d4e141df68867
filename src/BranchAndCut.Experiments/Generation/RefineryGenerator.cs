using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Experiments.Generation;

/// <summary>
/// Draws a format 2 refinery of one tier, with parcels, settling, margins and dates. It plays a schedule first:
/// the tanks take turns on the units, and each is refilled for its next run. Cargoes and specs are then read off
/// that schedule, which makes the plant feasible by construction.
/// </summary>
internal sealed class RefineryGenerator
{
    private const int Heel = 60,
        BerthRate = 450,
        Settling = 1,
        CrudeCount = 5;

    /// <summary>
    /// What the played schedule leaves in each tank above its heel. Without it, every schedule would have to drain
    /// every tank.
    /// </summary>
    private const int Reserve = 40;

    private readonly GeneratorOptions options;
    private readonly Sampler draw;
    private readonly string[] components;
    private readonly List<CrudeGrade> crudes = [];
    private readonly List<Flow> flows = [];

    /// <summary>What is unloaded in each period that has the berth.</summary>
    private readonly SortedDictionary<int, (int Tank, Parcel Parcel)> fills = [];

    private readonly double[] opening,
        peaks;

    private RefineryGenerator(GeneratorOptions options)
    {
        options.Check();
        if (options.StorageTanks is not null)
            throw new InvalidInputException(
                "generate: --storage-tanks: a format 2 plant is drawn with one tier of tanks"
            );
        this.options = options;
        draw = new Sampler(options.Seed);
        components = GeneratorOptions.ComponentNames(options.Components ?? 1);
        opening = [.. Enumerable.Repeat((double)Heel + Reserve, options.ChargingTanks)];
        peaks = [.. opening];
    }

    public static (Instance Instance, Schedule Schedule) Generate(GeneratorOptions options) =>
        new RefineryGenerator(options).Build();

    private static string TankName(int tank) => $"T{tank + 1}";

    private (Instance, Schedule) Build()
    {
        for (int c = 0; c < CrudeCount; c++)
        {
            var quality = components
                .Index()
                .ToDictionary(
                    entry => entry.Item,
                    entry => (20 + 50 * (entry.Index % 2 == 0 ? c : CrudeCount - 1 - c) + draw.Between(0, 30)) / 100.0
                );
            crudes.Add(
                new CrudeGrade($"Crude{c + 1}")
                {
                    Quality = quality,
                    Margin = (115 + 20 * c + draw.Between(0, 10)) / 100.0,
                }
            );
        }
        int[] rates = [.. Enumerable.Range(0, options.Units).Select(_ => draw.Between(28, 38))];
        var feeds = PlayRuns(rates);
        var (vessels, berthings) = Vessels();
        var tanks = opening
            .Select(
                (stock, tank) =>
                    new Tank
                    {
                        Name = TankName(tank),
                        Min = Heel,
                        Max = options.Tight ? peaks[tank] : Math.Max(peaks[tank], draw.Between(550, 950, 50)),
                        Initial = stock,
                        Settling = Settling,
                        MaxUnits = 2,
                        DemandRange = VolumeRange.Any,
                        Contents = new Dictionary<string, double>
                        {
                            [crudes[draw.Between(0, CrudeCount - 1)].Name] = stock,
                        },
                    }
            )
            .ToList();
        var units = rates
            .Select(
                (rate, index) =>
                    new Unit
                    {
                        Name = feeds[index].Unit,
                        ChangeoverCost = 10,
                        MinRate = Math.Floor(0.8 * rate),
                        MaxRate = Math.Ceiling(1.1 * rate),
                        MaxTanks = 2,
                        MaxRateChange = 3,
                        Demand = new(rate * options.Periods, rate * options.Periods),
                    }
            )
            .ToList();
        var instance = new Instance
        {
            Format = 2,
            Name = Invariant($"r{options.ChargingTanks}-{options.Periods:00}-{options.Seed}"),
            Description =
                $"Random: a refinery whose {options.ChargingTanks} tanks take parcels, settle, and feed {options.Units} units.",
            Periods = options.Periods,
            Start = new DateTime(2027, 3, 1, 6, 0, 0),
            PeriodHours = 8,
            Components = components,
            Crudes = crudes,
            Vessels = vessels,
            ChargingTanks = tanks,
            Units = units,
            Lines =
            [
                .. vessels.SelectMany(vessel =>
                    tanks.Select(tank => new Line(
                        vessel.Name,
                        tank.Name,
                        0,
                        Math.Max(BerthRate, vessel.Parcels.Max(parcel => parcel.Volume))
                    ))
                ),
                .. tanks.SelectMany(tank =>
                    units.Select(unit => new Line(tank.Name, unit.Name, 8, unit.MaxRate!.Value))
                ),
            ],
        };

        var mixing = new Mixing(
            new Movements(
                new Network(instance),
                new Schedule(berthings, feeds, [.. flows.OrderBy(flow => flow.Period)])
            )
        );
        Spec SpecOf(Unit unit, int component) =>
            new(
                double.NegativeInfinity,
                Math.Ceiling(100 * Enumerable.Range(1, options.Periods).Max(t => mixing.Into(unit.Name, t)![component]))
                    / 100
            );
        instance = instance with
        {
            Units =
            [
                .. units.Select(unit =>
                    unit with
                    {
                        Spec = components.Index().ToDictionary(entry => entry.Item, entry => SpecOf(unit, entry.Index)),
                    }
                ),
            ],
        };
        InstanceValidator.ThrowIfInvalid(instance);
        return (instance, mixing.TrueSchedule());
    }

    /// <summary>
    /// A unit changes over once its run is long enough and the tank that has idled longest can have been refilled.
    /// </summary>
    private List<Feed> PlayRuns(int[] rates)
    {
        var idle = new Queue<(int Tank, int Since)>(
            Enumerable.Range(options.Units, options.ChargingTanks - options.Units).Select(tank => (tank, 0))
        );
        var runs = rates.Select((_, unit) => (Tank: unit, Until: draw.Between(4, 10), Berth: 0)).ToArray();
        var tanks = rates.Select(_ => new List<string>()).ToArray();
        var stock = new double[options.ChargingTanks];

        for (int t = 1; t <= options.Periods; t++)
        {
            for (int unit = 0; unit < rates.Length; unit++)
            {
                var (next, since) = idle.Peek();
                int berth =
                    since == 0
                        ? 0
                        : Enumerable
                            .Range(since, Math.Max(0, t - Settling - since))
                            .FirstOrDefault(period => !fills.ContainsKey(period), -1);
                if (t > runs[unit].Until && berth >= 0)
                {
                    idle.Dequeue();
                    idle.Enqueue((runs[unit].Tank, t));
                    runs[unit] = (next, t + draw.Between(5, 10), berth);
                    stock[next] = 0;
                    if (berth > 0)
                        fills[berth] = (next, new Parcel(crudes[draw.Between(0, CrudeCount - 1)].Name, 0));
                }
                var (tank, _, filled) = runs[unit];
                if (filled == 0)
                    opening[tank] += rates[unit];
                else
                    fills[filled] = (
                        tank,
                        fills[filled].Parcel with
                        {
                            Volume = fills[filled].Parcel.Volume + rates[unit],
                        }
                    );
                stock[tank] += rates[unit];
                peaks[tank] = Math.Max(peaks[tank], Heel + Reserve + stock[tank]);
                tanks[unit].Add(TankName(tank));
                flows.Add(new(TankName(tank), $"CDU{unit + 1}", t, rates[unit], new Dictionary<string, double>()));
            }
        }
        return [.. tanks.Select((names, unit) => new Feed($"CDU{unit + 1}", names))];
    }

    /// <summary>Fills in periods close together come from one vessel.</summary>
    private (List<Vessel>, List<Berthing>) Vessels()
    {
        var (vessels, berthings) = (new List<Vessel>(), new List<Berthing>());
        var left = fills.Keys.ToList();
        while (left.Count > 0)
        {
            var periods = left.TakeWhile(period => period <= left[0] + 3).Take(3).ToList();
            left.RemoveRange(0, periods.Count);
            string name = $"V{vessels.Count + 1}";
            List<Parcel> parcels = [.. periods.Select(period => fills[period].Parcel)];
            vessels.Add(
                new Vessel
                {
                    Name = name,
                    Arrival = periods[0],
                    Parcels = parcels,
                    Volume = parcels.Sum(parcel => parcel.Volume),
                    MaxTanks = 2,
                    FreeUntil = periods[^1],
                    DemurrageCost = 25,
                }
            );
            berthings.Add(new(name, periods[0], periods[^1]));
            flows.AddRange(
                periods.Select(
                    (period, index) =>
                        new Flow(
                            name,
                            TankName(fills[period].Tank),
                            period,
                            parcels[index].Volume,
                            new Dictionary<string, double>()
                        )
                        {
                            Parcel = index + 1,
                        }
                )
            );
        }
        return (vessels, berthings);
    }
}
