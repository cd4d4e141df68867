namespace BranchAndCut.Crude.Cuts;

/// <summary>Rule 8's upper limit.</summary>
internal sealed class FeedRateRows(CrudeModel crude) : TankFamily(crude)
{
    public override bool DefinesModel => true;

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        for (int t = 1; t <= Periods; t++)
            rows.Add(tank.Feed[t]).Add(tank.FeedLimit[t], -1).AtMost(0);
    }
}
