using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// Rule 8's upper limit where one column carries a tank's feed: feed(t) ≤ Σ top(line)·D(line,t). Every row is
/// tested.
/// </summary>
internal sealed class FeedRateRows(CrudeModel crude) : TankFamily(crude, Info)
{
    public static FamilyInfo Info { get; } = new("feed-rate", FamilyKind.Defining) { NeedsStrong = true };

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        for (int t = 1; t < tank.FeedLimit.Count; t++)
            rows.Add(tank.Feed[t]).Add(tank.FeedLimit[t], -1).AtMost(0);
    }
}
