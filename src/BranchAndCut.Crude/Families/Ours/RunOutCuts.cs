using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Families.Ours;

/// <summary>
/// A run lives on the stock that it started with. The LP would rather pool runs: feed one's stock early, and then
/// keep it going on the stock of a later restart.
/// Below, Ahead(t,u) is what the run under way in t feeds from u on, and Behind(t) what it has fed up to t; <see
/// cref="RunShares"/> bounds both from below. G(t) is the feed and S(t) the restarts up to t, a0 = initial − min
/// and cap = max − min.
/// Separation: one pass over t, in which those bounds are the largest at the LP point. So each row is the most
/// violated of its exponentially many, and they cannot be listed.
/// </summary>
internal sealed class RunOutCuts(CrudeModel crude) : TankFamily(crude, Info)
{
    private readonly RunShares shares = new(crude.Periods);

    public static FamilyInfo Info { get; } =
        new("run-out", FamilyKind.Cut)
        {
            Premises = new(
                [Rule.Levels, Rule.NoSendWhileReceiving, Rule.FeedRates],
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
        shares.Read(tank, rows.Point);
        RunningSum run = rows.NewSum(),
            fed = rows.NewSum(),
            restarts = rows.NewSum();
        for (int t = 1; t <= Periods; t++)
        {
            fed.Add(tank.Feed[t]);
            restarts.Add(tank.Restart[t]);

            shares.SumAhead(tank, t, t, run);
            StockCoversRun(rows, states.ToFeed[t - 1], run);
            shares.SumAhead(tank, t, t + 1, run);
            StockCoversRun(rows, states.Continuing[t], run);
            RestartAllowsDemand(rows, tank, fed, run, restarts);
            RestartBringsTankful(rows, tank, fed, run, restarts);
            FirstRunEnds(rows, tank, t, restarts);
            shares.SumBehind(tank, t, run);
            RunFitsTank(rows, tank, states, t, run, restarts);
        }
    }

    /// <summary>
    /// Ahead(t,t) ≤ I11(t−1) + I01(t−1), and Ahead(t,t+1) ≤ I11(t). Proof: nothing comes in until the run ends.
    /// </summary>
    private static void StockCoversRun(SeparationContext rows, Expression stock, RunningSum ahead) =>
        rows.Add(stock).AddSum(ahead, -1).AtLeast(0);

    /// <summary>
    /// G(t) + Ahead(t,t+1) ≤ a0 + (DM − a0)·S(t), for DM > a0. Proof: with no restart the tank has only a0 to feed,
    /// and it never feeds more than DM.
    /// </summary>
    private static void RestartAllowsDemand(
        SeparationContext rows,
        TankTerms tank,
        RunningSum fed,
        RunningSum ahead,
        RunningSum restarts
    )
    {
        double initial = tank.Initial - tank.Min;
        if (tank.Demand > initial)
            rows.AddSum(fed).AddSum(ahead).AddSum(restarts, initial - tank.Demand).AtMost(initial);
    }

    /// <summary>
    /// G(t) + Ahead(t,t+1) ≤ a0·y(1) + min(cap, DM)·S(t). Proof: the left side is fed by whole runs that began by t.
    /// </summary>
    private static void RestartBringsTankful(
        SeparationContext rows,
        TankTerms tank,
        RunningSum fed,
        RunningSum ahead,
        RunningSum restarts
    ) =>
        rows.AddSum(fed)
            .AddSum(ahead)
            .AddSum(restarts, -Math.Min(tank.Max - tank.Min, tank.Demand))
            .Add(tank.Feeding[1], -(tank.Initial - tank.Min))
            .AtMost(0);

    /// <summary>y(t) ≤ S(t), for t·fmin > a0. Proof: a run from period 1 cannot last that long.</summary>
    private static void FirstRunEnds(SeparationContext rows, TankTerms tank, int t, RunningSum restarts)
    {
        if (t * tank.MinFeed > tank.Initial - tank.Min + LeastVolume)
            rows.Add(tank.Feeding[t]).AddSum(restarts, -1).AtMost(0);
    }

    /// <summary>
    /// Behind(t) + I11(t−1) + I01(t−1) − feed(t) ≤ cap·y(t) − (cap − a0)·max(0, y(t) − S(t)). Proof: the left side is
    /// the stock that the run began with, which is a0 if there has been no restart.
    /// </summary>
    private static void RunFitsTank(
        SeparationContext rows,
        TankTerms tank,
        StockStates states,
        int t,
        RunningSum behind,
        RunningSum restarts
    )
    {
        double initial = tank.Initial - tank.Min,
            capacity = tank.Max - tank.Min;
        double lack = tank.Feeding[t].ValueAt(rows.Point) > restarts.Value ? capacity - initial : 0;
        rows.Add(tank.Feeding[t], lack)
            .AddSum(restarts, -lack)
            .Add(states.ToFeed[t - 1])
            .Add(tank.Feed[t], -1)
            .AddSum(behind)
            .Add(tank.Feeding[t], -capacity)
            .AtMost(0);
    }
}
