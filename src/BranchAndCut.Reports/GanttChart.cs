namespace BranchAndCut.Reports;

/// <summary>Berths, transfers and units by period, as tables that fit a page's width.</summary>
internal sealed class GanttChart(HtmlPage page, Movements moved, int first, int last)
{
    private const int MaxPeriodsPerBlock = 31;

    public static void Add(HtmlPage page, Movements moved)
    {
        page.Heading(
            "Schedule",
            "Numbers are volumes. Hatched periods are waits at sea. Each charging tank has its own colour."
        );
        int periods = moved.Network.Instance.Periods,
            blocks = (periods + MaxPeriodsPerBlock - 1) / MaxPeriodsPerBlock,
            size = (periods + blocks - 1) / blocks;
        for (int first = 1; first <= periods; first += size)
            new GanttChart(page, moved, first, Math.Min(periods, first + size - 1)).AddBlock();
    }

    private static string Brief(double volume) =>
        volume switch
        {
            0 => "",
            >= 1e6 => Invariant($"{volume / 1e6:0.#}M"),
            >= 1e4 => Invariant($"{volume / 1e3:0}k"),
            >= 10 => Invariant($"{volume:0}"),
            _ => Invariant($"{volume:G2}"),
        };

    private string ColorOf(string tank) =>
        Chart.ColorOf(moved.Network.Instance.ChargingTanks.TakeWhile(other => other.Name != tank).Count());

    private void AddBlock()
    {
        var instance = moved.Network.Instance;
        page.Add($"<table class=\"gantt\"><tr><th>period</th>");
        for (int t = first; t <= last; t++)
            page.Add($"<th>{t}</th>");
        page.Add($"</tr>");
        if (instance.Vessels.Count > 0)
            AddGroup("Berths");
        foreach (var vessel in instance.Vessels)
            AddVessel(vessel);
        AddGroup("Transfers");
        foreach (
            var (index, line) in instance
                .Lines.Index()
                .Where(entry => instance.StorageTanks.Any(tank => tank.Name == entry.Item.From))
        )
            AddTransfer(index, line);
        AddGroup("Units");
        foreach (var feed in moved.Schedule.Feeds)
            AddUnit(feed);
        page.Add($"</table>");
    }

    private void AddGroup(string name) =>
        page.Add($"\n<tr class=\"group\"><th colspan=\"{last - first + 2}\">{name}</th></tr>");

    private void AddVessel(Vessel vessel)
    {
        var stay = moved.Schedule.Berthings.First(berthing => berthing.Vessel == vessel.Name);
        page.Add($"\n<tr><th>{vessel.Name}</th>");
        for (int t = first; t <= last; t++)
        {
            if (t >= stay.First && t <= stay.Last)
                page.Add($"<td style=\"background:#aeb8c6\">{Brief(moved.Outflow(vessel.Name, t))}</td>");
            else
                page.Add($"<td class=\"{(t >= vessel.Arrival && t < stay.First ? "waiting" : "")}\"></td>");
        }
        page.Add($"</tr>");
    }

    private void AddTransfer(int index, Line line)
    {
        if (Enumerable.Range(first, last - first + 1).All(t => moved.Volume(index, t) == 0))
            return;
        page.Add($"\n<tr><th>{line.From} → {line.To}</th>");
        for (int t = first; t <= last; t++)
            page.Add(
                $"<td style=\"background:{(moved.Volume(index, t) > 0 ? ColorOf(line.To) + "44" : "none")}\">{Brief(moved.Volume(index, t))}</td>"
            );
        page.Add($"</tr>");
    }

    private void AddUnit(Feed feed)
    {
        page.Add($"\n<tr><th rowspan=\"2\">{feed.Unit}</th>");
        for (int t = first, length; t <= last; t += length)
        {
            string tank = feed.Tanks[t - 1];
            length = feed.Tanks.Take(last).Skip(t - 1).TakeWhile(other => other == tank).Count();
            page.Add(
                $"<td colspan=\"{length}\" title=\"{tank}\" style=\"background:{ColorOf(tank)}88\"><strong>{tank}</strong></td>"
            );
        }
        page.Add($"</tr><tr>");
        for (int t = first; t <= last; t++)
            page.Add(
                $"<td style=\"background:{ColorOf(feed.Tanks[t - 1])}44\">{Brief(moved.Outflow(feed.Tanks[t - 1], t))}</td>"
            );
        page.Add($"</tr>");
    }
}
