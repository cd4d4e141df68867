namespace BranchAndCut.Crude.Cuts;

/// <summary>A tank that starts on a unit and delivers more than its initial stock must first have been switched off.</summary>
internal sealed class SwitchOffCuts(CrudeModel crude, bool perUnit) : TankFamily(crude)
{
    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        if (tank.Demand - tank.Initial < LeastVolume || tank.MaxFeed == 0)
            return;
        if (!perUnit)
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
