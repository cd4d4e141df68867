using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// Rule 5, one row for each line and period, all of which are tested:
///   F(into a charging tank, t) ≤ top·(1 − y(t)) and F(from a tank to another, t) ≤ top·(1 − R(t)).
/// </summary>
internal sealed class TransferRows(CrudeModel crude) : CrudeFamily(crude, Info)
{
    public static FamilyInfo Info { get; } = new("transfer", FamilyKind.Defining) { IsPlainRule = true };

    public override void Separate(SeparationContext rows)
    {
        foreach (var tank in Tanks)
            Shut(rows, tank.Stock.Inlets, tank.Feeding);
        foreach (var stock in Crude.Stocks)
            Shut(rows, stock.Transfers, stock.Receiving);
    }

    private void Shut(SeparationContext rows, IReadOnlyList<LineTerms> lines, IReadOnlyList<Expression> busy)
    {
        foreach (var line in lines)
        {
            for (int t = 1; t <= Periods; t++)
            {
                if (!busy[t].Terms.IsEmpty && !line.Flow[t].Terms.IsEmpty)
                    rows.Add(line.Flow[t]).Add(busy[t], line.TopRate).AtMost(line.TopRate);
            }
        }
    }
}
