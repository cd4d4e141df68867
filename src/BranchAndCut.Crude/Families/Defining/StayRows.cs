using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// Rules 1 and 2 on the vessel steps, with d the shortest stay. Every row is tested.
///   A(t−1) ≤ A(t), E(t−1) ≤ E(t) and E(t) ≤ A(t−d+1);
///   for the next vessel, A′(t) ≤ E(t−1) at one berth and A′(t) ≤ A(t) at several.
/// </summary>
internal sealed class StayRows(CrudeModel crude) : CrudeFamily(crude, Info)
{
    public static FamilyInfo Info { get; } =
        new("stay", FamilyKind.Defining) { Scope = FamilyScope.Vessels, NeedsStrong = true };

    public override void Separate(SeparationContext rows)
    {
        VesselTerms? previous = null;
        foreach (var vessel in Vessels)
        {
            for (int t = 1; t <= Periods; t++)
            {
                Write(rows, vessel.HasDocked(t - 1), vessel.HasDocked(t));
                Write(rows, vessel.HasLeft(t - 1), vessel.HasLeft(t));
                Write(rows, vessel.HasLeft(t), vessel.HasDocked(t - vessel.ShortestStay + 1));
                if (previous is not null)
                    Write(
                        rows,
                        vessel.HasDocked(t),
                        Crude.Instance.Berths == 1 ? previous.HasLeft(t - 1) : previous.HasDocked(t)
                    );
            }
            previous = vessel;
        }
    }

    /// <summary>Leaves out the rows that a constant step makes true.</summary>
    private static void Write(SeparationContext rows, Expression lower, Expression upper)
    {
        if (lower is not { Terms.IsEmpty: true, Constant: 0 } && upper is not { Terms.IsEmpty: true, Constant: 1 })
            rows.Add(lower).Add(upper, -1).AtMost(0);
    }
}
