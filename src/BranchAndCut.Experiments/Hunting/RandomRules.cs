using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Experiments.Hunting;

/// <summary>
/// Small format 2 plants, with each new field in play now and then. Most have a schedule; some do not.
/// </summary>
internal sealed class RandomRules(Random random, Instance plant)
{
    public static Instance Draw(Random random, int maxPeriods = 6)
    {
        while (true)
        {
            var drawn = new RandomRules(random, RandomPlants.Draw(random, maxPeriods)).Build();
            if (InstanceValidator.IsValid(drawn))
                return drawn;
        }
    }

    private int Period => random.Next(1, plant.Periods + 1);

    private T Sometimes<T>(double probability, Func<T> draw, T otherwise) =>
        random.Chance(probability) ? draw() : otherwise;

    private Instance Build()
    {
        bool hasCrudes = random.Chance(0.7),
            isDated = random.Chance(0.3),
            specsAtUnits = random.Chance(0.5);
        List<CrudeGrade> crudes = hasCrudes
            ?
            [
                .. plant.StorageTanks.Select(tank => new CrudeGrade(tank.Name + " crude")
                {
                    Quality = tank.Quality,
                    Margin = random.Pick(0, 0.5, 2, -1),
                }),
            ]
            : [];
        var lines = WithMoreLines();
        bool hasPipeline = random.Chance(0.25);
        var stoppable = plant
            .Tanks.Select(tank => tank.Name)
            .Concat(plant.Units.Select(unit => unit.Name))
            .Concat(plant.Vessels.Select(vessel => vessel.Name))
            .Concat(hasPipeline ? ["P"] : [])
            .ToList();
        return plant with
        {
            Format = 2,
            Start = isDated ? new DateTime(2027, 3, random.Next(1, 29), 6, 0, 0) : null,
            PeriodHours = isDated ? random.Pick(8, 0.5, 24) : null,
            Crudes = crudes,
            MaxChangeovers = Sometimes<int?>(0.15, () => random.Next(5), null),
            Vessels = [.. plant.Vessels.Select(vessel => Vary(vessel, crudes))],
            StorageTanks =
            [
                .. plant.StorageTanks.Select(
                    (tank, index) => Settle(hasCrudes && random.Chance(0.8) ? WithContents(tank, crudes[index]) : tank)
                ),
            ],
            ChargingTanks = [.. plant.ChargingTanks.Select(tank => Settle(Vary(tank, specsAtUnits)))],
            Units = [.. plant.Units.Select(unit => Vary(unit, specsAtUnits, crudes))],
            Lines = [.. lines.Select(line => hasPipeline && random.Chance(0.4) ? line with { Pipeline = "P" } : line)],
            Pipelines = hasPipeline
                ?
                [
                    new Pipeline("P")
                    {
                        MinRate = random.Pick(0, 0, 6),
                        MaxRate = random.Pick<double?>(null, 90),
                        MaxSources = random.Pick<int?>(null, 2, 3),
                        MaxDestinations = random.Pick<int?>(null, 2),
                    },
                ]
                : [],
            Outages = Sometimes<List<Outage>>(
                0.35,
                () =>
                    Period is var first
                        ?
                        [
                            new(
                                random.Chance(0.4) ? random.Pick(plant.Units).Name : random.Pick(stoppable),
                                first,
                                first + random.Next(2)
                            ),
                        ]
                        : [],
                []
            ),
            StockTargets = Sometimes<List<StockTarget>>(
                0.25,
                () =>
                    [
                        new(random.Pick(20, 60))
                        {
                            Tanks = random.Chance(0.5) ? [] : [plant.ChargingTanks[0].Name],
                            First = Period,
                            Last = random.Pick<int?>(null, plant.Periods),
                            Cost = random.Pick<double?>(null, 0.3),
                        },
                    ],
                []
            ),
            Orders = Sometimes<List<Order>>(
                0.25,
                () =>
                    random.Pick(lines) is var line
                        ?
                        [
                            new(line.From, line.To)
                            {
                                First = Period,
                                Last = random.Pick<int?>(null, plant.Periods),
                                Min = random.Pick(0, 10),
                                Max = random.Pick<double?>(null, 25),
                            },
                        ]
                        : [],
                []
            ),
        };
    }

