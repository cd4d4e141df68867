namespace BranchAndCut.Crude.Instances;

/// <summary>A plant and a horizon. Names are unique across all objects. Rates are volume per period, and periods count from 1.</summary>
public sealed record Instance
{
    /// <summary>The name in results.</summary>
    public string Name { get; init; } = "";

    /// <summary>Free text.</summary>
    public string? Description { get; init; }

    /// <summary>The length of the horizon.</summary>
    public required int Periods { get; init; }

    /// <summary>The qualities that are tracked, such as sulfur.</summary>
    public IReadOnlyList<string> Components { get; init; } = [];

    /// <summary>How many vessels can be docked at once.</summary>
    public int Berths { get; init; } = 1;

    /// <summary>Whether a storage tank may send in a period in which it receives.</summary>
    public bool StorageSendsWhileReceiving { get; init; }

    /// <summary>The vessels. They dock in order of arrival, and ties in this order.</summary>
    public IReadOnlyList<Vessel> Vessels { get; init; } = [];

    /// <summary>The tanks that vessels unload into.</summary>
    public IReadOnlyList<Tank> StorageTanks { get; init; } = [];

    /// <summary>The tanks that feed the units.</summary>
    public IReadOnlyList<Tank> ChargingTanks { get; init; } = [];

    /// <summary>The distillation units.</summary>
    public IReadOnlyList<Unit> Units { get; init; } = [];

    /// <summary>The lines: vessel to storage tank, storage tank to charging tank, charging tank to unit.</summary>
    public IReadOnlyList<Line> Lines { get; init; } = [];
}

/// <summary>A cargo that must be unloaded in full within the horizon.</summary>
public sealed record Vessel
{
    /// <summary>Its name.</summary>
    public required string Name { get; init; }

    /// <summary>The first period in which it can dock.</summary>
    public required int Arrival { get; init; }

    /// <summary>The cargo.</summary>
    public required double Volume { get; init; }

    /// <summary>The cargo's value of each component.</summary>
    public IReadOnlyDictionary<string, double> Quality { get; init; } = new Dictionary<string, double>();

    /// <summary>The cost of a period at the berth.</summary>
    public double UnloadingCost { get; init; }

    /// <summary>The cost of a period between arrival and docking.</summary>
    public double WaitingCost { get; init; }

    /// <summary>A limit on all of its lines together.</summary>
    public double? MaxRate { get; init; }
}

/// <summary>A storage or charging tank.</summary>
public sealed record Tank
{
    /// <summary>Its name.</summary>
    public required string Name { get; init; }

    /// <summary>The lowest level.</summary>
    public double Min { get; init; }

    /// <summary>The highest level.</summary>
    public required double Max { get; init; }

    /// <summary>The level before period 1.</summary>
    public required double Initial { get; init; }

    /// <summary>The value of each component before period 1.</summary>
    public IReadOnlyDictionary<string, double> Quality { get; init; } = new Dictionary<string, double>();

    /// <summary>Limits by component. A storage tank holds a component without one at its fixed quality.</summary>
    public IReadOnlyDictionary<string, Spec> Spec { get; init; } = new Dictionary<string, Spec>();

    /// <summary>The cost of a unit of volume held for a period.</summary>
    public double InventoryCost { get; init; }

    /// <summary>What a charging tank delivers over the horizon; 0 for a storage tank.</summary>
    public double Demand { get; init; }
}

/// <summary>The limits on a quality.</summary>
/// <param name="Min">The lowest value.</param>
/// <param name="Max">The highest value.</param>
public sealed record Spec(double Min, double Max);

/// <summary>A distillation unit, fed by exactly one charging tank in every period.</summary>
public sealed record Unit
{
    /// <summary>Its name.</summary>
    public required string Name { get; init; }

    /// <summary>The cost of a change of tank that <see cref="Changeovers"/> does not list.</summary>
    public double ChangeoverCost { get; init; }

    /// <summary>Costs by pair of tanks.</summary>
    public IReadOnlyList<Changeover> Changeovers { get; init; } = [];

    /// <summary>The tank of period 0. Without one, period 1 is free.</summary>
    public string? InitialTank { get; init; }

    internal double CostOf(string from, string to)
    {
        foreach (var pair in Changeovers)
        {
            if (pair.From == from && pair.To == to)
                return pair.Cost;
        }
        return from == to ? 0 : ChangeoverCost;
    }
}

/// <summary>The cost of one change of tank.</summary>
/// <param name="From">The tank that stops.</param>
/// <param name="To">The tank that starts.</param>
/// <param name="Cost">The cost.</param>
public sealed record Changeover(string From, string To, double Cost);

/// <summary>A pipe.</summary>
/// <param name="From">The sender.</param>
/// <param name="To">The receiver.</param>
/// <param name="MinRate">The least that it carries when in use.</param>
/// <param name="MaxRate">The most that it carries.</param>
public sealed record Line(string From, string To, double MinRate, double MaxRate);
