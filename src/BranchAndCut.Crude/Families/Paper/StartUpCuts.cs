using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Paper;

/// <summary>
/// Cortez and Pessoa's start-up cuts, for q = min(DM, t·Fmax) > V0:
///   su(2) + … + su(min(t, L(q))) ≥ (G(t) − V0)/(q − V0).
/// Proof: a tank that has fed more than V0 by t has been refilled and has started up, by t and by L(q). As G(t) ≤
/// q, the right side is at most 1.
/// Separation: one pass over t with running sums. The row for T dominates those from L on.
/// </summary>
internal class StartUpCuts(CrudeModel crude, FamilyInfo info) : PaperFamily(crude, info)
{
    public static FamilyInfo Info { get; } =
        new("start-up", FamilyKind.PaperCut)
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

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        RunningSum fed = rows.NewSum(),
            ups = rows.NewSum();
        for (int t = 1; t <= Periods; t++)
        {
            fed.Add(tank.Feed[t]);
            ups.Add(tank.StartUp[t]);
            double volume = Reach(tank, t);
            if (t < 2 || volume - tank.Initial < LeastVolume)
                continue;

            int latest = LastCounted(tank, volume);
            if (t < Periods && t >= latest)
                continue;
            for (int late = Math.Max(1, latest + 1); late <= t; late++)
                ups.Add(tank.StartUp[late], -1);
            Write(rows.AddSum(ups), tank, fed, volume);
        }
    }

    /// <summary>q: the most that counts as delivered by period t.</summary>
    protected virtual double Reach(TankTerms tank, int t) => Math.Min(tank.Demand, t * tank.MaxFeed);

    protected virtual int LastCounted(TankTerms tank, double volume) => LatestRestart(tank, volume);

    protected virtual void Write(SeparationContext startUps, TankTerms tank, RunningSum fed, double volume) =>
        startUps.AddSum(fed, -1 / (volume - tank.Initial)).AtLeast(-tank.Initial / (volume - tank.Initial));
}
