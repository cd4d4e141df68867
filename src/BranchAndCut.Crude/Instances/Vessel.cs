namespace BranchAndCut.Crude.Instances;

/// <summary>A cargo that must be unloaded in full within the horizon.</summary>
public sealed record Vessel
{
    /// <summary>Its name.</summary>
    public required string Name { get; init; }

    /// <summary>The first period in which it can dock.</summary>
    public required int Arrival { get; init; }

    /// <summary>The cargo. With <see cref="Parcels"/> it is their sum.</summary>
    public required double Volume { get; init; }

    /// <summary>The cargo's value of each component.</summary>
    public IReadOnlyDictionary<string, double> Quality { get; init; } = new Dictionary<string, double>();

    /// <summary>The cost of a period at the berth.</summary>
    public double UnloadingCost { get; init; }

    /// <summary>The cost of a period between arrival and docking.</summary>
    public double WaitingCost { get; init; }

    /// <summary>A limit on all of its lines together.</summary>
    public double? MaxRate { get; init; }

    /// <summary>Format 2: the cargo by crude, in the order of unloading, in place of <see cref="Quality"/>.</summary>
    public IReadOnlyList<Parcel> Parcels { get; init; } = [];

    /// <summary>Format 2: the most tanks that receive from it in a period.</summary>
    public int? MaxTanks { get; init; }

    /// <summary>Format 2: its latest period at the berth.</summary>
    public int? Deadline { get; init; }

    /// <summary>Format 2: the last period without demurrage.</summary>
    public int? FreeUntil { get; init; }

    /// <summary>Format 2: the cost of each period that it stays beyond <see cref="FreeUntil"/>.</summary>
    public double DemurrageCost { get; init; }

    /// <summary>Whether it already holds a berth in period 1.</summary>
    public bool Docked { get; init; }
}

/// <summary>A part of a cargo.</summary>
/// <param name="Crude">The crude's name.</param>
/// <param name="Volume">Its volume.</param>
public sealed record Parcel(string Crude, double Volume);
