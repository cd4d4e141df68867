using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// Rule 13, for each period u from t+1 to t + settling. Every row is tested.
///   F(into a charging tank, t) ≤ top·(1 − y(u)) and F(from a tank to another, u) ≤ top·(1 − R(t)).
/// Where restarts are exact, y(u−1) + s(u) stands for y(u). It is at least as large, and 1 only if the tank feeds
/// in u−1 or in u.
/// </summary>
internal sealed class SettlingRows(CrudeModel crude) : CrudeFamily(crude, Info)
{
    public static FamilyInfo Info { get; } =
        new("settling", FamilyKind.Defining) { IsPlainRule = true, OnlyWith = Rule.Settling };

    public override void Separate(SeparationContext rows)
    {
        foreach (var tank in Tanks)
        {
            foreach (var line in tank.Stock.Inlets)
            {
                for (int t = 1; t <= Periods; t++)
                {
                    for (int u = t + 1; u <= Periods && u - t <= tank.Tank.Settling && !line.Flow[t].Terms.IsEmpty; u++)
                    {
                        if (tank.States is null)
                            rows.Add(tank.Feeding[u], line.TopRate);
                        else
                            rows.Add(tank.Feeding[u - 1], line.TopRate).Add(tank.Restart[u], line.TopRate);
                        rows.Add(line.Flow[t]).AtMost(line.TopRate);
                    }
                }
            }
        }
        foreach (var stock in Crude.Stocks)
        {
            foreach (var line in stock.Transfers)
            {
                for (int t = 1; t <= Periods; t++)
                {
                    for (
                        int u = t + 1;
                        u <= Periods && u - t <= stock.Tank.Settling && !stock.Receiving[t].Terms.IsEmpty;
                        u++
                    )
                        rows.Add(line.Flow[u]).Add(stock.Receiving[t], line.TopRate).AtMost(line.TopRate);
                }
            }
        }
    }
}
