using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Planning;

/// <summary>
/// What a family or a reformulation rests on. It applies to a vessel, tank or unit only where all of <paramref
/// name="RestsOn"/> is in force, and where it has been cleared against every rule that a field has put in force
/// there. So a rule that nobody thought of switches it off.
/// </summary>
/// <param name="RestsOn">The rules that its proof uses.</param>
/// <param name="ClearedAgainst">The rules that were checked to leave its proof whole.</param>
public sealed record Premises(IReadOnlyList<Rule> RestsOn, IReadOnlyList<Rule> ClearedAgainst)
{
    /// <summary>
    /// The rules up to <see cref="Rule.NamedCrudes"/> that only forbid schedules or price them, and leave the meaning of
    /// every column as it is. A row that holds for all schedules without them holds with them. This list never grows:
    /// each proof is cleared against a later rule by naming it.
    /// </summary>
    public static IReadOnlyList<Rule> Restrictions { get; } =
        Array.AsReadOnly(
            Array.FindAll(Enum.GetValues<Rule>(), rule =>
                rule is > Rule.ExactDemand and <= Rule.NamedCrudes && Array.IndexOf(Freedoms, rule) < 0
            )
        );

    /// <summary>
    /// <see cref="Restrictions"/>, and those up to there that allow more than the paper's plant does: other layouts,
    /// and shared tanks and units. It never grows either.
    /// </summary>
    public static IReadOnlyList<Rule> RestrictionsAndFreedoms { get; } = [.. Restrictions, .. Freedoms];

    private static Rule[] Freedoms => [Rule.FreeLayout, Rule.SendsToTanks, Rule.SeveralTanks, Rule.SeveralUnits];

    /// <summary>Why it does not apply under these rules, or null if it does.</summary>
    public string? ObjectionTo(IReadOnlySet<Rule> inForce)
    {
        foreach (var rule in RestsOn)
        {
            if (!inForce.Contains(rule))
                return $"it rests on {rule}, which is not in force";
        }
        foreach (var rule in inForce)
        {
            if (rule > Rule.ExactDemand && !ClearedAgainst.Contains(rule) && !RestsOn.Contains(rule))
                return $"it is not cleared against {rule}";
        }
        return null;
    }
}

/// <summary>A family or reformulation that was left out at some objects.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Objects">The vessels, tanks or units.</param>
/// <param name="Reason">The premise that fails there.</param>
public sealed record SwitchedOff(string Name, IReadOnlyList<string> Objects, string Reason);
