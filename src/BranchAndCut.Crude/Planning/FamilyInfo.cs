using BranchAndCut.Crude.Instances;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Planning;

/// <summary>What a family's rows are.</summary>
public enum FamilyKind
{
    /// <summary>They state a rule, or define a column. No solution may violate them.</summary>
    Defining,

    /// <summary>Valid cuts of Cortez and Pessoa.</summary>
    PaperCut,

    /// <summary>Other valid cuts.</summary>
    Cut,

    /// <summary>Rows that are known to remove valid schedules.</summary>
    Invalid,
}

/// <summary>The kind of object at which a family's premises are tested.</summary>
public enum FamilyScope
{
    /// <summary>Vessels.</summary>
    Vessels,

    /// <summary>All tanks.</summary>
    Stocks,

    /// <summary>Charging tanks.</summary>
    Tanks,

    /// <summary>Units.</summary>
    Units,
}

/// <summary>A family's name, kind and premises.</summary>
/// <param name="Name">Its name in settings and results.</param>
/// <param name="Kind">What its rows are.</param>
public sealed record FamilyInfo(string Name, FamilyKind Kind)
{
    /// <summary>Where its premises are tested.</summary>
    public FamilyScope Scope { get; init; } = FamilyScope.Tanks;

    /// <summary>
    /// What its proof rests on. Null for rows that state a rule or define a column: they stand wherever that does,
    /// since leaving them out would be no safe default.
    /// </summary>
    public Premises? Premises { get; init; }

    /// <summary>Its mode where the settings are silent.</summary>
    public SeparationMode Mode { get; init; } = SeparationMode.Dynamic;

    /// <summary>Whether it needs the strong formulation's columns.</summary>
    public bool NeedsStrong { get; init; }

    /// <summary>
    /// Whether it states a plain rule, which the paper's formulations hold static whatever the separation mode.
    /// </summary>
    public bool IsPlainRule { get; init; }

    /// <summary>The rule without which a plant has no use for it; null if every plant has.</summary>
    public Rule? OnlyWith { get; init; }

    /// <summary>Whether it needs a model that follows true blends: any of format 2, or with exact blending.</summary>
    public bool NeedsBlends { get; init; }
}
