using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Coarse;

/// <summary>
/// What each line carries of each lot in each span, and what each tank holds of it between spans. The rows are rules
/// 4, 6, 9, 10, 20, 22, 23, 24 and 26, summed over a span or taken at its end.
/// </summary>
internal sealed class LotFlows
{
    private readonly CoarseBuilder builder;
    private readonly Expression[][][] carried;
    private readonly Dictionary<string, Expression[][]> held = [];

    public LotFlows(CoarseBuilder builder)
    {
        this.builder = builder;
        carried =
        [
            .. builder.Instance.Lines.Select((_, line) => Array.ConvertAll(builder.Spans, span => AddLine(line, span))),
        ];
        foreach (var tank in builder.Network.Tanks)
            AddTank(tank);
        foreach (var pipeline in builder.Instance.Pipelines)
            AddPipeline(pipeline);
        foreach (var (index, target) in builder.Instance.StockTargets.Index())
            AddTarget(target, index + 1);
        foreach (var order in builder.Instance.Orders)
            AddOrder(order);
        for (int line = 0; line < carried.Length; line++)
            AddLineCosts(line);
    }

    public Expression[] Mix(int line, Span span) => carried[line][span.Index];

    public Expression[] Mix(IEnumerable<int> lines, Span span) =>
        builder.Together(lines.Select(line => Mix(line, span)));

    /// <summary>Over the horizon.</summary>
    public Expression[] Mix(int line) => builder.Together(carried[line]);

    public Expression Volume(int line, Span span) => Expression.Sum(Mix(line, span));

    public Expression Volume(IEnumerable<int> lines, Span span) =>
        Expression.Sum(lines.SelectMany(line => Mix(line, span)));

    /// <summary>What a tank holds after so many spans.</summary>
    public Expression[] Held(Tank tank, int spans) => held[tank.Name][spans];

    public Expression Level(Tank tank, int spans) => Expression.Sum(Held(tank, spans));

    private Expression[] AddLine(int line, Span span)
    {
        var network = builder.Network;
        int[] open = [.. span.Periods.Where(t => !network.IsShut(line, t))];
        var mix = builder.ByLot(lot =>
        {
            int first = builder.Lots.FirstSent(network.Lines[line].From, lot),
                periods = open.Count(t => t >= first);
            return periods == 0
                ? 0
                : builder.Volume($"F_{line + 1}_{lot + 1}_{span.First}", 0, periods * builder.TopRate(line), w =>
                    span.Periods.Sum(t => w.Amount([line], lot, t, 0))
                );
        });
        builder.Lazily("line rate", Expression.Sum(mix), open.Length * builder.TopRate(line));
        if (network.IsFeed(line))
            builder.AddCost(
                -builder.VolumeUnit
                    * Expression.Sum(builder.ByLot(lot => builder.Lots.AssayOf(lot)[network.Assays.Margin] * mix[lot]))
            );
        return mix;
    }

    private void AddTank(Tank tank)
    {
        var network = builder.Network;
        var (inlets, outlets) = (network.LinesInto(tank.Name), network.LinesOutOf(tank.Name));
        var stock = held[tank.Name] = new Expression[builder.Spans.Length + 1][];
        stock[0] = builder.ByLot(lot => lot == builder.Lots.OpeningOf(tank) ? builder.Scaled(tank.Initial) : 0);
        foreach (var span in builder.Spans)
        {
            Expression[] received = Mix(inlets, span),
                sent = Mix(outlets, span);
            var after = stock[span.Index + 1] = builder.ByLot(lot =>
                builder.Lots.FirstHeld(tank.Name, lot) > span.Last
                    ? 0
                    : builder.Volume($"V_{held.Count}_{lot + 1}_{span.Last}", 0, builder.Ceiling(tank), w =>
                        w.Moved.Level(tank.Name, span.Last) * w.Mixing.In(tank.Name, span.Last)[lot]
                    )
            );
            foreach (int lot in builder.AllLots)
                builder.Equal("balance", after[lot], stock[span.Index][lot] + received[lot] - sent[lot]);
            builder.Model.AddRow("level", builder.Floor(tank), Expression.Sum(after), builder.Ceiling(tank));
            builder.KeepSpec(tank, after);
            foreach (int line in network.TransfersOutOf(tank.Name))
                builder.KeepSent(tank, Mix(line, span));

            // Rule 5: each period serves the lines in or the lines out.
            if (!network.SendsWhileReceiving(tank) && builder.TopRate(inlets) > 0 && builder.TopRate(outlets) > 0)
                builder.Lazily(
                    "one way at a time",
                    1 / builder.TopRate(inlets) * Expression.Sum(received)
                        + 1 / builder.TopRate(outlets) * Expression.Sum(sent),
                    span.Length
                );
        }
        if (network.IsCharging(tank.Name))
            builder.Within(
                "demand",
                tank.Delivery.Min,
                Expression.Sum(outlets.Where(network.IsFeed).SelectMany(Mix)),
                tank.Delivery.Max
            );
    }

