using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Experiments.Hunting;

/// <summary>
/// Tiny format 2 plants with little crude or none, and limits above all of it. Their lines run any way, and stock
/// targets pay for sending the same crude round and round. No generator that plans a supply would draw them.
/// </summary>
internal sealed class LeanPlants(Random random, int periods)
{
    private static readonly string[] Crudes = ["A", "B"];

    public static Instance Draw(Random random, int maxPeriods = 6)
    {
        while (true)
        {
            var drawn = new LeanPlants(random, random.Next(1, maxPeriods + 1)).Build();
            if (InstanceValidator.IsValid(drawn))
                return drawn;
        }
    }

    private Instance Build()
    {
        List<Tank> storage = [.. Names("S", random.Next(4)).Select(TankNamed)],
            charging = [.. Names("C", random.Next(1, 3)).Select(TankNamed).Select(WithDemand)];
        List<Vessel> vessels = [.. Names("V", random.Pick(0, 1, 1, 2)).Select(VesselNamed)];
        List<string> tanks = [.. storage.Concat(charging).Select(tank => tank.Name)];
        var lines = (
            from sender in tanks.Concat(vessels.Select(vessel => vessel.Name))
            from receiver in tanks
            where sender != receiver && random.Chance(0.6)
            select LineBetween(sender, receiver)
        )
            .Concat(charging.Select(tank => LineBetween(tank.Name, "U")))
            .ToList();
        return new Instance
        {
            Format = 2,
            Name = "lean",
            Periods = periods,
            StorageSendsWhileReceiving = random.Chance(0.6),
            Crudes = [new("A") { Margin = random.Pick(0, 1, 3) }, new("B") { Margin = random.Pick(-1, 1) }],
            Vessels = vessels,
            StorageTanks = storage,
            ChargingTanks = charging,
            Units = [UnitOn(charging)],
            Lines = lines,
            Pipelines =
            [
                new("P") { MinRate = random.Pick(0, 0, 25), MaxRate = random.Pick<double?>(null, 15, 45, 500) },
            ],
            StockTargets =
            [
                .. Enumerable
                    .Range(1, periods)
                    .Where(_ => random.Chance(0.7))
                    .Select(t => new StockTarget(random.Pick(10, 200))
                    {
                        Tanks = [random.Pick(tanks)],
                        First = t,
                        Last = t,
                        Cost = random.Pick(1, 4),
                    }),
            ],
            Orders = [.. lines.Where(_ => random.Chance(0.25)).Select(OrderOn)],
        };
    }

    private static IEnumerable<string> Names(string stem, int count) =>
        Enumerable.Range(1, count).Select(number => stem + number);

    private Tank TankNamed(string name)
    {
        double stock = random.Pick(0, 0, 0, 0.5, 10, 20);
        return new()
        {
            Name = name,
            Max = random.Pick(20, 100, 1000),
            Initial = stock,
            Contents = new Dictionary<string, double> { [random.Pick(Crudes)] = stock },
            InventoryCost = random.Pick(0, 0.1),
            Settling = random.Chance(0.1) ? 1 : 0,
        };
    }

    private Tank WithDemand(Tank tank) =>
        tank with
        {
            DemandRange = random.Pick(VolumeRange.Any, new(0, 12), new(0, 300)),
        };

    private Vessel VesselNamed(string name)
    {
        double volume = random.Pick(0, 10, 20);
        return new()
        {
            Name = name,
            Arrival = random.Pick(1, 1, 2, 9),
            Volume = volume,
            Parcels = [new(random.Pick(Crudes), volume)],
            MaxRate = random.Pick<double?>(null, 10, 200),
            UnloadingCost = random.Pick(0, 2),
        };
    }

    private Unit UnitOn(List<Tank> charging)
    {
        bool isSteady = random.Chance(0.4);
        return new()
        {
            Name = "U",
            ChangeoverCost = random.Pick(0, 3),
            MaxTanks = random.Pick(1, 2),
            MaxRate = random.Pick<double?>(null, 8, 200),
            Demand = random.Pick(null, null, new VolumeRange(0, 150), new VolumeRange(5, 25)),
            InitialTank = random.Chance(0.5) ? random.Pick(charging).Name : null,
            MaxRateChange = isSteady ? random.Pick(5, 45, 95) : null,
            InitialRate = isSteady ? random.Pick(0, 50, 50, 100) : null,
        };
    }

    private Line LineBetween(string from, string to) =>
        new(from, to, random.Chance(0.15) ? 5 : 0, random.Pick(10, 50, 400))
        {
            Pipeline = random.Chance(0.5) ? "P" : null,
        };

    private Order OrderOn(Line line) =>
        new(line.From, line.To)
        {
            First = random.Pick(1, 1, 1, 2, periods + 1),
            Min = random.Chance(0.15) ? random.Pick(5, 25) : 0,
            Max = random.Pick<double?>(null, 11, 25, 45),
        };
}
