using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Experiments.Generation;

/// <summary>
/// The tanks, units and pipes of a plant of several tiers, before any limit is read off a schedule. Vessels come later,
/// as the schedule needs them.
/// </summary>
internal sealed class TierLayout
{
    private readonly GeneratorOptions options;
    private readonly Sampler draw;
    private readonly List<List<Tank>> tiers = [];
    private readonly List<Line> lines = [];
    private readonly List<Pipeline> pipelines = [];
    private readonly List<CrudeGrade> crudes = [];
    private readonly int count;

    public TierLayout(GeneratorOptions options, Sampler draw)
    {
        (this.options, this.draw, count) = (options, draw, options.Tiers!.Value);
        string[] components = GeneratorOptions.ComponentNames(options.Components ?? draw.Between(1, 3));
        bool hasMargins = draw.Chance(60),
            drawnRecipes = draw.Chance(25);
        HasRecipes = options.Recipes ?? drawnRecipes;
        for (int c = 1, kinds = HasRecipes ? draw.Between(2, 4) : draw.Between(3, 9); c <= kinds; c++)
        {
            var quality = components.ToDictionary(name => name, _ => draw.Between(20, 250) / 100.0);
            double margin = Math.Round(0.3 * quality.Values.FirstOrDefault() + draw.Between(90, 130) / 100.0, 2);
            crudes.Add(new($"Crude{c}") { Quality = quality, Margin = hasMargins ? margin : 0 });
        }
        List<Unit> units = [.. Enumerable.Range(1, options.Units).Select(UnitOf)];
        bool paysForStock = draw.Chance(50);
        for (int tier = 0; tier < count; tier++)
            tiers.Add([.. Enumerable.Range(0, SizeOf(tier)).Select(index => TankOf(tier, index, units, paysForStock))]);
        for (int tier = 1; tier < count; tier++)
            Join(tier);
        Connect(units);
        Receivers = [.. tiers[0], .. count > 1 && draw.Chance(30) ? tiers[1].Where(_ => draw.Chance(60)) : []];
        Plant = new()
        {
            Format = 2,
            Name = Invariant($"t{count}-{options.Periods:00}-{options.Seed}"),
            Description =
                $"Random: {count} tier(s) of tanks that feed {options.Units} unit(s){(HasRecipes ? " on recipes" : "")}.",
            Periods = options.Periods,
            Start = new DateTime(2027, 3, 1, 6, 0, 0),
            PeriodHours = 8,
            Berths = draw.Chance(20) ? 2 : 1,
            StorageSendsWhileReceiving = draw.Chance(20),
            Components = components,
            Crudes = crudes,
            StorageTanks = [.. tiers.SkipLast(1).SelectMany(tier => tier)],
            ChargingTanks = tiers[^1],
            Units = units,
            Lines = lines,
            Pipelines = pipelines,
            Outages =
                draw.Chance(30) && draw.Between(2, Math.Max(2, options.Periods)) is var first
                    ? [new(draw.Pick(units).Name, first, first + draw.Between(0, 3))]
                    : [],
        };
    }

    public Instance Plant { get; }

    /// <summary>Whether units run on exact shares of crudes.</summary>
    public bool HasRecipes { get; }

    /// <summary>On recipes: the shares of crudes that each tank and unit keeps.</summary>
    public Dictionary<string, Dictionary<string, double>> Grades { get; } = [];

    /// <summary>The tanks that vessels reach.</summary>
    public List<Tank> Receivers { get; }

    /// <summary>On recipes each crude needs a tank in each tier above the last.</summary>
    private int SizeOf(int tier) =>
        tier == count - 1
            ? options.ChargingTanks
            : Math.Max(
                options.StorageTanks ?? draw.Between(3, 6),
                HasRecipes ? crudes.Count + draw.Between(0, crudes.Count) : 1
            );

