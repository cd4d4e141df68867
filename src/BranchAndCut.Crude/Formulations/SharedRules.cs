using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>Rules over several objects: pipelines (20), stock targets (22) and orders (23).</summary>
internal static class SharedRules
{
    public static void Add(ModelBuilder builder, IReadOnlyList<LineTerms> lines, IReadOnlyList<StockTerms> stocks)
    {
        foreach (var (index, pipeline) in builder.Instance.Pipelines.Index())
            AddPipeline(builder, pipeline, index + 1, [.. lines.Where(line => line.Line.Pipeline == pipeline.Name)]);
        foreach (var (index, target) in builder.Instance.StockTargets.Index())
            AddTarget(builder, target, index + 1, [.. stocks.Where(stock => target.Counts(stock.Tank))]);
        foreach (var order in builder.Instance.Orders)
        {
            var flow = lines[builder.Network.LineBetween(order.From, order.To)!.Value].Flow;
            builder.Within(
                "order",
                order.Min,
                Expression.Sum(flow.Where((_, t) => t >= order.First && t <= (order.Last ?? builder.Periods))),
                order.Max
            );
        }
    }

    private static void AddPipeline(ModelBuilder builder, Pipeline pipeline, int number, List<LineTerms> lines)
    {
        double top = Math.Min(
            builder.Scaled(pipeline.MaxRate ?? double.PositiveInfinity),
            lines.Sum(line => line.TopRate)
        );
        var total = builder.Total(lines, line => line.Flow);

        // A binary that is 1 if any of some lines is in use.
        Expression Switch(string name, List<LineTerms> members, int t)
        {
            var isOn = builder.Valve(name, t, members.ConvertAll(line => line.Index));
            builder.AtMost(
                "pipeline in use",
                Expression.Sum(members.Select(line => line.Flow[t])),
                Math.Min(top, members.Sum(line => line.TopRate)) * isOn
            );
            foreach (var line in members.Where(line => line.InUse.Length > 0 && !line.InUse[t].Terms.IsEmpty))
                builder.AtMost("pipeline in use", line.InUse[t], line.LeastRate > 0 ? isOn : 1);
            return isOn;
        }
        void Limit(string name, Func<LineTerms, string> end, int? most, int t)
        {
            var ends = lines.GroupBy(end).ToList();
            if (most < ends.Count)
                builder.AtMost(
                    "pipeline ends",
                    Expression.Sum([
                        .. ends.Select((members, i) => Switch($"{name}_{number}_{i + 1}", [.. members], t)),
                    ]),
                    most.Value
                );
        }

        for (int t = 1; t <= builder.Periods; t++)
        {
            if (total[t].Terms.IsEmpty)
                continue;
            if (pipeline.MinRate > 0)
                builder.AtMost(
                    "pipeline rate",
                    builder.Scaled(pipeline.MinRate) * Switch($"W_{number}", lines, t),
                    total[t]
                );
            else
                builder.Within("pipeline rate", 0, total[t], pipeline.MaxRate);
            Limit("WS", line => line.Line.From, pipeline.MaxSources, t);
            Limit("WD", line => line.Line.To, pipeline.MaxDestinations, t);
        }
    }

    private static void AddTarget(ModelBuilder builder, StockTarget target, int number, List<StockTerms> stocks)
    {
        var held = builder.Total(stocks, stock => stock.Level);
        double least = builder.Scaled(target.Min);
        for (int period = target.First; period <= Math.Min(builder.Periods, target.Last ?? builder.Periods); period++)
        {
            int t = period;
            var shortfall = target.Cost is null
                ? 0
                : builder.Volume($"B_{number}_{t}", 0, least, w =>
                    Math.Max(0, target.Min - stocks.Sum(stock => w.Moved.Level(stock.Tank.Name, t)))
                );
            builder.AddCost((target.Cost ?? 0) * builder.VolumeUnit * shortfall);
            builder.AtMost("stock target", least, held[t] + shortfall);
        }
    }
}
