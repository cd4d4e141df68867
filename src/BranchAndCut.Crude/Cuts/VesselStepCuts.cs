using static BranchAndCut.Crude.Formulations.VesselTerms;

namespace BranchAndCut.Crude.Cuts;

/// <summary>A vessel unloads at most its top rate in each period since it docked, and in each until it leaves.</summary>
internal sealed class VesselStepCuts(CrudeModel crude) : CrudeFamily(crude)
{
    public override void Separate(SeparationContext rows)
    {
        foreach (var vessel in Crude.Supply.Vessels)
        {
            var unloaded = rows.NewSum();
            for (int t = 1; t <= Periods; t++)
            {
                if (vessel.Unloaded[t].Terms.IsEmpty)
                    continue;
                unloaded.Add(vessel.Unloaded[t]);
                for (int k = 0; k < vessel.ShortestStay; k++)
                    rows.Add(At(vessel.HasDocked, t - k), -Lot(vessel, k));
                rows.AddSum(unloaded).AtMost(0);
                for (int k = 0; k < vessel.ShortestStay; k++)
                    rows.Add(At(vessel.HasLeft, t + k), -Lot(vessel, k));
                rows.AddSum(unloaded).AtLeast(0);
            }
        }
    }

    /// <summary>δ(k): what the k-th period of the shortest stay unloads.</summary>
    private static double Lot(VesselTerms vessel, int k) =>
        k == vessel.ShortestStay - 1 ? vessel.Volume - k * vessel.TopRate : vessel.TopRate;
}
