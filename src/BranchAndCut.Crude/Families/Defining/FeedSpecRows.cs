using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// Rules 17 and 25. With e the excess over one end of the spec, times the volume: Σ_j e(feed of j, t) ≤ 0. Every row is
/// tested.
/// A unit's only tank is on spec by itself, so each e(feed of j, t) ≤ 0. If its line has a least rate it does
/// send, and under true mixing it holds what it sends: e(content of j, t) ≤ most·max·(1 − D(j,t)), where no blend
/// exceeds the end by more than "most".
/// </summary>
internal sealed class FeedSpecRows(CrudeModel crude) : CrudeFamily(crude, Info)
{
    public static FamilyInfo Info { get; } =
        new("feed-spec", FamilyKind.Defining)
        {
            Scope = FamilyScope.Units,
            IsPlainRule = true,
            OnlyWith = Rule.FeedSpec,
        };

    public override void Separate(SeparationContext rows)
    {
        foreach (var spec in Crude.FeedSpecs)
        {
            for (int t = 1; t <= Periods; t++)
            {
                if (spec.Unit.MaxTanks > 1)
                {
                    for (int j = 0; j < spec.Parts.Count; j++)
                        rows.Add(spec.Parts[j].Fed[t]);
                    rows.AtMost(0);
                }
                else
                {
                    for (int j = 0; j < spec.Parts.Count; j++)
                        WriteOnlyTank(rows, spec.Parts[j], t);
                }
            }
        }
    }

    private void WriteOnlyTank(SeparationContext rows, FeedSpecPart part, int t)
    {
        if (part.MostExcess <= 0)
            return;
        rows.Add(part.Fed[t]).AtMost(0);
        double most = part.MostExcess * Crude.Tanks[part.Link.TankIndex].Max;
        if (part.Link.Line.LeastRate > 0 && !part.Held[t].Terms.IsEmpty)
            rows.Add(part.Held[t]).Add(part.Link.Feeds[t], most).AtMost(most);
    }
}
