namespace BranchAndCut.Crude.Instances;

/// <summary>A distillation unit, which runs in every period outside its outages.</summary>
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

    /// <summary>Format 2: the least total feed of a period.</summary>
    public double MinRate { get; init; }

    /// <summary>Format 2: the most total feed of a period.</summary>
    public double? MaxRate { get; init; }

    /// <summary>Format 2: limits on its feed over the horizon.</summary>
    public VolumeRange? Demand { get; init; }

    /// <summary>Format 2: limits on its combined feed, by component or by crude.</summary>
    public IReadOnlyDictionary<string, Spec> Spec { get; init; } = new Dictionary<string, Spec>();

    /// <summary>Format 2: the most tanks that feed it at once.</summary>
    public int MaxTanks { get; init; } = 1;

    /// <summary>Format 2: the least periods between two of its changeovers.</summary>
    public int MinRun { get; init; } = 1;

    /// <summary>Format 2: the most that its feed changes from one period to the next.</summary>
    public double? MaxRateChange { get; init; }

    /// <summary>Format 2: the tanks of period 0, in place of <see cref="InitialTank"/>.</summary>
    public IReadOnlyList<string> InitialTanks { get; init; } = [];

    /// <summary>Format 2: the feed of period 0, from which <see cref="MaxRateChange"/> counts.</summary>
    public double? InitialRate { get; init; }

    /// <summary>Format 2: the first period in which it may change over.</summary>
    public int EarliestChangeover { get; init; } = 1;

    internal IReadOnlyList<string> OpeningTanks => InitialTank is { } tank ? [tank] : InitialTanks;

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
