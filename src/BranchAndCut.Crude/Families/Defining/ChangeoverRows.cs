using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// Ties the changeover columns to the feed choices, in each period t in which a unit can change over. Every row
/// is tested.
/// </summary>
internal sealed class ChangeoverRows(CrudeModel crude) : CrudeFamily(crude, Info)
{
    public static FamilyInfo Info { get; } = new("changeover", FamilyKind.Defining) { Scope = FamilyScope.Units };

    public override void Separate(SeparationContext rows)
    {
        var startUps = rows.NewSum();
        foreach (var group in Units)
        {
            for (int t = 2; t <= Periods; t++)
            {
                if (!group.CanChange(t))
                    continue;
                if (group.Units[0].MaxTanks > 1)
                    WriteSets(rows, group, t);
                else if (!group.HasPairs)
                    WriteProjection(rows, group.Links, startUps, t);
                else if (group.HasStays)
                    WriteFlow(rows, group, t);
                else
                    WritePairs(rows, group, t);
            }
        }
    }

    /// <summary>
    /// ORIG, after Lee, Pinto, Grossmann and Park (1996): Z(j,k,t) ≥ D(j,t−1) + D(k,t) − 1 for j ≠ k.
    /// </summary>
    private static void WritePairs(SeparationContext rows, UnitGroup group, int t)
    {
        var links = group.Links;
        for (int from = 0; from < links.Count; from++)
        {
            for (int to = 0; to < links.Count; to++)
            {
                if (from != to)
                    rows.Add(links[from].Feeds[t - 1])
                        .Add(links[to].Feeds[t])
                        .Add(group.Pair(from, to, t), -1)
                        .AtMost(1);
            }
        }
    }

    /// <summary>
    /// Cortez and Pessoa's A2: Σ_k Z(k,j,t) = D(j,t) and Σ_k Z(j,k,t) = D(j,t−1).
    /// The paper has ≥, which with costs by pair would let A→B be paid as A→C plus C→B.
    /// </summary>
    private static void WriteFlow(SeparationContext rows, UnitGroup group, int t)
    {
        var links = group.Links;
        for (int j = 0; j < links.Count; j++)
        {
            for (int other = 0; other < links.Count; other++)
                rows.Add(group.Pair(other, j, t));
            rows.Add(links[j].Feeds[t], -1).EqualTo(0);
            for (int other = 0; other < links.Count; other++)
                rows.Add(group.Pair(j, other, t));
            rows.Add(links[j].Feeds[t - 1], -1).EqualTo(0);
        }
    }

    /// <summary>
    /// A2's flow projected onto the start-ups. A tank that leaves is replaced by another, never by itself: SU(j,t) +
    /// SO(j,t−1) ≤ Σ_k SU(k,t).
    /// </summary>
    private static void WriteProjection(
        SeparationContext rows,
        IReadOnlyList<FeedLink> links,
        RunningSum startUps,
        int t
    )
    {
        startUps.Clear();
        for (int j = 0; j < links.Count; j++)
            startUps.Add(links[j].StartUp[t]);
        for (int j = 0; j < links.Count; j++)
        {
            WriteStartUp(rows, links[j], t);
            rows.Add(links[j].StartUp[t]).Add(links[j].SwitchOff[t - 1]).AddSum(startUps, -1).AtMost(0);
        }
    }

    /// <summary>
    /// SU(t) is D(t)·(1 − D(t−1)): SU ≥ 0, SO(t−1) = SU + D(t−1) − D(t) ≥ 0, SU ≤ D(t) and SU ≤ 1 − D(t−1).
    /// </summary>
    private static void WriteStartUp(SeparationContext rows, FeedLink link, int t)
    {
        rows.Add(link.StartUp[t]).AtLeast(0);
        rows.Add(link.SwitchOff[t - 1]).AtLeast(0);
        rows.Add(link.StartUp[t]).Add(link.Feeds[t], -1).AtMost(0);
        rows.Add(link.StartUp[t]).Add(link.Feeds[t - 1]).AtMost(1);
    }

    /// <summary>
    /// Rule 15 for a unit of up to m tanks: SU(j,t) + SO(j,t−1) ≤ X(t) ≤ 1. At most m tanks come or go at once, so Σ
    /// SU ≤ m·X and Σ SO ≤ m·X.
    /// </summary>
    private static void WriteSets(SeparationContext rows, UnitGroup group, int t)
    {
        var (links, change) = (group.Links, group.Changeovers[t]);
        for (int j = 0; j < links.Count; j++)
        {
            WriteStartUp(rows, links[j], t);
            rows.Add(links[j].StartUp[t]).Add(links[j].SwitchOff[t - 1]).Add(change, -1).AtMost(0);
        }
        rows.Add(change).AtMost(1);
        for (int j = 0; j < links.Count; j++)
            rows.Add(links[j].StartUp[t]);
        rows.Add(change, -group.MaxTanks).AtMost(0);
        for (int j = 0; j < links.Count; j++)
            rows.Add(links[j].SwitchOff[t - 1]);
        rows.Add(change, -group.MaxTanks).AtMost(0);
    }
}
