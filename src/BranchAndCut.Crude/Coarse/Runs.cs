using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Coarse;

/// <summary>Branching order in a coarse model: from the counts over the whole plant down.</summary>
internal static class CoarsePriorities
{
    public const int Plant = 4,
        Unit = 3,
        Late = 2,
        Tank = 1,
        Rest = 0,
        Time = -1;
}

/// <summary>The positive parts of the excesses, one for each lot, sum to at most the limit.</summary>
internal sealed record StockLimit(Expression[] Excesses, Expression Limit);

/// <summary>Rules 5, 14 and 15 on the <see cref="LinkRuns"/> of each unit and of each tank.</summary>
internal sealed class Runs
{
    /// <summary>A quotient this little above a whole number is taken for it.</summary>
    private const double Rounding = 1e-5;

    private readonly CoarseBuilder builder;

    public Runs(CoarseBuilder builder, LotFlows flows)
    {
        this.builder = builder;
        Links =
        [
            .. Enumerable
                .Range(0, builder.Instance.Lines.Count)
                .Where(builder.Network.IsFeed)
                .Select(line => new LinkRuns(builder, flows, line)),
        ];
        Changeovers = [.. builder.Instance.Units.Select(AddUnit)];
        var all = builder.Count(
            "K",
            Math.Min(builder.Instance.MaxChangeovers ?? int.MaxValue, Changeovers.Count * builder.Periods),
            CoarsePriorities.Plant,
            w => builder.Instance.Units.Sum(unit => ChangeoversOf(w, unit))
        );
        builder.Equal("count", all, Expression.Sum(Changeovers));
        foreach (var tank in builder.Instance.ChargingTanks.Where(tank => Of(tank).Count > 0))
        {
            AddRunCount(tank);
            foreach (var span in builder.Spans)
                AddTank(tank, span, flows);
        }
    }

    public List<LinkRuns> Links { get; }

    /// <summary>By unit.</summary>
    public List<Expression> Changeovers { get; }

    public List<StockLimit> StockLimits { get; } = [];

    public List<LinkRuns> Of(Tank tank) => Links.FindAll(link => link.Tank.Name == tank.Name);

    public List<LinkRuns> Of(Unit unit) => Links.FindAll(link => builder.Instance.Lines[link.Line].To == unit.Name);

    private static Expression Sum(List<LinkRuns> links, Func<LinkRuns, Expression> part) =>
        Expression.Sum(links.Select(part));

    private int ChangeoversOf(Witness w, Unit unit) =>
        Enumerable.Range(1, builder.Periods).Count(t => w.Moved.ChangesOver(unit, t));

    /// <summary>Returns its changeovers, each of which costs at least its cheapest.</summary>
    private Expression AddUnit(Unit unit, int index)
    {
        var links = Of(unit);
        var changes = builder
            .Spans.Where(span => links.Count > 0 && builder.Running(unit, span) > 0)
            .Select(span => AddSpan(unit, links, span))
            .ToList();
        if (unit.OpeningTanks.Count > 0 && !builder.Network.IsOut(unit.Name, 1))
        {
            var first = builder.Indicator($"XC_{index + 1}_1", w => w.Moved.ChangesOver(unit, 1));
            foreach (var link in links)
                builder.AtMost(
                    "first changeover",
                    unit.OpeningTanks.Contains(link.Tank.Name) ? 1 - link.First[0] : link.First[0],
                    first
                );
            changes.Add(first);
        }
        var count = builder.Count($"KU_{index + 1}", builder.Periods, CoarsePriorities.Unit, w =>
            ChangeoversOf(w, unit)
        );
        builder.Equal("count", count, Expression.Sum(changes));
        builder.AddCost(unit.Changeovers.Select(pair => pair.Cost).Append(unit.ChangeoverCost).Min() * count);
        return count;
    }

