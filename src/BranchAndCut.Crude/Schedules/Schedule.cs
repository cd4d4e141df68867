namespace BranchAndCut.Crude.Schedules;

/// <summary>What happens in each period, by name.</summary>
/// <param name="Berthings">One for each vessel.</param>
/// <param name="Feeds">One for each unit.</param>
/// <param name="Flows">The movements; a line and period without one carries nothing.</param>
public sealed record Schedule(IReadOnlyList<Berthing> Berthings, IReadOnlyList<Feed> Feeds, IReadOnlyList<Flow> Flows);

/// <summary>A vessel's stay.</summary>
/// <param name="Vessel">The vessel.</param>
/// <param name="First">Its first period at the berth.</param>
/// <param name="Last">Its last.</param>
public sealed record Berthing(string Vessel, int First, int Last);

/// <summary>What feeds a unit.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="Tanks">The charging tank of each period.</param>
public sealed record Feed(string Unit, IReadOnlyList<string> Tanks);

/// <summary>One period's movement on a line.</summary>
/// <param name="From">The sender.</param>
/// <param name="To">The receiver.</param>
/// <param name="Period">The period, from 1.</param>
/// <param name="Volume">The volume.</param>
/// <param name="Quality">Its value of each component.</param>
public sealed record Flow(
    string From,
    string To,
    int Period,
    double Volume,
    IReadOnlyDictionary<string, double> Quality
);

/// <summary>A schedule's cost by kind.</summary>
/// <param name="Unloading">Periods at the berth.</param>
/// <param name="Waiting">Periods at sea.</param>
/// <param name="Inventory">Stock held.</param>
/// <param name="Changeover">Changes of feed tank.</param>
public sealed record Costs(double Unloading, double Waiting, double Inventory, double Changeover)
{
    /// <summary>The sum.</summary>
    public double Total => Unloading + Waiting + Inventory + Changeover;
}

/// <summary>How tanks mix.</summary>
public enum Blending
{
    /// <summary>A tank may send any quality within its spec, as long as the amounts balance.</summary>
    Linear,

    /// <summary>A tank receives, mixes perfectly, and sends what it holds.</summary>
    Exact,
}
