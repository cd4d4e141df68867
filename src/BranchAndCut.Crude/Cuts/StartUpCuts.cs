namespace BranchAndCut.Crude.Cuts;

/// <summary>A tank that has delivered more than its initial stock must have started up.</summary>
internal class StartUpCuts(CrudeModel crude) : TankFamily(crude)
{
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
