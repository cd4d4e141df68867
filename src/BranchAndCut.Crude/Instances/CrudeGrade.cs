namespace BranchAndCut.Crude.Instances;

/// <summary>A named crude.</summary>
/// <param name="Name">Its name.</param>
public sealed record CrudeGrade(string Name)
{
    /// <summary>Its value of each component.</summary>
    public IReadOnlyDictionary<string, double> Quality { get; init; } = new Dictionary<string, double>();

    /// <summary>What a unit of its volume earns when it is fed.</summary>
    public double Margin { get; init; }
}
