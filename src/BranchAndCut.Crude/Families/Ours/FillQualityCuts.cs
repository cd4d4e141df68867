using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Ours;

/// <summary>
/// What an idle tank receives can miss its range only by as much as its own leftover stock makes up for. The LP
/// would rather dilute it with the stock of a run that is still feeding.
/// Let e(u) be the amount received in u beyond one end of the range: negative if it is inside. For any window a
/// to t:
///   e(a) + … + e(t) ≤ span·(Idle(a−1) + Σ_{a≤u&lt; t} Leftover(u)),
/// and for a = 1 the opening stock's true room times 1 − y(1) stands for span·Idle(0).
/// Proof: over one idle stretch the content stays in range, so the excess received is at most the room in the
/// stock that the stretch began with, which is at most span times its level.
/// Separation: each t gets its best window, by the maximum-subarray recurrence (Bentley, Programming Pearls,
/// 1984).
/// </summary>
internal sealed class FillQualityCuts(CrudeModel crude) : TankFamily(crude, Info)
{
    /// <summary>Differences below this are the LP's noise.</summary>
    private const double Noise = 1e-9;

    public static FamilyInfo Info { get; } =
        new("fill-quality", FamilyKind.Cut)
        {
            Premises = new(
                [Rule.Levels, Rule.NoSendWhileReceiving],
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
        };

    public override bool CanList => false;

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        if (tank.States is not { } states)
            return;
        var window = rows.NewSum();
        foreach (var track in Crude.Tracks)
        {
            if (track.Stock != tank.Stock)
                continue;
            Write(rows, window, tank, states, track, above: true);
            Write(rows, window, tank, states, track, above: false);
        }
    }

    private void Write(
        SeparationContext rows,
        RunningSum excess,
        TankTerms tank,
        StockStates states,
        QualityTrack track,
        bool above
    )
    {
        double room = above ? track.Span * tank.Initial - track.Content[0].Constant : track.Content[0].Constant;
        excess.Clear();
        excess.Add(-room);
        excess.Add(tank.Feeding[1], room);
        for (int t = 1; t <= Periods; t++)
        {
            if (t > 1)
            {
                excess.Add(states.Leftover[t - 1], -track.Span);
                // A window that begins here does at least as well as the one that runs on.
                if (-track.Span * states.Idle[t - 1].ValueAt(rows.Point) >= excess.Value - Noise)
                {
                    excess.Clear();
                    excess.Add(states.Idle[t - 1], -track.Span);
                }
            }
            double before = excess.Value;
            excess.Add(track.Received[t], above ? 1 : -1);
            if (above)
                excess.Add(tank.Stock.Inflow[t], -track.Span);
            if (excess.Value > before + Noise)
                rows.AddSum(excess).AtMost(0);
        }
    }
}
