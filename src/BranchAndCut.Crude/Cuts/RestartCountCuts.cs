namespace BranchAndCut.Crude.Cuts;

/// <summary>The demand takes a whole number of tankfuls, less the initial stock if the tank starts by feeding.</summary>
internal sealed class RestartCountCuts(CrudeModel crude) : TankFamily(crude)
{
    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        double capacity = tank.Max - tank.Min;
        if (capacity < LeastVolume)
            return;
        double Tankfuls(double volume) => Math.Clamp(Math.Ceiling(volume / capacity - 1e-6), 0, Periods);
        double ifFeeding = Tankfuls(tank.Demand - (tank.Initial - tank.Min)),
            ifIdle = Tankfuls(tank.Demand);
        for (int t = 2; t <= Periods; t++)
            rows.Add(tank.Restart[t]);
        rows.Add(tank.Feeding[1], ifIdle - ifFeeding).AtLeast(ifIdle);
    }
}
