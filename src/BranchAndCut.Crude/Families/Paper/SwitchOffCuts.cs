using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Families.Paper;

/// <summary>
/// Cortez and Pessoa's switch-off cuts, for DM > V0, over all units or for each:
///   so(1) + … + so(min(t, L(DM)) − 2) ≥ (G(t) − V0)/(DM − V0) − 1 + y(1).
/// Proof: the right side is positive only if the tank starts on a unit and has fed more than V0 by t. Then it has
/// stopped, been refilled in the next period at the earliest, and restarted by t and by L(DM). The right side is
/// at most 1.
/// Separation: one pass over t with running sums. The row for T dominates those from L − 2 on.
/// </summary>
internal sealed class SwitchOffCuts(CrudeModel crude, FamilyInfo info) : PaperFamily(crude, info)
{
    public static FamilyInfo Info { get; } =
        new("switch-off", FamilyKind.PaperCut)
        {
            Premises = OnExactDemand(
                Rule.Operations,
                Rule.VolumeCosts,
                Rule.Campaigns,
                Rule.SendSpec,
                Rule.OpeningBreach,
                Rule.ChangeCost
            ),
        };
    public static FamilyInfo PerUnit { get; } = Info with { Name = "switch-off-unit" };

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        if (tank.Demand - tank.Initial < LeastVolume || tank.MaxFeed == 0)
            return;
        if (Name == Info.Name)
            Write(rows, tank, tank.SwitchOff, tank.Feeding[1]);
        else
        {
            foreach (var link in tank.Links)
                Write(rows, tank, link.SwitchOff, link.Feeds[1]);
        }
    }

    private void Write(SeparationContext rows, TankTerms tank, IReadOnlyList<Expression> switchOff, Expression starts)
    {
        double refill = tank.Demand - tank.Initial;
        int latest = LatestRestart(tank, tank.Demand);
        RunningSum fed = rows.NewSum(),
            offs = rows.NewSum();
        for (int t = 1; t <= Periods; t++)
        {
            fed.Add(tank.Feed[t]);
            if (t > 2 && t <= latest)
                offs.Add(switchOff[t - 2]);
            if (t >= 2 && (t < latest - 2 || t == Periods))
                rows.AddSum(offs).AddSum(fed, -1 / refill).Add(starts, -1).AtLeast(-tank.Initial / refill - 1);
        }
    }
}
