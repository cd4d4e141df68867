using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// Rules 3 and 5, one row for each line and period, all of which are tested:
///   F(from a vessel, t) ≤ top·open(t) and F(into a tank, t) ≤ top·R(t).
/// </summary>
internal sealed class UnloadingRows(CrudeModel crude) : CrudeFamily(crude, Info)
{
    public static FamilyInfo Info { get; } =
        new("unloading", FamilyKind.Defining) { Scope = FamilyScope.Vessels, IsPlainRule = true };

    public override void Separate(SeparationContext rows)
    {
        foreach (var vessel in Vessels)
        {
            foreach (var line in vessel.Lines)
            {
                for (int t = 1; t <= Periods; t++)
                    Open(rows, line, vessel.Open[t], t);
            }
        }
        foreach (var stock in Crude.Stocks)
        {
            foreach (var line in stock.Inlets)
            {
                for (int t = 1; t <= Periods; t++)
                {
                    if (!stock.Receiving[t].Terms.IsEmpty)
                        Open(rows, line, stock.Receiving[t], t);
                }
            }
        }
    }

    private static void Open(SeparationContext rows, LineTerms line, Expression isOpen, int t)
    {
        if (!line.Flow[t].Terms.IsEmpty)
            rows.Add(line.Flow[t]).Add(isOpen, -line.TopRate).AtMost(0);
    }
}
