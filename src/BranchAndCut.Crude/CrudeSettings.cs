namespace BranchAndCut.Crude;

/// <summary>The search's settings, with the choices of the crude problem.</summary>
public sealed record CrudeSettings : SearchSettings
{
    internal const string UnitMerging = "unit-merging",
        CountBranching = "count-branching";

    /// <summary>The model to solve.</summary>
    public Formulation Formulation { get; init; } = Formulation.Strong;

    /// <summary>Whether a schedule must be on spec under true mixing.</summary>
    public Blending Blending { get; init; }

    /// <summary>An earlier schedule to start from. It need not be feasible any more.</summary>
    public Schedule? Start { get; init; }

    /// <summary>The periods up to this one stay as in <see cref="Start"/>.</summary>
    public int FreezeUntil { get; init; }

    internal bool IsElastic { get; init; }

    /// <summary>A frozen past tells the units apart.</summary>
    internal bool MergesUnits =>
        Formulation == Formulation.Strong && FreezeUntil == 0 && !Disabled.Contains(UnitMerging);

    internal bool BranchesOnCounts => Formulation == Formulation.Strong && !Disabled.Contains(CountBranching);

    internal bool SplitsStock =>
        Formulation == Formulation.Strong
        && Families.GetValueOrDefault(FamilyCatalog.StockByState)?.Mode != SeparationMode.Off;

    /// <summary>Without the names that only the formulations know, with rounding cuts at strong's root, and with the other formulations' plain rules static.</summary>
    internal CrudeSettings ForEngine()
    {
        var families = new Dictionary<string, FamilySettings>(Families);
        if (Formulation == Formulation.Strong)
        {
            var rounding = families.GetValueOrDefault("mir") ?? new();
            families["mir"] = rounding with { Mode = rounding.Mode ?? SeparationMode.Root };
        }
        else
        {
            foreach (string rule in FamilyCatalog.Rules)
                families.TryAdd(rule, new() { Mode = SeparationMode.Static });
            foreach (string name in FamilyCatalog.StrongOnly)
            {
                if (families.Remove(name, out var family) && family.Mode != SeparationMode.Off)
                    throw new InvalidInputException($"family: '{name}' needs the strong formulation");
            }
        }
        return this with
        {
            Families = families,
            Disabled = [.. Disabled.Where(name => name is not (UnitMerging or CountBranching))],
        };
    }
}
