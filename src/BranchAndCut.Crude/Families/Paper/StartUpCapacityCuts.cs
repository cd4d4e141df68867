using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Paper;

/// <summary>
/// Cortez and Pessoa's start-up cuts with capacity, for q = min(DM, t·Fmax, max) > V0:
///   su(2) + … + su(min(t, L)) ≥ (G(t) − V0·y(1))/q, with L = L(q), or T + 1 if DM > max.
/// Proof: a run that is under way in period 1 feeds at most V0, and each later one at most q. If DM ≤ max, one
/// start-up meets the row, and the first comes by L(q).
/// The paper ends the sum at L(q) always. That is INVALID when DM > max, as the last of several restarts can come
/// later. That form is kept, off, to show the audit at work.
/// Separation: as for the plain start-up cuts.
/// </summary>
internal sealed class StartUpCapacityCuts(CrudeModel crude, FamilyInfo info) : StartUpCuts(crude, info)
{
    public static FamilyInfo Corrected { get; } =
        Info with
        {
            Name = "start-up-capacity",
            Premises = OnExactDemand(
                Rule.Operations,
                Rule.VolumeCosts,
                Rule.Campaigns,
                Rule.SendSpec,
                Rule.OpeningBreach,
                Rule.ChangeCost
            ),
        };
    public static FamilyInfo AsPrinted { get; } =
        Corrected with
        {
            Name = "start-up-capacity-printed",
            Kind = FamilyKind.Invalid,
            Mode = SeparationMode.Off,
        };

    protected override double Reach(TankTerms tank, int t) => Math.Min(base.Reach(tank, t), tank.Max);

    protected override int LastCounted(TankTerms tank, double volume) =>
        tank.Demand > tank.Max && Name != AsPrinted.Name ? Periods + 1 : LatestRestart(tank, volume);

    protected override void Write(SeparationContext startUps, TankTerms tank, RunningSum fed, double volume) =>
        startUps.AddSum(fed, -1 / volume).Add(tank.Feeding[1], tank.Initial / volume).AtLeast(0);
}
