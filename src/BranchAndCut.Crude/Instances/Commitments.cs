namespace BranchAndCut.Crude.Instances;

/// <summary>Periods in which no line of an object carries anything.</summary>
/// <param name="Name">The vessel, tank, unit or pipeline.</param>
/// <param name="First">The first period.</param>
/// <param name="Last">The last period.</param>
public sealed record Outage(string Name, int First, int Last);

/// <summary>A least stock at the end of each of some periods.</summary>
/// <param name="Min">What the tanks hold together.</param>
public sealed record StockTarget(double Min)
{
    /// <summary>The tanks; empty for all.</summary>
    public IReadOnlyList<string> Tanks { get; init; } = [];

    /// <summary>The first period.</summary>
    public int First { get; init; } = 1;

    /// <summary>The last period; null for the horizon's.</summary>
    public int? Last { get; init; }

    /// <summary>The cost of a unit of shortfall in a period; null if none is allowed.</summary>
    public double? Cost { get; init; }

    internal bool Counts(Tank tank) => Tanks.Count == 0 || Tanks.Contains(tank.Name);
}

/// <summary>Limits on what a line carries in all over some periods.</summary>
/// <param name="From">The sender.</param>
/// <param name="To">The receiver.</param>
public sealed record Order(string From, string To)
{
    /// <summary>The first period.</summary>
    public int First { get; init; } = 1;

    /// <summary>The last period; null for the horizon's.</summary>
    public int? Last { get; init; }

    /// <summary>The least.</summary>
    public double Min { get; init; }

    /// <summary>The most.</summary>
    public double? Max { get; init; }
}

/// <summary>Wider limits for the first periods, while a stock that was measured off spec runs out.</summary>
/// <param name="Name">The unit, for its spec; or the tank, for the spec on what it sends.</param>
/// <param name="Last">The last period.</param>
public sealed record Waiver(string Name, int Last)
{
    /// <summary>The limits that hold where they are the wider ones. An open end changes nothing.</summary>
    public IReadOnlyDictionary<string, Spec> Spec { get; init; } = new Dictionary<string, Spec>();
}
