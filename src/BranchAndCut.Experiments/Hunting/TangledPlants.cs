using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Experiments.Hunting;

/// <summary>
/// Small plants whose lines are drawn at random, with loops among the tanks and margins that outweigh the changeovers.
/// Un-mixing pays well in them, so their proofs rest on the splits of blends. Many have no schedule.
/// </summary>
internal sealed class TangledPlants(Random random, int periods)
{
    private readonly List<string> components = random.Chance(0.25) ? ["s", "d"] : ["s"];
    private readonly List<CrudeGrade> crudes = [];

    public static Instance Draw(Random random, int periods)
    {
        while (true)
        {
            var drawn = new TangledPlants(random, periods).Build();
            if (InstanceValidator.IsValid(drawn))
                return drawn;
        }
    }

    private Instance Build()
    {
        crudes.AddRange(
            Several("K", 2, 3, name => new CrudeGrade(name) { Quality = Assay(), Margin = random.Next(-5, 9) })
        );
        var vessels = Several("V", 0, 2, DrawVessel);
        var storage = Several("S", 1, 2, name => DrawTank(name, isCharging: false));
        var charging = Several("C", 2, 4, name => DrawTank(name, isCharging: true));
        var units = Several("U", 1, Math.Min(2, charging.Count - 1), name => DrawUnit(name, charging));
        string[] stores = [.. storage.Select(tank => tank.Name)],
            feeders = [.. charging.Select(tank => tank.Name)];
        int shut = random.Next(1, periods + 1);
        return new()
        {
            Format = 2,
            Name = "tangled",
            Periods = periods,
            Components = components,
            Crudes = crudes,
            Berths = random.Pick(1, 1, 2),
            StorageSendsWhileReceiving = random.Chance(0.4),
            Vessels = vessels,
            StorageTanks = storage,
            ChargingTanks = charging,
            Units = units,
            Lines =
            [
                .. Lines(vessels.Select(vessel => vessel.Name), stores, 0.8, 45),
                .. Lines(vessels.Select(vessel => vessel.Name), feeders, 0.25, 45),
                .. Lines(stores, stores, 0.2, 35),
                .. Lines(stores, feeders, 0.7, 35),
                .. Lines(feeders, [.. stores, .. feeders], 0.15, 35),
                .. Lines(feeders, [.. units.Select(unit => unit.Name)], 0.9, 25),
            ],
            Outages = random.Chance(0.3) ? [new(random.Pick([.. stores, .. feeders]), shut, shut)] : [],
        };
    }

    private List<T> Several<T>(string prefix, int least, int most, Func<string, T> draw) =>
        [.. Enumerable.Range(1, random.Next(least, most + 1)).Select(number => draw(prefix + number))];

    private Dictionary<string, double> Assay() => components.ToDictionary(name => name, _ => random.Next(10) / 2.0);

    private IEnumerable<Line> Lines(IEnumerable<string> senders, string[] receivers, double odds, int topRate) =>
        from sender in senders
        from receiver in receivers
        where sender != receiver && random.Chance(odds)
        select new Line(sender, receiver, random.Chance(0.25) ? random.Next(1, 8) : 0, random.Next(8, topRate + 1));

    private Vessel DrawVessel(string name)
    {
        var parcels = Several("", 0, 2, _ => new Parcel(random.Pick(crudes).Name, random.Next(5, 25)));
        return new()
        {
            Name = name,
            Arrival = random.Next(1, periods / 2 + 2),
            Parcels = parcels,
            Volume = parcels.Count > 0 ? parcels.Sum(parcel => parcel.Volume) : random.Next(5, 40),
            Quality = parcels.Count > 0 ? [] : Assay(),
            UnloadingCost = random.Pick(0, 5),
            WaitingCost = random.Pick(0, 1, 8),
        };
    }

    private Tank DrawTank(string name, bool isCharging)
    {
        int size = random.Next(50, 111),
            stock = random.Next(10, size + 1);
        var crude = random.Pick(crudes);
        double value = crude.Quality["s"],
            demand = random.Next(2, 7) * periods;
        return new()
        {
            Name = name,
            Min = random.Pick(0, 0, 0, 8),
            Max = size,
            Initial = stock,
            Contents = new Dictionary<string, double> { [crude.Name] = stock },
            Spec = Sometimes(0.3, Math.Max(0, value - 2 * random.NextDouble()), value + 2 * random.NextDouble()),
            InventoryCost = random.Pick(0, 0.02, 0.1, 0.5),
            Settling = random.Pick(0, 0, 0, 1),
            MaxUnits = isCharging ? random.Pick(1, 1, 1, 2) : 1,
            DemandRange =
                !isCharging ? null
                : random.Chance(0.4) ? new(demand, demand * random.Pick(1, 1.5))
                : VolumeRange.Any,
        };
    }

    private Unit DrawUnit(string name, List<Tank> tanks)
    {
        double demand = random.Next(5, 11) * periods;
        return new()
        {
            Name = name,
            ChangeoverCost = random.Chance(0.25) ? 0 : random.Next(5, 25),
            InitialTank = random.Chance(0.3) ? random.Pick(tanks).Name : null,
            Demand = random.Chance(0.7) ? new(demand, demand * random.Pick(1, 1.1, 2)) : null,
            Spec = Sometimes(0.25, 0, 2 + 2 * random.NextDouble()),
            MaxTanks = random.Pick(1, 1, 1, 2),
            MinRun = random.Pick(1, 1, 1, 2),
        };
    }

    private Dictionary<string, Spec> Sometimes(double odds, double least, double most) =>
        random.Chance(odds) ? new() { ["s"] = new(least, most) } : [];
}
