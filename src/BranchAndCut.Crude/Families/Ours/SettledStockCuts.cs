using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Ours;

/// <summary>
/// Settling lengthens every refill. With k the settling time, for t&lt; T:
///   inflow(t−k+1) + … + inflow(t) ≤ I00(t).
/// Proof: a tank that has received in those periods feeds in neither t nor t+1, and has sent nothing since. So it
/// still holds all of that above its minimum.
/// Separation: every row is tested.
/// </summary>
internal sealed class SettledStockCuts(CrudeModel crude) : TankFamily(crude, Info)
{
    public static FamilyInfo Info { get; } =
        new("settled-stock", FamilyKind.Cut)
        {
            Premises = new(
                [Rule.Levels, Rule.Settling],
                [
                    .. Premises.Restrictions,
                    Rule.FreeLayout,
                    Rule.SeveralTanks,
                    Rule.SeveralUnits,
                    Rule.Operations,
                    Rule.VolumeCosts,
                    Rule.Campaigns,
                    Rule.SendSpec,
                    Rule.OpeningBreach,
                    Rule.ChangeCost,
                ]
            ),
            NeedsStrong = true,
            OnlyWith = Rule.Settling,
        };

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        for (int t = 1; t < Periods && tank.States is { } states && tank.Tank.Settling > 0; t++)
        {
            for (int u = t; u >= 1 && t - u < tank.Tank.Settling; u--)
                rows.Add(tank.Stock.Inflow[u]);
            rows.Add(states.Resting[t], -1).AtMost(0);
        }
    }
}
