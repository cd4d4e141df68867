namespace BranchAndCut.Crude.Instances;

/// <summary>Periods in which a unit has other limits than its own. A unit's campaigns do not overlap.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="First">The first period.</param>
/// <param name="Last">The last period.</param>
public sealed record Campaign(string Unit, int First, int Last)
{
    /// <summary>The least total feed of a period, in place of the unit's.</summary>
    public double? MinRate { get; init; }

    /// <summary>The most total feed of a period, in place of the unit's.</summary>
    public double? MaxRate { get; init; }

    /// <summary>Limits on the feed over these periods, beside the unit's own.</summary>
    public VolumeRange? Demand { get; init; }

    /// <summary>Limits on the combined feed, which replace the unit's key by key.</summary>
    public IReadOnlyDictionary<string, Spec> Spec { get; init; } = new Dictionary<string, Spec>();

    /// <summary>The part up to a period, with its share of the demand.</summary>
    internal Campaign Until(int period)
    {
        double share = (period - First + 1.0) / (Last - First + 1.0);
        return period >= Last
            ? this
            : this with
            {
                Last = period,
                Demand = Demand is null ? null : new(share * Demand.Min, share * Demand.Max),
            };
    }
}
