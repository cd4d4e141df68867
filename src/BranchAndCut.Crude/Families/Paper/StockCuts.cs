using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Paper;

/// <summary>
/// Cortez and Pessoa's stock cuts: feed(t) ≤ V(t−1).
/// Proof: while a tank feeds it does not receive, so V(t) ≤ V(t−1) − feed(t), and V(t) ≥ 0.
/// Separation: every row is tested.
/// </summary>
internal sealed class StockCuts(CrudeModel crude) : TankFamily(crude, Info)
{
    public static FamilyInfo Info { get; } =
        new("stock", FamilyKind.PaperCut)
        {
            Premises = new(
                [Rule.Levels, Rule.NoSendWhileReceiving],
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
        };

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        for (int t = 2; t <= Periods; t++)
            rows.Add(tank.Feed[t]).Add(tank.Level[t - 1], -1).AtMost(0);
    }
}
