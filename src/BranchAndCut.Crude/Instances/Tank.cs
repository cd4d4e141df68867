namespace BranchAndCut.Crude.Instances;

/// <summary>A storage or charging tank.</summary>
public sealed record Tank
{
    /// <summary>Its name.</summary>
    public required string Name { get; init; }

    /// <summary>The lowest level.</summary>
    public double Min { get; init; }

    /// <summary>The highest level.</summary>
    public required double Max { get; init; }

    /// <summary>The level before period 1. With <see cref="Contents"/> it is their sum.</summary>
    public required double Initial { get; init; }

    /// <summary>The value of each component before period 1.</summary>
    public IReadOnlyDictionary<string, double> Quality { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// Limits by component, or in format 2 by crude for its share. In format 1 a storage tank holds a component
    /// without one at its fixed quality.
    /// </summary>
    public IReadOnlyDictionary<string, Spec> Spec { get; init; } = new Dictionary<string, Spec>();

    /// <summary>Format 2: limits that hold only in the periods in which it sends.</summary>
    public IReadOnlyDictionary<string, Spec> SendSpec { get; init; } = new Dictionary<string, Spec>();

    /// <summary>The cost of a unit of volume held for a period.</summary>
    public double InventoryCost { get; init; }

    /// <summary>What a charging tank delivers over the horizon; 0 for a storage tank.</summary>
    public double Demand { get; init; }

    /// <summary>Format 2: limits on what a charging tank delivers, in place of <see cref="Demand"/>.</summary>
    public VolumeRange? DemandRange { get; init; }

    /// <summary>Format 2: the volume of each crude before period 1, in place of <see cref="Quality"/>.</summary>
    public IReadOnlyDictionary<string, double> Contents { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// Format 2: measured values of components before period 1, in place of those of its <see cref="Contents"/>.
    /// </summary>
    public IReadOnlyDictionary<string, double> Measured { get; init; } = new Dictionary<string, double>();

    /// <summary>Format 2: the periods that it rests after receiving.</summary>
    public int Settling { get; init; }

    /// <summary>Format 2: the most units that it feeds at once.</summary>
    public int MaxUnits { get; init; } = 1;

    /// <summary>Format 2: the first period in which it may send, if it is still settling.</summary>
    public int ReadyFrom { get; init; } = 1;

    internal VolumeRange Delivery => DemandRange ?? new(Demand, Demand);

    /// <summary>The same stock, with other values of some components.</summary>
    internal Tank WithOpening(IReadOnlyDictionary<string, double> values)
    {
        Dictionary<string, double> Over(IReadOnlyDictionary<string, double> old) =>
            values.Concat(old).DistinctBy(entry => entry.Key).ToDictionary();
        return Contents.Count > 0 ? this with { Measured = Over(Measured) } : this with { Quality = Over(Quality) };
    }
}

/// <summary>Limits on a volume.</summary>
/// <param name="Min">The least.</param>
/// <param name="Max">The most, or positive infinity.</param>
public sealed record VolumeRange(double Min, double Max)
{
    /// <summary>No limits.</summary>
    public static VolumeRange Any { get; } = new(0, double.PositiveInfinity);
}

/// <summary>The limits on a quality.</summary>
/// <param name="Min">The lowest value; negative infinity for an open end in format 2.</param>
/// <param name="Max">The highest value; positive infinity for an open end in format 2.</param>
public sealed record Spec(double Min, double Max);
