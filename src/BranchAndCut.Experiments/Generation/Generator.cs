using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Experiments.Generation;

/// <summary>
/// Draws a plant in the style of the Lee examples together with a schedule for it. Demands, cargoes and limits are
/// then read off that schedule, which makes the instance feasible by construction.
/// </summary>
internal sealed class Generator
{
    public const int LineRate = 50;

    private readonly GeneratorOptions options;
    private readonly Sampler draw;
    private readonly string[] components;
    private readonly List<Dictionary<string, double>> crudes = [];
    private readonly List<Flow> flows = [];
    private readonly List<Line> transfers = [];
    private readonly int storageCount,
        tanks,
        units,
        periods,
        stint;
    private readonly double minRate;

    private Generator(GeneratorOptions options)
    {
        options.Check();
        this.options = options;
        draw = new Sampler(options.Seed);
        tanks = options.ChargingTanks;
        units = options.Units;
        periods = options.Periods;
        storageCount = options.StorageTanks ?? options.ChargingTanks;
        int drawnComponents = draw.Chance(25) ? 2 : 1;
        components = GeneratorOptions.ComponentNames(options.Components ?? drawnComponents);
        // The first runs live on an initial stock of at least 25.
        double meanRate = tanks * (55 + 3.2 * periods) / (units * periods);
        minRate = Math.Min(Math.Clamp(Math.Floor(0.45 * meanRate), 1, 10), Math.Floor(250.0 / units) / 10);
        stint = Math.Clamp((int)(25 / (minRate * units)), 1, Math.Max(1, periods / (tanks - units + 1)));
    }

    public static (Instance Instance, Schedule Schedule) Generate(GeneratorOptions options) =>
        new Generator(options).Build();

    /// <summary>The tanks take turns: a window of them feeds, and it moves on by one tank after every stint.</summary>
    private bool IsFeeding(int tank, int period) => ((tank - (period - 1) / stint) % tanks + tanks) % tanks < units;

    /// <summary>
    /// The feeding tanks go to the units in order, so unit l needs lines only from tanks l to l + tanks − units.
    /// </summary>
    private string UnitOf(int tank, int period) =>
        $"CDU{1 + Enumerable.Range(0, tank).Count(other => IsFeeding(other, period))}";

    private (Instance, Schedule) Build()
    {
        for (int s = 0; s < storageCount; s++)
        {
            int Between(int first, int last) =>
                first + (last - first) * s / Math.Max(1, storageCount - 1) + draw.Between(-20, 20);
            crudes.Add(
                components
                    .Index()
                    .ToDictionary(
                        entry => entry.Item,
                        entry => (entry.Index % 2 == 0 ? Between(100, 600) : Between(400, 100)) / 1e4
                    )
            );
        }
        double inventoryCost = draw.Between(6, 8) / 100.0,
            changeoverCost = draw.Between(30, 50, 10);
        List<Tank> charging = [.. Enumerable.Range(0, tanks).Select(j => PlanTank(j, inventoryCost))];
        var supply = new SupplyPlanner(draw, periods, crudes, flows, options.Tight);
        bool drawnFull = draw.Chance(50),
            full = options.FullyConnected ?? drawnFull;
        double TopRate(int j) =>
            !options.Tight
                ? LineRate
                : flows
                    .Where(flow => flow.From == $"C{j + 1}")
                    .Select(flow => Math.Ceiling(flow.Volume))
                    .DefaultIfEmpty(LineRate)
                    .Max();
        var feedLines = Enumerable
            .Range(0, units)
            .SelectMany(l =>
                Enumerable
                    .Range(0, tanks)
                    .Where(j => full || (j >= l && j <= l + tanks - units))
                    .Select(j => new Line($"C{j + 1}", $"CDU{l + 1}", minRate, TopRate(j)))
            );
        var instance = new Instance
        {
            Name = Invariant($"p{tanks}-{periods:00}-{options.Seed}"),
            Description =
                $"Random, in the style of the Lee examples: {tanks} charging tanks, {units} units, {periods} periods.",
            Periods = periods,
            Components = components,
            Vessels = supply.Vessels,
            StorageTanks = supply.Tanks,
            ChargingTanks = charging,
            Units =
            [
                .. Enumerable
                    .Range(1, units)
                    .Select(l => new Unit { Name = $"CDU{l}", ChangeoverCost = changeoverCost }),
            ],
            Lines = [.. supply.Lines, .. transfers, .. feedLines],
        };
        InstanceValidator.ThrowIfInvalid(instance);
        var feeds = Enumerable
            .Range(0, units)
            .Select(l => new Feed(
                $"CDU{l + 1}",
                [
                    .. Enumerable
                        .Range(1, periods)
                        .Select(t => $"C{1 + Enumerable.Range(0, tanks).Where(j => IsFeeding(j, t)).ElementAt(l)}"),
                ]
            ));
        var schedule = new Schedule(supply.Berthings, [.. feeds], [.. flows.OrderBy(flow => flow.Period)]);
        return (instance, new Mixing(new Movements(new Network(instance), schedule)).TrueSchedule());
    }