    private List<Line> WithMoreLines()
    {
        List<Line> lines = [.. plant.Lines];
        List<string> tanks = [.. plant.Tanks.Select(tank => tank.Name)],
            senders = [.. tanks, .. plant.Vessels.Select(vessel => vessel.Name)];
        for (int more = random.Pick(0, 0, 1, 3); more > 0; more--)
        {
            var line = new Line(random.Pick(senders), random.Pick(tanks), random.Pick(0, 0, 4), 40);
            if (line.From != line.To && !lines.Exists(other => other.From == line.From && other.To == line.To))
                lines.Add(line);
        }
        return lines;
    }

    private static Tank WithContents(Tank tank, CrudeGrade crude) =>
        tank with
        {
            Contents = new Dictionary<string, double> { [crude.Name] = tank.Initial },
            Quality = new Dictionary<string, double>(),
        };

    private Tank Settle(Tank tank) =>
        tank with
        {
            Settling = random.Pick(0, 0, 0, 1, 2),
            ReadyFrom = random.Chance(0.05) ? 2 : 1,
        };

    private Tank Vary(Tank tank, bool specsAtUnits)
    {
        var range = random.Pick(
            null,
            VolumeRange.Any,
            VolumeRange.Any,
            new VolumeRange(Math.Floor(0.6 * tank.Demand), tank.Demand + 30)
        );
        return tank with
        {
            Demand = range is null ? tank.Demand : 0,
            DemandRange = range,
            MaxUnits = random.Pick(1, 1, 2),
            Spec = specsAtUnits ? new Dictionary<string, Spec>() : tank.Spec,
        };
    }

    private Vessel Vary(Vessel vessel, List<CrudeGrade> crudes)
    {
        if (crudes.Count > 0 && random.Chance(0.8))
        {
            var own = crudes.Find(crude => crude.Quality.SequenceEqual(vessel.Quality)) ?? crudes[0];
            double other = Math.Min(vessel.Volume, random.Pick(0, 10));
            vessel = vessel with
            {
                Quality = new Dictionary<string, double>(),
                Parcels =
                    other == 0
                        ? [new(own.Name, vessel.Volume)]
                        : [new(random.Pick(crudes).Name, other), new(own.Name, vessel.Volume - other)],
            };
        }
        bool pays = random.Chance(0.4);
        return vessel with
        {
            MaxTanks = random.Pick<int?>(null, 1),
            Deadline = Sometimes<int?>(0.3, () => vessel.Arrival + random.Next(1, 5), null),
            FreeUntil = pays ? vessel.Arrival - 1 + random.Next(3) : null,
            DemurrageCost = pays ? 6 : 0,
            Docked = vessel.Arrival == 1 && random.Chance(0.1),
        };
    }

    private Unit Vary(Unit unit, bool specsAtUnits, List<CrudeGrade> crudes)
    {
        var specs = new Dictionary<string, Spec>();
        foreach (string component in plant.Components.Where(_ => specsAtUnits))
        {
            double middle = plant.ChargingTanks.Average(tank => tank.Quality[component]);
            specs[component] = random.Pick(
                new Spec(double.NegativeInfinity, 1.2 * middle),
                new Spec(0.8 * middle, double.PositiveInfinity),
                new Spec(0.5 * middle, 1.4 * middle)
            );
        }
        if (crudes.Count > 0 && random.Chance(0.15))
            specs[random.Pick(crudes).Name] = new(double.NegativeInfinity, 0.4);
        bool isShared = unit.Changeovers.Count == 0 && random.Chance(0.35),
            isSteady = random.Chance(0.25),
            opensWithTwo = isShared && random.Chance(0.3);
        double total = plant.Periods * random.Pick(8, 14, 22);
        return unit with
        {
            Spec = specs,
            MaxTanks = isShared ? 2 : 1,
            MinRate = random.Pick(0, 0, 8, 14),
            MaxRate = random.Pick<double?>(null, 30),
            Demand = random.Pick(
                null,
                null,
                new VolumeRange(total, total),
                new VolumeRange(total, double.PositiveInfinity)
            ),
            MinRun = random.Pick(1, 1, 2, 3),
            MaxRateChange = isSteady ? random.Pick(0, 4) : null,
            InitialRate = isSteady && random.Chance(0.3) ? 15 : null,
            EarliestChangeover = random.Chance(0.08) ? 3 : 1,
            InitialTank = opensWithTwo ? null : unit.InitialTank,
            InitialTanks = opensWithTwo ? [plant.ChargingTanks[0].Name, plant.ChargingTanks[1].Name] : [],
        };
    }
}
