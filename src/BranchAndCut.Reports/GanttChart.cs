using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Reports;

/// <summary>
/// Vessels, tanks, units and pipelines over time, as drawings that scale to a page's width. A label that does not fit its
/// bar is left to the bar's tooltip and to the list of operations, and is never cut.
/// </summary>
internal sealed class GanttChart(
    HtmlPage page,
    Movements moved,
    IReadOnlyList<Breach> breaches,
    int first,
    int last,
    int periodsPerBlock
)
{
    private const int MaxPeriodsPerBlock = 31;
    private const double Width = 1100,
        NameWidth = 120,
        RowHeight = 21,
        HeadHeight = 32,
        LetterWidth = 6.4;

    private static readonly (TankState State, string Words)[] States =
    [
        (TankState.Receiving, "receiving"),
        (TankState.Settling, "settling"),
        (TankState.Sending, "sending"),
        (TankState.Feeding, "feeding"),
        (TankState.OutOfService, "out of service"),
    ];

    private double top = HeadHeight;

    private Instance Instance => moved.Network.Instance;
    private double PeriodWidth => (Width - NameWidth) / periodsPerBlock;

    public static void Add(HtmlPage page, string heading, Movements moved, IReadOnlyList<Breach> breaches)
    {
        page.Heading(
            heading,
            "A vessel's or a pipeline's bars name what it fills, and a tank's name the units that it feeds. Numbers are volumes."
        );
        page.Add(
            $"<p class=\"key\"><span><i class=\"Waiting\"></i>waiting at sea</span><span><i class=\"Docked\"></i>at the berth</span>"
        );
        foreach (var (state, words) in States)
            page.Add($"<span><i class=\"{state}\"></i>{words}</span>");
        if (breaches.Count > 0)
            page.Add($"<span><i class=\"Breach\"></i>breach</span>");
        page.Add($"</p>");
        int periods = moved.Network.Periods,
            blocks = (periods + MaxPeriodsPerBlock - 1) / MaxPeriodsPerBlock,
            size = (periods + blocks - 1) / blocks;
        for (int first = 1; first <= periods; first += size)
            new GanttChart(page, moved, breaches, first, Math.Min(periods, first + size - 1), size).AddBlock();
    }

    private static string Brief(double volume) =>
        volume switch
        {
            >= 1e6 => Invariant($"{volume / 1e6:0.#}M"),
            >= 1e4 => Invariant($"{volume / 1e3:0}k"),
            >= 10 => Invariant($"{volume:0}"),
            _ => Invariant($"{volume:G2}"),
        };

    private double Left(int period) => NameWidth + (period - first) * PeriodWidth;

    private static double Sum(int from, int to, Func<int, double> volume) =>
        Enumerable.Range(from, to - from + 1).Sum(volume);

    private void AddBlock()
    {
        var vessels = Instance
            .Vessels.Where(vessel => vessel.Arrival <= last && moved.StayOf(vessel) is { } stay && stay.Last >= first)
            .ToList();
        // A row for each rule of an object, so that no bar hides another's.
        var broken = breaches
            .Where(breach => breach.First <= last && breach.Last >= first)
            .ToLookup(breach => (breach.Subject, breach.Rule));
        double height =
            HeadHeight
            + RowHeight
                * (
                    vessels.Count
                    + moved.Network.Tanks.Count
                    + Instance.Units.Count
                    + Instance.Pipelines.Count
                    + 1.5
                    + broken.Count
                );
        page.Add($"\n<svg class=\"gantt\" role=\"img\" viewBox=\"0 0 {Width} {height}\">");
        AddAxis(height);
        vessels.ForEach(AddVessel);
        top += RowHeight / 2;
        foreach (var tank in moved.Network.Tanks)
            AddTank(tank);
        top += RowHeight / 2;
        foreach (var unit in Instance.Units)
            AddUnit(unit);
        top += RowHeight / 2;
        foreach (var pipeline in Instance.Pipelines)
            AddPipeline(pipeline);
        foreach (var ofSubject in broken)
        {
            BeginRow(ofSubject.Key.Subject);
            foreach (var breach in ofSubject)
                AddBar(
                    Math.Max(first, breach.First),
                    Math.Min(last, breach.Last),
                    "Breach",
                    breach.Message,
                    $"rule {breach.Rule}"
                );
        }
        page.Add($"</svg>");
    }

    private void AddAxis(double height)
    {
        double labelled = double.NegativeInfinity;
        for (int t = first; t <= last; t++)
        {
            var date = Instance.Calendar?.BeginOf(t);
            bool opensDay = date is { } now && (t == first || Instance.Calendar!.BeginOf(t - 1).Date != now.Date);
            page.Add(
                $"<line class=\"{(opensDay ? "day" : "")}\" x1=\"{Left(t)}\" x2=\"{Left(t)}\" y1=\"{(opensDay ? 2 : HeadHeight)}\" y2=\"{height}\"/>"
            );
            if (t < 1000 || t % 2 == 1)
                page.Add($"<text class=\"axis\" x=\"{Left(t) + PeriodWidth / 2}\" y=\"{HeadHeight - 4}\">{t}</text>");
            if (!opensDay || Left(t) - labelled < 7 * LetterWidth || Left(t) > Width - 6 * LetterWidth)
                continue;
            labelled = Left(t);
            page.Add(
                $"<text class=\"name\" x=\"{Left(t) + 3}\" y=\"12\">{date!.Value.ToString("d MMM", CultureInfo.InvariantCulture)}</text>"
            );
        }
        page.Add($"<text class=\"name\" x=\"0\" y=\"{HeadHeight - 4}\">period</text>");
    }

    private void BeginRow(string name)
    {
        page.Add($"\n<text class=\"name\" x=\"0\" y=\"{top + 14}\"");
        if (name.Length * LetterWidth > NameWidth)
            page.Add($" textLength=\"{NameWidth - 6}\" lengthAdjust=\"spacingAndGlyphs\"");
        page.Add($">{name}</text>");
        top += RowHeight;
    }

    /// <summary>The bar shows the first of its labels that fits.</summary>
    private void AddBar(int from, int to, string style, params string[] labels)
    {
        double width = (to - from + 1) * PeriodWidth;
        page.Add(
            $"<g><title>{PlantCalendar.Span(Instance.Calendar, from, to)}: {labels[0]}</title><rect class=\"{style}\" x=\"{Left(from)}\" y=\"{top - RowHeight + 1}\" width=\"{width}\" height=\"{RowHeight - 2}\"/>"
        );
        if (Array.Find(labels, label => label.Length * LetterWidth <= width - 1) is { } fitting)
            page.Add($"<text x=\"{Left(from) + width / 2}\" y=\"{top - 7}\">{fitting}</text>");
        page.Add($"</g>");
    }

    private void AddVessel(Vessel vessel)
    {
        BeginRow(vessel.Name);
        var stay = moved.StayOf(vessel)!;
        if (stay.First > Math.Max(first, vessel.Arrival))
            AddBar(Math.Max(first, vessel.Arrival), Math.Min(last, stay.First - 1), "Waiting", "waiting");
        AddReceivers(
            moved.Network.LinesOutOf(vessel.Name),
            Math.Max(first, stay.First),
            Math.Min(last, stay.Last),
            vessel.Name,
            "Docked"
        );
    }

    private void AddPipeline(Pipeline pipeline)
    {
        BeginRow(pipeline.Name);
        var lines = Enumerable
            .Range(0, Instance.Lines.Count)
            .Where(line => Instance.Lines[line].Pipeline == pipeline.Name);
        AddReceivers([.. lines], first, last, pipeline.Name, nameof(TankState.Sending));
    }

    /// <summary>What some lines fill, and their owner's outages. Only a vessel has a bar while it is idle.</summary>
    private void AddReceivers(List<int> lines, int begin, int end, string owner, string style)
    {
        string? Receivers(int t) =>
            moved.Network.IsOut(owner, t)
                ? null
                : string.Join(
                    "+",
                    lines.Where(line => moved.Volume(line, t) > 0).Select(line => Instance.Lines[line].To).Distinct()
                );
        foreach (var (from, to, names) in Operations.Stretches(begin, end, Receivers))
        {
            if (names is null)
                AddOutage(from, to);
            else if (names.Length > 0 || moved.Network.VesselNamed(owner) is not null)
                AddBar(from, to, style, $"{names} {Brief(Sum(from, to, t => moved.Total(lines, t)))}", names);
        }
    }

    private void AddOutage(int from, int to) =>
        AddBar(from, to, nameof(TankState.OutOfService), "out of service", "out");

    private void AddTank(Tank tank)
    {
        BeginRow(tank.Name);
        var stretches = Operations.Stretches(first, last, t =>
            (
                State: Operations.StateOf(moved, tank, t),
                Units: string.Join("+", Operations.UnitsOf(moved, tank, t).Select(unit => unit.Name))
            )
        );
        foreach (var (from, to, (state, units)) in stretches.Where(stretch => stretch.Value.State != TankState.Idle))
        {
            string volume = Brief(
                Sum(from, to, t =>
                    state == TankState.Receiving ? moved.Inflow(tank.Name, t) : moved.Outflow(tank.Name, t)
                )
            );
            AddBar(
                from,
                to,
                state.ToString(),
                state switch
                {
                    TankState.Feeding => [$"{units} {volume}", units, volume],
                    TankState.Receiving or TankState.Sending => [volume],
                    _ => [Array.Find(States, entry => entry.State == state).Words],
                }
            );
        }
    }

    private void AddUnit(Unit unit)
    {
        BeginRow(unit.Name);
        foreach (var (from, to, tanks) in Operations.Stretches(first, last, t => Operations.TanksOn(moved, unit, t)))
        {
            if (moved.Network.IsOut(unit.Name, from))
                AddOutage(from, to);
            else if (tanks.Length > 0)
                AddBar(
                    from,
                    to,
                    nameof(TankState.Feeding),
                    $"{tanks} {Brief(Sum(from, to, t => moved.Inflow(unit.Name, t)))}",
                    tanks,
                    tanks.Replace(" + ", "+", StringComparison.Ordinal)
                );
        }
    }
}