    /// <summary>
    /// At a changeover, or an outage's beginning or end, at most m tanks come and at most m go, and none does both.
    /// Returns the changeovers of the span's steps.
    /// </summary>
    private Expression AddSpan(Unit unit, List<LinkRuns> links, Span span)
    {
        int s = span.Index,
            most = Math.Min(unit.MaxTanks, links.Count);
        int running = builder.Running(unit, span),
            mark = links[0].MarkOf(span);
        int[] steps = [.. links[0].Steps(span)];
        int ends = steps.Count(t => builder.Resumes(unit, t)),
            beginnings = steps.Count(t =>
                builder.Network.IsOut(unit.Name, t) && !builder.Network.IsOut(unit.Name, t - 1)
            );
        if (!builder.Network.IsOut(unit.Name, span.First))
            builder.Model.AddRow("tanks a unit", 1, Sum(links, link => link.First[s]), most);
        if (mark == span.Last && !builder.Network.IsOut(unit.Name, mark))
            builder.Model.AddRow("tanks a unit", 1, Sum(links, link => link.AtMark[s]), most);
        builder.Model.AddRow("tanks a unit", running, Sum(links, link => link.Time[s]), most * running);

        var startUps = Sum(links, link => link.StartUps[s]);
        var changes = startUps - ends;
        if (most > 1)
        {
            changes = builder.Count($"X_{links[0].Line + 1}_{span.First}", span.Length, CoarsePriorities.Rest, w =>
                steps.Count(t => w.Moved.ChangesOver(unit, t))
            );
            builder.AtMost("changeover", startUps, most * (changes + ends));
            builder.AtMost("changeover", Sum(links, link => link.SwitchOffs(span)), most * (changes + beginnings));
        }
        foreach (var link in links)
            builder.Lazily("changeover", link.StartUps[s] + link.SwitchOffs(span), changes + ends + beginnings);
        builder.Lazily("changeover", ends, startUps);
        builder.Lazily("least run", changes, Math.Ceiling((double)steps.Length / unit.MinRun));
        return changes;
    }

    /// <summary>
    /// A demand takes a whole number of tankfuls, or with a run from period 1 that run and those for the rest.
    /// </summary>
    private void AddRunCount(Tank tank)
    {
        var links = Of(tank);
        double demand = builder.Scaled(tank.Delivery.Min);
        if (demand <= 0 || builder.Tankful(tank) <= 0)
            return;
        var count = builder.Count($"NC_{links[0].Line + 1}", links.Count * builder.Periods, CoarsePriorities.Tank, w =>
            links.Sum(link => link.CountVisits(w))
        );
        builder.Equal("count", count, Sum(links, link => link.Visits));
        double Tankfuls(double volume) =>
            Math.Clamp(Math.Ceiling(volume / builder.Tankful(tank) - Rounding), 0, builder.Periods);
        double ifIdle = Tankfuls(demand),
            ifFeeding = 1 + Tankfuls(demand - links[0].OpeningStock);
        builder.AtMost(
            "tankfuls",
            ifIdle + (tank.MaxUnits == 1 ? ifFeeding - ifIdle : 0) * Sum(links, link => link.First[0]),
            count
        );
    }

    private void AddTank(Tank tank, Span span, LotFlows flows)
    {
        var (links, s) = (Of(tank), span.Index);
        var inlets = builder.Network.LinesInto(tank.Name);
        var inflow = flows.Volume(inlets, span);
        if (tank.MaxUnits < links.Count)
        {
            builder.Lazily("units a tank", Sum(links, link => link.First[s]), tank.MaxUnits);
            builder.Lazily("units a tank", Sum(links, link => link.Time[s]), tank.MaxUnits * span.Length);
        }
        builder.AtMost(
            "stock covers runs",
            Sum(links, link => link.Promised[s] + Expression.Sum(link.OpeningFeed[s..])),
            flows.Level(tank, s) - builder.Floor(tank)
        );

        // It receives only while idle, and at most a tankful between two runs unless it also sends elsewhere.
        foreach (var apart in tank.MaxUnits == 1 ? [links] : links.ConvertAll(link => new List<LinkRuns> { link }))
        {
            var idle = span.Length - Sum(apart, link => link.Time[s]);
            builder.Lazily("idle", inflow, builder.TopRate(inlets) * idle);
            if (inlets.Count > 1)
                builder.LazilyAbove(
                    "idle",
                    inlets.Select(line => flows.Volume(line, span) - builder.TopRate(line) * idle),
                    0
                );
            if (builder.Network.TransfersOutOf(tank.Name).Count == 0)
                builder.Lazily(
                    "refills",
                    inflow,
                    builder.Tankful(tank)
                        * (1 - Sum(apart, link => link.Unbroken[s]) + Sum(links, link => link.StartUps[s]))
                );
        }

        // Only the runs that begin in the span can feed more of a lot than the tank held before it.
        var fed = flows.Mix(links.Select(link => link.Line), span);
        StockLimits.Add(
            new(builder.ByLot(lot => fed[lot] - flows.Held(tank, s)[lot]), Sum(links, link => link.Begun[s]))
        );
    }
}
