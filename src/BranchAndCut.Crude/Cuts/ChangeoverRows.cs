namespace BranchAndCut.Crude.Cuts;

/// <summary>Ties the changeover columns to the feed choices: ORIG's row per pair, A2's flow, or that flow projected onto the start-ups.</summary>
internal sealed class ChangeoverRows(CrudeModel crude) : CrudeFamily(crude)
{
    public override bool DefinesModel => true;

    public override void Separate(SeparationContext rows)
    {
        var startUps = rows.NewSum();
        foreach (var group in Crude.Groups)
        {
            for (int t = 2; t <= Periods; t++)
            {
                if (group.Pairs is not { } pairs)
                    WriteProjection(rows, group.Links, startUps, t);
                else if (Crude.Builder.Settings.Formulation == Formulation.Orig)
                    WritePairs(rows, group.Links, pairs, t);
                else
                    WriteFlow(rows, group.Links, pairs, t);
            }
        }
    }

    private static void WritePairs(SeparationContext rows, List<FeedLink> links, Expression[,][] pairs, int t)
    {
        for (int from = 0; from < links.Count; from++)
        {
            for (int to = 0; to < links.Count; to++)
            {
                if (from != to)
                    rows.Add(links[from].Feeds[t - 1]).Add(links[to].Feeds[t]).Add(pairs[from, to][t], -1).AtMost(1);
            }
        }
    }

    /// <summary>Equations, where the paper has ≥: with costs by pair, ≥ would let A→B be paid as A→C plus C→B.</summary>
    private static void WriteFlow(SeparationContext rows, List<FeedLink> links, Expression[,][] pairs, int t)
    {
        for (int j = 0; j < links.Count; j++)
        {
            for (int other = 0; other < links.Count; other++)
                rows.Add(pairs[other, j][t]);
            rows.Add(links[j].Feeds[t], -1).EqualTo(0);
            for (int other = 0; other < links.Count; other++)
                rows.Add(pairs[j, other][t]);
            rows.Add(links[j].Feeds[t - 1], -1).EqualTo(0);
        }
    }

    private static void WriteProjection(SeparationContext rows, List<FeedLink> links, RunningSum startUps, int t)
    {
        startUps.Clear();
        foreach (var link in links)
            startUps.Add(link.StartUp[t]);
        foreach (var link in links)
        {
            rows.Add(link.StartUp[t]).AtLeast(0);
            rows.Add(link.SwitchOff[t - 1]).AtLeast(0);
            rows.Add(link.StartUp[t]).Add(link.Feeds[t], -1).AtMost(0);
            rows.Add(link.StartUp[t]).Add(link.Feeds[t - 1]).AtMost(1);
            // A tank that leaves is replaced by another, never by itself.
            rows.Add(link.StartUp[t]).Add(link.SwitchOff[t - 1]).AddSum(startUps, -1).AtMost(0);
        }
    }
}