    private Tank PlanTank(int j, double inventoryCost)
    {
        string name = $"C{j + 1}";
        var recipe = Recipe(j);
        foreach (int source in recipe.Keys)
            transfers.Add(new($"S{source + 1}", name, 0, LineRate));
        int initial = draw.Between(25, 60, 5),
            size = draw.Between(80, 120, 10),
            wanted = 5 * (int)Math.Round((55 + 3.2 * periods) * draw.Between(85, 115) / 500);
        int periodsLeft = Enumerable.Range(1, periods).Count(t => IsFeeding(j, t));
        double level = initial,
            peak = initial,
            delivered = 0;
        for (int t = 1, length; t <= periods; t += Math.Max(1, length))
        {
            length = Enumerable.Range(t, periods - t + 1).TakeWhile(u => IsFeeding(j, u)).Count();
            if (length == 0)
                continue;
            // A run is filled in the one period before it, within the rate of its busiest line.
            double most = Math.Min(
                LineRate * length,
                t == 1 ? level : Math.Min(size, level + Math.Floor(LineRate / recipe.Values.Max()))
            );
            double volume = Math.Clamp(
                Math.Round((wanted - delivered) * length / periodsLeft),
                Math.Min(most, Math.Ceiling(minRate * length)),
                most
            );
            if (volume > level)
                flows.AddRange(
                    recipe.Select(part => new Flow(
                        $"S{part.Key + 1}",
                        name,
                        t - 1,
                        part.Value * (volume - level),
                        crudes[part.Key]
                    ))
                );
            flows.AddRange(
                Enumerable.Range(t, length).Select(u => new Flow(name, UnitOf(j, u), u, volume / length, crudes[0]))
            );
            level = Math.Max(0, level - volume);
            peak = Math.Max(peak, volume);
            delivered = delivered + volume;
            periodsLeft = periodsLeft - length;
        }
        var blend = components.ToDictionary(
            component => component,
            component => (int)Math.Round(1e4 * recipe.Sum(part => part.Value * crudes[part.Key][component]))
        );
        int halfWidth = draw.Between(30, 60);
        return new Tank
        {
            Name = name,
            Max = options.Tight ? peak : size,
            Initial = initial,
            Quality = blend.ToDictionary(entry => entry.Key, entry => entry.Value / 1e4),
            Spec = blend.ToDictionary(
                entry => entry.Key,
                entry => new Spec((entry.Value - halfWidth) / 1e4, (entry.Value + halfWidth) / 1e4)
            ),
            Demand = delivered,
            InventoryCost = inventoryCost,
        };
    }

    /// <summary>Shares of the crude nearest to the tank's place in the range, and of its neighbours.</summary>
    private Dictionary<int, double> Recipe(int j)
    {
        int centre = (j * (storageCount - 1) + (tanks - 1) / 2) / (tanks - 1);
        var weights = Enumerable
            .Range(centre - 1, 3)
            .Where(s => s >= 0 && s < storageCount)
            .ToDictionary(s => s, s => s == centre ? draw.Between(60, 80) : draw.Between(10, 35));
        return weights.ToDictionary(entry => entry.Key, entry => (double)entry.Value / weights.Values.Sum());
    }
}