    private Unit UnitOf(int number)
    {
        var unit = new Unit
        {
            Name = $"CDU{number}",
            ChangeoverCost = 10,
            MaxTanks =
                draw.Chance(50) ? 1
                : draw.Chance(85) ? 2
                : 3,
        };
        if (!HasRecipes)
            return unit;
        // Where vessels fill the charging tanks, or by chance, these stay pure and the unit blends them.
        bool blends = (count == 1 || draw.Chance(25)) && options.ChargingTanks >= 4 * options.Units;
        string[] used =
        [
            .. draw.Some(
                    crudes,
                    blends ? 2
                        : count == 1 ? 1
                        : draw.Between(1, 3)
                )
                .Select(crude => crude.Name),
        ];
        var recipe = Grades[unit.Name] = [];
        int left = 20;
        foreach (var (index, crude) in used.Index())
        {
            int twentieths = index == used.Length - 1 ? left : draw.Between(4, left - 4 * (used.Length - 1 - index));
            recipe[crude] = twentieths / 20.0;
            left -= twentieths;
        }
        return unit with { MaxTanks = blends ? 2 : 1 };
    }

    private Tank TankOf(int tier, int index, List<Unit> units, bool paysForStock)
    {
        bool isCharging = tier == count - 1;
        string name = $"{"DMSC"[4 - count + tier]}{index + 1}";
        double max = isCharging && count > 1 ? draw.Between(300, 550, 10) : draw.Between(550, 950, 10),
            min = draw.Chance(80) ? Math.Round(0.08 * max) : 0,
            stock =
                20
                * Math.Round(
                    (min + (max - min) * draw.Between(isCharging && index < units.Count ? 60 : 15, 90) / 100) / 20
                );
        var grade = new Dictionary<string, double>();
        if (!HasRecipes)
        {
            foreach (var (crude, share) in draw.Some(crudes, 2).Zip((double[])[0.6, 0.4]))
                grade[crude.Name] = share;
        }
        else if (!isCharging)
            grade[crudes[index % crudes.Count].Name] = 1;
        else if (units[index % units.Count] is { MaxTanks: > 1 } unit)
            grade[Grades[unit.Name].Keys.ElementAt(index / units.Count % 2)] = 1;
        else
            grade = Grades[units[index % units.Count].Name];
        if (HasRecipes)
            Grades[name] = grade;
        return new()
        {
            Name = name,
            Min = min,
            Max = max,
            Initial = stock,
            Contents = grade.ToDictionary(pair => pair.Key, pair => Math.Round(pair.Value * stock)),
            Settling = draw.Chance(isCharging ? 60 : 30)
                ? draw.Chance(85)
                    ? 1
                    : 2
                : 0,
            MaxUnits = isCharging && draw.Chance(25) ? 2 : 1,
            DemandRange = isCharging ? VolumeRange.Any : null,
            InventoryCost = paysForStock ? (2 + tier) / 1000.0 : 0,
        };
    }

    /// <summary>Lines into a tier from the one above, through a pipeline or not, and some within it.</summary>
    private void Join(int tier)
    {
        double rate = draw.Between(7, 12) * 10 * options.Units;
        string? pipeline = draw.Chance(50) ? $"P{pipelines.Count + 1}" : null;
        if (pipeline is not null)
            pipelines.Add(
                new(pipeline)
                {
                    MaxRate = rate *= 1.5,
                    MaxSources = draw.Chance(70) ? 1 : 3,
                    MaxDestinations = draw.Chance(80) ? 1 : 2,
                }
            );
        int density = HasRecipes || draw.Chance(60) ? 100 : 60;
        var (above, below) = (tiers[tier - 1], tiers[tier]);
        foreach (var (i, sender) in above.Index())
        {
            foreach (var (j, receiver) in below.Index())
            {
                if (draw.Chance(density) || i % below.Count == j || j % above.Count == i)
                    lines.Add(new(sender.Name, receiver.Name, 0, rate) { Pipeline = pipeline });
            }
        }
    }

    /// <summary>Lines within a tier run one way, so that tanks which send while they receive form no loop.</summary>
    private void Connect(List<Unit> units)
    {
        foreach (var tier in tiers.Where(_ => draw.Chance(25)))
        {
            for (int i = 0; i + 1 < tier.Count; i++)
            {
                if (draw.Chance(60))
                    lines.Add(new(tier[i].Name, tier[draw.Between(i + 1, tier.Count - 1)].Name, 0, 120));
            }
        }
        bool drawnFull = draw.Chance(60);
        foreach (var (j, tank) in tiers[^1].Index())
        {
            foreach (var (l, unit) in units.Index())
            {
                if (draw.Chance(55) || (options.FullyConnected ?? drawnFull) || j % units.Count == l)
                    lines.Add(new(tank.Name, unit.Name, 0, 60));
            }
        }
    }
}
