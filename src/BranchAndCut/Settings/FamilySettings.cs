namespace BranchAndCut.Cuts;

/// <summary>When a family's rows enter the LP.</summary>
public enum SeparationMode
{
    /// <summary>Never.</summary>
    Off,

    /// <summary>All of them, from the start.</summary>
    Static,

    /// <summary>When violated at the root. Rows that define the model are still enforced everywhere.</summary>
    Root,

    /// <summary>When violated, anywhere in the tree.</summary>
    Dynamic,
}

/// <summary>One family's strategy. Null means the family's own default, and failing that the one stated here.</summary>
/// <remarks>No limit applies to a defining family at an integer point.</remarks>
public sealed record FamilySettings
{
    /// <summary>Default: dynamic.</summary>
    public SeparationMode? Mode { get; init; }

    /// <summary>The deepest node separated. Default: no limit.</summary>
    public int? MaxDepth { get; init; }

    /// <summary>Separate at depths that are multiples of this. Default: 1.</summary>
    public int? Frequency { get; init; }

    /// <summary>The most rounds at the root. Default: 100.</summary>
    public int? RootRounds { get; init; }

    /// <summary>The most rounds at any other node. Default: 1, and 20 for a defining family.</summary>
    public int? Rounds { get; init; }

    /// <summary>The most rows added in a round. Default: 100, and no limit for a defining family.</summary>
    public int? CutsPerRound { get; init; }

    /// <summary>Rows violated by less are ignored. Default: 1e-4.</summary>
    public double? MinViolation { get; init; }
}
