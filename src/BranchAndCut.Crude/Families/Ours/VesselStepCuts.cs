using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Ours;

/// <summary>
/// With r a vessel's top rate, d its shortest stay and δ(k) = min(volume, (k+1)·r) − min(volume, k·r):
///   Σ_{k&lt; d} δ(k)·E(t+k) ≤ unloaded in 1..t ≤ Σ_{k&lt; d} δ(k)·A(t−k).
/// Proof: it has unloaded at most r in each period since it docked, and has at most r left for each until it
/// leaves.
/// Separation: one pass over t with a running sum.
/// </summary>
internal sealed class VesselStepCuts(CrudeModel crude) : CrudeFamily(crude, Info)
{
    public static FamilyInfo Info { get; } =
        new("vessel-steps", FamilyKind.Cut)
        {
            Scope = FamilyScope.Vessels,
            Premises = new(
                [Rule.Stays],
                [
                    .. Premises.RestrictionsAndFreedoms,
                    Rule.Operations,
                    Rule.VolumeCosts,
                    Rule.Campaigns,
                    Rule.SendSpec,
                    Rule.OpeningBreach,
                    Rule.ChangeCost,
                ]
            ),
            NeedsStrong = true,
        };

    public override void Separate(SeparationContext rows)
    {
        foreach (var vessel in Vessels)
        {
            var unloaded = rows.NewSum();
            for (int t = 1; t <= Periods; t++)
            {
                if (vessel.Unloaded[t].Terms.IsEmpty)
                    continue;
                unloaded.Add(vessel.Unloaded[t]);
                for (int k = 0; k < vessel.ShortestStay; k++)
                    rows.Add(vessel.HasDocked(t - k), -Lot(vessel, k));
                rows.AddSum(unloaded).AtMost(0);
                for (int k = 0; k < vessel.ShortestStay; k++)
                    rows.Add(vessel.HasLeft(t + k), -Lot(vessel, k));
                rows.AddSum(unloaded).AtLeast(0);
            }
        }
    }

    private static double Lot(VesselTerms vessel, int k) =>
        k == vessel.ShortestStay - 1 ? vessel.Volume - k * vessel.TopRate : vessel.TopRate;
}
