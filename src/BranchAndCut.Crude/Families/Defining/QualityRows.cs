using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// Rule 10's upper limits; the lower ones are bounds. For each track: content(t) ≤ span·V(t), and amount(t) ≤
/// span·F(t) on each outlet. Properties that follow from the tracks keep their limits likewise. Every row is
/// tested.
/// </summary>
internal sealed class QualityRows(CrudeModel crude) : CrudeFamily(crude, Info)
{
    public static FamilyInfo Info { get; } =
        new("quality", FamilyKind.Defining) { Scope = FamilyScope.Stocks, IsPlainRule = true };

    public override void Separate(SeparationContext rows)
    {
        foreach (var track in Crude.Tracks)
        {
            var (level, outlets) = (track.Stock.Level, track.Stock.Outlets);
            for (int t = 1; t <= Periods; t++)
            {
                rows.Add(track.Content[t]).Add(level[t], -track.Span).AtMost(0);
                for (int outlet = 0; outlet < outlets.Count; outlet++)
                    rows.Add(track.Amounts[outlet][t]).Add(outlets[outlet].Flow[t], -track.Span).AtMost(0);
            }
        }
        foreach (var excess in Crude.BlendLimits)
        {
            for (int t = 1; t <= Periods; t++)
                rows.Add(excess[t]).AtMost(0);
        }
    }
}
