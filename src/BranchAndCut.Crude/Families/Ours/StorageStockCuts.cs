using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Ours;

/// <summary>
/// For a tank with a binary R(t): outflow(t) ≤ V(t−1) − min and inflow(t) ≤ max − V(t−1). If only vessels fill
/// it, also R(t) ≤ Σ docked(v,t) over those.
/// Proof: in a period it only sends or only receives, so its level moves one way. R(t) may be 0 unless something
/// comes.
/// Separation: every row is tested.
/// </summary>
internal sealed class StorageStockCuts(CrudeModel crude) : CrudeFamily(crude, Info)
{
    public static FamilyInfo Info { get; } =
        new("storage-stock", FamilyKind.Cut)
        {
            Scope = FamilyScope.Stocks,
            Premises = new(
                [Rule.Stays, Rule.Levels, Rule.NoSendWhileReceiving],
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
        foreach (var stock in Stocks)
        {
            var vessels = Crude.Vessels.Where(vessel => vessel.Lines.Any(stock.Inlets.Contains)).ToList();
            for (int t = 1; t <= Periods; t++)
            {
                if (stock.Receiving[t].Terms.IsEmpty)
                    continue;
                rows.Add(stock.Level[t - 1]).Add(stock.Outflow[t], -1).AtLeast(stock.Min);
                rows.Add(stock.Level[t - 1]).Add(stock.Inflow[t]).AtMost(stock.Max);
                if (vessels.Count < stock.Inlets.Count)
                    continue;
                foreach (var vessel in vessels)
                    rows.Add(vessel.Docked[t]);
                rows.Add(stock.Receiving[t], -1).AtLeast(0);
            }
        }
    }
}
