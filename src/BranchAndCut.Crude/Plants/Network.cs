using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Plants;

/// <summary>A valid instance, within its horizon, with its objects and lines indexed by name.</summary>
internal sealed class Network
{
    private readonly Dictionary<string, List<int>> into = [],
        outOf = [];
    private readonly Dictionary<(string, string), int> lineIndex = [];
    private readonly Dictionary<string, object> objects = [];
    private readonly HashSet<string> charging = [];
    private readonly ILookup<string, Outage> outages;
    private readonly Dictionary<string, List<Duty>> duties = [];

    public Network(Instance whole)
    {
        var instance = Instance = whole.WithinHorizon();
        foreach (var vessel in instance.Vessels)
            objects[vessel.Name] = vessel;
        foreach (var tank in instance.Tanks)
            objects[tank.Name] = tank;
        foreach (var unit in instance.Units)
            (objects[unit.Name], duties[unit.Name]) = (unit, Duty.AllOf(instance, unit));
        foreach (var tank in instance.ChargingTanks)
            charging.Add(tank.Name);
        outages = instance.Outages.ToLookup(outage => outage.Name);
        for (int i = 0; i < instance.Lines.Count; i++)
        {
            var line = instance.Lines[i];
            lineIndex[(line.From, line.To)] = i;
            if (!into.TryAdd(line.To, [i]))
                into[line.To].Add(i);
            if (!outOf.TryAdd(line.From, [i]))
                outOf[line.From].Add(i);
        }
        Tanks = [.. instance.Tanks];
        MixingOrder = InMixingOrder();
        Assays = new Assays(instance);
        Sizes = new Sizes(this);
    }

    public Instance Instance { get; }
    public int Periods => Instance.Periods;
    public IReadOnlyList<Line> Lines => Instance.Lines;

    /// <summary>Storage tanks, then charging tanks.</summary>
    public IReadOnlyList<Tank> Tanks { get; }

    /// <summary>Each tank after those that can send to it in the period in which they receive.</summary>
    public IReadOnlyList<Tank> MixingOrder { get; }

    public Assays Assays { get; }
    public Sizes Sizes { get; }

    public Vessel? VesselNamed(string name) => objects.GetValueOrDefault(name) as Vessel;

    public Tank? TankNamed(string name) => objects.GetValueOrDefault(name) as Tank;

    public Unit? UnitNamed(string name) => objects.GetValueOrDefault(name) as Unit;

    public bool IsCharging(string name) => charging.Contains(name);

    public List<int> LinesInto(string name) => into.GetValueOrDefault(name) ?? [];

    public List<int> LinesOutOf(string name) => outOf.GetValueOrDefault(name) ?? [];

    public int? LineBetween(string from, string to) => lineIndex.TryGetValue((from, to), out int line) ? line : null;

    public List<Duty> DutiesOf(string unit) => duties[unit];

    public Duty DutyOf(string unit, int period)
    {
        var (all, index) = (duties[unit], 0);
        while (all[index].Last < period)
            index++;
        return all[index];
    }

    public IReadOnlyDictionary<string, Spec> SendSpecIn(Tank tank, int period) =>
        Instance.Waived(tank.Name, tank.SendSpec, period);

    public bool IsFeed(int line) => UnitNamed(Lines[line].To) is not null;

    /// <summary>A tank's lines to other tanks.</summary>
    public List<int> TransfersOutOf(string tank) => LinesOutOf(tank).FindAll(line => !IsFeed(line));

    public bool SendsWhileReceiving(Tank tank) =>
        Instance.StorageSendsWhileReceiving && tank.Settling == 0 && !IsCharging(tank.Name);

    public bool IsOut(string? name, int period)
    {
        if (name is null || outages.Count == 0)
            return false;
        foreach (var outage in outages[name])
        {
            if (outage.First <= period && period <= outage.Last)
                return true;
        }
        return false;
    }

    /// <summary>
    /// Whether an outage, or settling that began before the horizon, keeps a line from carrying anything.
    /// </summary>
    public bool IsShut(int index, int period)
    {
        var line = Lines[index];
        return IsOut(line.From, period)
            || IsOut(line.To, period)
            || IsOut(line.Pipeline, period)
            || period < TankNamed(line.From)?.ReadyFrom;
    }

    /// <summary>The indices of the vessels in the order in which they dock.</summary>
    public int[] DockingOrder() =>
        [.. Enumerable.Range(0, Instance.Vessels.Count).OrderBy(v => Instance.Vessels[v].Arrival)];

    /// <summary>Whether a parcel's crude may enter a tank. A spec that allows none of it bars the way.</summary>
    public bool Admits(string tank, Parcel parcel) =>
        TankNamed(tank)?.Spec.GetValueOrDefault(parcel.Crude) is not { Max: <= 0 };

    private List<Tank> InMixingOrder()
    {
        var (order, seen) = (new List<Tank>(), new HashSet<string>());
        void Visit(Tank tank)
        {
            if (!seen.Add(tank.Name))
                return;
            foreach (int line in LinesInto(tank.Name))
            {
                if (TankNamed(Lines[line].From) is { } sender && SendsWhileReceiving(sender))
                    Visit(sender);
            }
            order.Add(tank);
        }
        foreach (var tank in Tanks)
            Visit(tank);
        return order;
    }
}
