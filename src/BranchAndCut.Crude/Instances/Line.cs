namespace BranchAndCut.Crude.Instances;

/// <summary>A pipe.</summary>
/// <param name="From">The sender.</param>
/// <param name="To">The receiver.</param>
/// <param name="MinRate">The least that it carries when in use.</param>
/// <param name="MaxRate">The most that it carries.</param>
public sealed record Line(string From, string To, double MinRate, double MaxRate)
{
    /// <summary>
    /// Format 2: as <see cref="From"/>, this gives the line to each vessel that has none of its own to the same tank.
    /// </summary>
    public const string AnyVessel = "any vessel";

    /// <summary>Format 2: the pipeline that it runs through.</summary>
    public string? Pipeline { get; init; }

    /// <summary>Format 2: the cost of each operation, which is an unbroken run of periods in use.</summary>
    public double StartCost { get; init; }

    /// <summary>Format 2: the least that an operation carries, unless it runs in the last period.</summary>
    public double MinLot { get; init; }

    /// <summary>Format 2: the cost of each unit of volume that it carries. It may be negative.</summary>
    public double VolumeCost { get; init; }

    /// <summary>Format 2: what an operation that is under way before period 1 has carried; null if none is.</summary>
    public double? Carried { get; init; }

    internal bool CountsOperations => StartCost > 0 || MinLot > 0;
}

/// <summary>A pipe that several lines share.</summary>
/// <param name="Name">Its name.</param>
public sealed record Pipeline(string Name)
{
    /// <summary>The least that its lines together carry when any is in use.</summary>
    public double MinRate { get; init; }

    /// <summary>The most that they carry.</summary>
    public double? MaxRate { get; init; }

    /// <summary>The most senders in a period.</summary>
    public int? MaxSources { get; init; }

    /// <summary>The most receivers in a period.</summary>
    public int? MaxDestinations { get; init; }
}
