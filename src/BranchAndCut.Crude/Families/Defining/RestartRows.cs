using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// Defines s(t) = y(t)·(1 − y(t−1)) for a tank that can move between units: s(t) ≥ y(t) − y(t−1), s(t) ≤ 1 −
/// y(t−1) and s(t) ≤ su(t). A move is a start-up but no restart, as it allows no refill. Every row is tested.
/// </summary>
internal sealed class RestartRows(CrudeModel crude) : TankFamily(crude, Info)
{
    public static FamilyInfo Info { get; } = new("restart", FamilyKind.Defining) { NeedsStrong = true };

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        for (int t = 2; t <= Periods && tank.HasRestartColumns; t++)
        {
            rows.Add(tank.Restart[t]).Add(tank.Feeding[t], -1).Add(tank.Feeding[t - 1]).AtLeast(0);
            rows.Add(tank.Restart[t]).Add(tank.Feeding[t - 1]).AtMost(1);
            rows.Add(tank.Restart[t]).Add(tank.StartUp[t], -1).AtMost(0);
            // With several units at once, su(t) may exceed y(t).
            if (tank.Tank.MaxUnits > 1)
                rows.Add(tank.Restart[t]).Add(tank.Feeding[t], -1).AtMost(0);
        }
    }
}
