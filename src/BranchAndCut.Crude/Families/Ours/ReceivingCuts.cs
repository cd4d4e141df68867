using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Ours;

/// <summary>
/// With d a vessel's shortest stay: Σ_{t≤u&lt; t+d} (E(u) − A(u−d)) ≤ Σ R(t) over its tanks.
/// Proof: E(u) − A(u−d) is 1 if the stay is exactly u−d+1..u, and else at most 0. A vessel that stays no longer
/// than it must unloads in every period of its stay, so one of its tanks receives.
/// Separation: every row is tested.
/// </summary>
internal sealed class ReceivingCuts(CrudeModel crude) : CrudeFamily(crude, Info)
{
    /// <summary>A last lot within the tolerances could be unloaded with the valve shut.</summary>
    private const double LeastLot = 1e-4;

    public static FamilyInfo Info { get; } =
        new("receiving", FamilyKind.Cut)
        {
            Scope = FamilyScope.Vessels,
            Premises = new(
                [Rule.Stays],
                [
                    .. Premises.Restrictions,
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
            int stay = vessel.ShortestStay;
            var stocks = Crude.Stocks.Where(stock => stock.Inlets.Any(vessel.Lines.Contains)).ToList();
            if (
                vessel.Volume - (stay - 1) * vessel.TopRate < LeastLot
                || stocks.Exists(stock => stock.SendsWhileReceiving)
            )
                continue;
            for (int t = 1; t <= Periods; t++)
            {
                if (vessel.Unloaded[t].Terms.IsEmpty)
                    continue;
                for (int end = t; end < t + stay && end <= Periods; end++)
                    rows.Add(vessel.HasLeft(end), -1).Add(vessel.HasDocked(end - stay));
                foreach (var stock in stocks)
                    rows.Add(stock.Receiving[t]);
                rows.AtLeast(0);
            }
        }
    }
}
