namespace BranchAndCut.Crude.Cuts;

/// <summary>Defines the restarts of a tank that can move between units: such a move is a start-up, but allows no refill.</summary>
internal sealed class RestartRows(CrudeModel crude) : TankFamily(crude)
{
    public override bool DefinesModel => true;

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        for (int t = 2; t <= Periods && tank.HasRestartColumns; t++)
        {
            rows.Add(tank.Restart[t]).Add(tank.Feeding[t], -1).Add(tank.Feeding[t - 1]).AtLeast(0);
            rows.Add(tank.Restart[t]).Add(tank.Feeding[t - 1]).AtMost(1);
            rows.Add(tank.Restart[t]).Add(tank.StartUp[t], -1).AtMost(0);
        }
    }
}
