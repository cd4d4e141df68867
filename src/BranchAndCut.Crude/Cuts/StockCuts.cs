namespace BranchAndCut.Crude.Cuts;

/// <summary>A tank that feeds does not receive, so it feeds only what it held before.</summary>
internal sealed class StockCuts(CrudeModel crude) : TankFamily(crude)
{
    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        for (int t = 2; t <= Periods; t++)
            rows.Add(tank.Feed[t]).Add(tank.Level[t - 1], -1).AtMost(0);
    }
}
