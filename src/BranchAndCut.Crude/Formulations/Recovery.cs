using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// A tank that opens beyond a limit. Its columns reach to the opening value, so every other row holds for that wider
/// range. A binary M(t) is 1 where the tank moves, and the limit is then kept:
///   flow(t) ≤ top·M(t) and excess(t) ≤ most·(1 − M(t)).
/// The flow is what it sends for its min, and what it receives for its max and its spec.
/// </summary>
internal static class Recovery
{
    public static void Add(ModelBuilder builder, IReadOnlyList<StockTerms> stocks, Blends blends)
    {
        foreach (var (index, stock) in stocks.Index())
        {
            var (tank, blend) = (stock.Tank, blends.ByTank[stock.Tank.Name]);
            if (OpeningBreaches.IsBelowMin(tank))
            {
                double least = builder.Scaled(tank.Min);
                var sends = Moves(builder, $"BS_{index + 1}", stock.Outflow, builder.Network.LinesOutOf(tank.Name));
                Keep(builder, sends, builder.ByPeriod(t => least - stock.Level[t]), least - stock.Min);
            }
            var missed = OpeningBreaches
                .OffSpec(builder.Instance, tank)
                .ToDictionary(miss => miss.Key, miss => miss.Spec);
            if (missed.Count == 0 && !OpeningBreaches.IsAboveMax(tank))
                continue;
            var receives = Moves(builder, $"BR_{index + 1}", stock.Inflow, builder.Network.LinesInto(tank.Name));
            double most = builder.Scaled(tank.Max);
            Keep(builder, receives, builder.ByPeriod(t => stock.Level[t] - most), stock.Max - most);
            foreach (var excess in blends.ExcessesOf(tank, missed))
            {
                Keep(builder, receives, blend.AmountOf(builder, excess, null), blend.MostOf(excess) * stock.Max);
                foreach (var (outlet, (lines, _)) in stock.Outlets.Index().Where(_ => stock.SendsWhileReceiving))
                    Keep(
                        builder,
                        receives,
                        blend.AmountOf(builder, excess, outlet),
                        blend.MostOf(excess) * lines.Sum(line => line.TopRate)
                    );
            }
        }
    }

    private static Expression[] Moves(
        ModelBuilder builder,
        string name,
        IReadOnlyList<Expression> flow,
        List<int> lines
    ) =>
        builder.ByPeriod(t =>
        {
            if (ModelBuilder.IsZero(flow[t]))
                return 0;
            var moves = builder.Valve(name, t, lines);
            builder.AtMost("tank moves", flow[t], builder.Scaled(lines.Sum(builder.Sizes.TopRate)) * moves);
            return moves;
        });

    private static void Keep(ModelBuilder builder, Expression[] moves, Expression[] excess, double most)
    {
        for (int t = 1; t <= builder.Periods && most > 0; t++)
            builder.AtMost("back within its limit", excess[t], most * (1 - moves[t]));
    }
}
