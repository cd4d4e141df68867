using BranchAndCut.Search;

namespace BranchAndCut.Settings;

/// <summary>The engine's own names for <see cref="SearchSettings.Disabled"/>.</summary>
internal static class Techniques
{
    public const string Presolve = "presolve",
        Propagation = "propagation",
        ReducedCostFixing = "reduced-cost-fixing",
        ParentBasis = "parent-basis",
        FreeRounding = "free-rounding",
        EarlySplits = "early-splits";

    public static readonly string[] All =
    [
        Presolve,
        Propagation,
        ReducedCostFixing,
        ParentBasis,
        FreeRounding,
        EarlySplits,
    ];
}
