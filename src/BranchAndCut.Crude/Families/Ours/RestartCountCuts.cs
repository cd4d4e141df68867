using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Ours;

/// <summary>
/// A demand takes a whole number of tankfuls. With cap = max − min, a0 = initial − min and DM the least demand:
///   Σ s(t) ≥ ⌈(DM − a0)/cap⌉·y(1) + ⌈DM/cap⌉·(1 − y(1)).
/// Proof: a tank does not receive during a run, so one under way in period 1 feeds at most a0, and each later one
/// at most cap.
/// Separation: there is one row for each tank.
/// </summary>
internal sealed class RestartCountCuts(CrudeModel crude) : TankFamily(crude, Info)
{
    /// <summary>A quotient this little above a whole number is taken for it.</summary>
    private const double Rounding = 1e-6;

    public static FamilyInfo Info { get; } =
        new("restart-count", FamilyKind.Cut)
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
            NeedsStrong = true,
            Mode = SeparationMode.Static,
        };

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        double capacity = tank.Max - tank.Min;
        if (capacity < LeastVolume)
            return;
        double Tankfuls(double volume) => Math.Clamp(Math.Ceiling(volume / capacity - Rounding), 0, Periods);
        double ifFeeding = Tankfuls(tank.LeastDemand - (tank.Initial - tank.Min)),
            ifIdle = Tankfuls(tank.LeastDemand);
        for (int t = 2; t <= Periods; t++)
            rows.Add(tank.Restart[t]);
        rows.Add(tank.Feeding[1], ifIdle - ifFeeding).AtLeast(ifIdle);
    }
}
