namespace BranchAndCut.Crude.Instances;

/// <summary>A valid instance with its lines indexed by name.</summary>
internal sealed class Network
{
    private readonly Dictionary<string, List<int>> into = [],
        outOf = [];
    private readonly Dictionary<(string, string), int> lineIndex = [];
    private readonly Dictionary<string, IReadOnlyDictionary<string, double>> qualities = [];

    public Network(Instance instance)
    {
        Instance = instance;
        Tanks = [.. instance.StorageTanks, .. instance.ChargingTanks];
        foreach (var vessel in instance.Vessels)
            qualities[vessel.Name] = vessel.Quality;
        foreach (var tank in Tanks)
            qualities[tank.Name] = tank.Quality;
        for (int i = 0; i < instance.Lines.Count; i++)
        {
            var line = instance.Lines[i];
            lineIndex[(line.From, line.To)] = i;
            if (!into.TryAdd(line.To, [i]))
                into[line.To].Add(i);
            if (!outOf.TryAdd(line.From, [i]))
                outOf[line.From].Add(i);
        }
        foreach (var vessel in instance.Vessels)
            TotalCrude += vessel.Volume;
        foreach (var tank in Tanks)
            TotalCrude += tank.Initial;
        TypicalVolume = TotalCrude > 0 ? TotalCrude / (Tanks.Count + instance.Vessels.Count) : 1;
    }

    public Instance Instance { get; }

    /// <summary>Storage tanks, then charging tanks: the order in which crude passes them.</summary>
    public IReadOnlyList<Tank> Tanks { get; }

    public double TotalCrude { get; }

    /// <summary>The scale of tolerances. It rests on the crude itself, as limits are often huge stand-ins for "none".</summary>
    public double TypicalVolume { get; }

    public List<int> LinesInto(string name) => into.GetValueOrDefault(name) ?? [];

    public List<int> LinesOutOf(string name) => outOf.GetValueOrDefault(name) ?? [];

    public int? LineBetween(string from, string to) => lineIndex.TryGetValue((from, to), out int line) ? line : null;

    /// <summary>The quality that a vessel or tank starts with.</summary>
    public double InitialQuality(string name, string component) => qualities[name][component];

    /// <summary>The indices of the vessels in the order in which they dock.</summary>
    public int[] DockingOrder() =>
        [.. Enumerable.Range(0, Instance.Vessels.Count).OrderBy(v => Instance.Vessels[v].Arrival)];

    /// <summary>The unit in which a spec's breaches are measured: its width, or the value itself if it has next to none.</summary>
    public static double WidthOf(Spec spec) => spec.Max > 0 ? Math.Max(spec.Max - spec.Min, 0.01 * spec.Max) : 1;
}
