using static BranchAndCut.Crude.Formulations.VesselTerms;

namespace BranchAndCut.Crude.Cuts;

/// <summary>
/// A vessel that stays no longer than it must unloads in every period of its stay, so one of its tanks is receiving.
/// With d the shortest stay, E(u) − A(u−d) is at most 1 if the stay is exactly u−d+1..u, and else at most 0.
/// </summary>
internal sealed class ReceivingCuts(CrudeModel crude) : CrudeFamily(crude)
{
    public override void Separate(SeparationContext rows)
    {
        if (Crude.Instance.StorageSendsWhileReceiving)
            return;
        foreach (var vessel in Crude.Supply.Vessels)
        {
            int stay = vessel.ShortestStay;
            // A last lot within the tolerances could be unloaded with the valve shut.
            if (vessel.Volume - (stay - 1) * vessel.TopRate < 1e-4)
                continue;
            for (int t = 1; t <= Periods; t++)
            {
                if (vessel.Unloaded[t].Terms.IsEmpty)
                    continue;
                for (int end = t; end < t + stay && end <= Periods; end++)
                    rows.Add(vessel.HasLeft[end], -1).Add(At(vessel.HasDocked, end - stay));
                foreach (var storage in Crude.Supply.Storage)
                {
                    if (storage.Vessels.Contains(vessel))
                        rows.Add(storage.Receiving[t]);
                }
                rows.AtLeast(0);
            }
        }
    }
}
