namespace BranchAndCut.Crude.Cuts;

/// <summary>
/// A run lives on the stock that it started with. The LP would rather pool runs: feed one's stock early, and then keep it
/// going on the stock of a later restart. There are exponentially many rows (see <see cref="RunShares"/>), so they cannot be listed.
/// </summary>
internal sealed class RunOutCuts(CrudeModel crude) : TankFamily(crude)
{
    private readonly RunShares shares = new(crude.Periods);

    public override bool CanList => false;

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        if (tank.States is not { } states)
            return;
        shares.Read(tank, rows.Point);
        RunningSum run = rows.NewSum(),
            fed = rows.NewSum(),
            restarts = rows.NewSum();
        double initial = tank.Initial - tank.Min,
            capacity = tank.Max - tank.Min;
        for (int t = 1; t <= Periods; t++)
        {
            fed.Add(tank.Feed[t]);
            restarts.Add(tank.Restart[t]);

            // The stock covers the rest of the run, before period t and after it.
            shares.SumAhead(tank, t, t, run);
            rows.Add(states.ToFeed[t - 1]).AddSum(run, -1).AtLeast(0);
            shares.SumAhead(tank, t, t + 1, run);
            rows.Add(states.Continuing[t]).AddSum(run, -1).AtLeast(0);

            // What has been fed, and what the run still needs, comes from the initial stock and the restarts so far.
            if (tank.Demand > initial)
                rows.AddSum(fed).AddSum(run).AddSum(restarts, initial - tank.Demand).AtMost(initial);
            rows.AddSum(fed)
                .AddSum(run)
                .AddSum(restarts, -Math.Min(capacity, tank.Demand))
                .Add(tank.Feeding[1], -initial)
                .AtMost(0);
            if (t * tank.MinFeed > initial + LeastVolume)
                rows.Add(tank.Feeding[t]).AddSum(restarts, -1).AtMost(0);

            // What the run has fed and still holds is at most a tankful, or the initial stock if it is the first run.
            shares.SumBehind(tank, t, run);
            if (tank.Feeding[t].ValueAt(rows.Point) > restarts.Value)
                rows.Add(tank.Feeding[t], capacity - initial).AddSum(restarts, initial - capacity);
            rows.Add(states.ToFeed[t - 1]).Add(tank.Feed[t], -1).AddSum(run).Add(tank.Feeding[t], -capacity).AtMost(0);
        }
    }
}