    /// <summary>
    /// An operation carries at most a cargo, or a tankful of an end that cannot send while it receives. So a line has at
    /// least its volume over that many operations, of which one may have been under way.
    /// </summary>
    private void AddLineCosts(int index)
    {
        var (network, line) = (builder.Network, builder.Instance.Lines[index]);
        var volume = Expression.Sum(Mix(index));
        if (line.VolumeCost != 0)
            builder.AddCost(line.VolumeCost * builder.VolumeUnit * volume);
        if (line.StartCost == 0)
            return;
        double MostAt(string end) =>
            network.TankNamed(end) is not { } tank ? builder.Scaled(network.VesselNamed(end)!.Volume)
            : network.SendsWhileReceiving(tank) ? double.PositiveInfinity
            : builder.Tankful(tank);
        double most = Math.Min(builder.Periods * builder.TopRate(index), Math.Min(MostAt(line.From), MostAt(line.To)));
        var starts = builder.Count($"NO_{index + 1}", builder.Periods, CoarsePriorities.Time, w =>
            Enumerable.Range(1, builder.Periods).Count(t => w.Begins(index, t))
        );
        builder.AddCost(line.StartCost * starts);
        builder.AtMost("operations", volume, most * (starts + (line.Carried is null ? 0 : 1)));
    }

    private void AddPipeline(Pipeline pipeline)
    {
        int[] lines =
        [
            .. Enumerable
                .Range(0, carried.Length)
                .Where(line => builder.Instance.Lines[line].Pipeline == pipeline.Name),
        ];
        foreach (var span in builder.Spans)
            builder.Lazily(
                "pipeline rate",
                Volume(lines, span),
                builder.TopRate(lines) * span.Periods.Count(t => !builder.Network.IsOut(pipeline.Name, t))
            );
    }

    private void AddTarget(StockTarget target, int number)
    {
        var tanks = builder.Network.Tanks.Where(target.Counts).ToList();
        double least = builder.Scaled(target.Min);
        foreach (var span in builder.Spans.Where(span => span.Last >= target.First && !(span.Last > target.Last)))
        {
            var shortfall = target.Cost is null
                ? 0
                : builder.Volume($"B_{number}_{span.Last}", 0, least, w =>
                    Math.Max(0, target.Min - tanks.Sum(tank => w.Moved.Level(tank.Name, span.Last)))
                );
            builder.AddCost((target.Cost ?? 0) * builder.VolumeUnit * shortfall);
            builder.AtMost(
                "stock target",
                least,
                shortfall + Expression.Sum(tanks.Select(tank => Level(tank, span.Index + 1)))
            );
        }
    }

    /// <summary>The spans that touch an order carry at least its least, and those within it at most its most.</summary>
    private void AddOrder(Order order)
    {
        int line = builder.Network.LineBetween(order.From, order.To)!.Value,
            last = order.Last ?? builder.Periods;
        Expression Over(Func<Span, bool> counts) =>
            Expression.Sum(builder.Spans.Where(counts).Select(span => Volume(line, span)));
        builder.Within("order", order.Min, Over(span => span.First <= last && span.Last >= order.First), null);
        builder.Within("order", 0, Over(span => span.First >= order.First && span.Last <= last), order.Max);
    }
}
