using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Coarse;

/// <summary>
/// What each unit takes of each lot in each piece of time. Pieces cut the spans where a cargo can first be fed and where
/// a campaign begins or ends, which costs few rows, as they know no tanks. The rows are sums of rules 14, 16, 17 and
/// 25, and no supply is fed before it can have reached a unit.
/// </summary>
internal sealed class TimedFeed
{
    /// <summary>The most cuts for cargoes, and the fewest pieces where stock is priced.</summary>
    private const int MostCuts = 12,
        PricedPieces = 8;

    private readonly CoarseBuilder builder;

    /// <summary>By piece and unit.</summary>
    private readonly Expression[][][] taken;
    private readonly Expression[] byPeriod;

    /// <param name="builder">The model.</param>
    /// <param name="flows">Its flows.</param>
    /// <param name="pricesStock">Whether the feed of each period is wanted.</param>
    public TimedFeed(CoarseBuilder builder, LotFlows flows, bool pricesStock)
    {
        this.builder = builder;
        var ready = builder
            .Lots.Supplies.Select(supply => supply.Ready)
            .Where(t => t <= builder.Periods)
            .Distinct()
            .Order()
            .ToList();
        var even = Spans.Even(
            builder.Network,
            pricesStock && builder.Spans.Length + ready.Count < PricedPieces ? PricedPieces : 1
        );
        Pieces = Spans.From(
            [
                .. builder.Spans.Concat(even).Select(span => span.First),
                .. builder
                    .Instance.Units.SelectMany(unit => builder.Network.DutiesOf(unit.Name))
                    .Select(duty => duty.First),
                .. ready.Where((_, index) => index % (1 + ready.Count / MostCuts) == 0),
            ],
            builder.Periods
        );
        taken = Array.ConvertAll(Pieces, _ => builder.Instance.Units.Select(_ => builder.ByLot(_ => 0)).ToArray());
        byPeriod = new Expression[builder.Periods + 1];
        foreach (var (index, unit) in builder.Instance.Units.Index())
            AddUnit(unit, index + 1, flows, pricesStock);
        foreach (var piece in Pieces[..^1])
        {
            foreach (
                int lot in builder.AllLots.Where(lot =>
                    ReadyBefore(piece.Last + 1, lot) < ReadyBefore(int.MaxValue, lot)
                )
            )
                builder.Lazily("not yet ashore", Before(piece.Index + 1, lot), ReadyBefore(piece.Last + 1, lot));
        }
    }

    public Span[] Pieces { get; }

    /// <summary>What all units take of a lot in so many pieces.</summary>
    public Expression Before(int pieces, int lot) =>
        Expression.Sum(taken[..pieces].SelectMany(mixes => mixes.Select(mix => mix[lot])));

    /// <summary>What one unit takes from a piece on.</summary>
    public Expression[] From(Span piece, int unit) =>
        builder.Together(taken[piece.Index..].Select(mixes => mixes[unit]));

    /// <summary>How much of a lot can have been fed before a period.</summary>
    public double ReadyBefore(int period, int lot) =>
        builder.Scaled(
            builder.Lots.Supplies.Sum(supply => supply.Lot == lot && supply.Ready < period ? supply.Volume : 0)
        );

    /// <summary>The volume-periods of stock that the feed of some periods saves up to their end.</summary>
    public Expression Saved(Span span) => Expression.Sum(span.Periods.Select(t => (span.Last - t + 0.5) * byPeriod[t]));

    /// <summary>All feed before a period. Only where stock is priced.</summary>
    public Expression Before(int period) => Expression.Sum(byPeriod[..period]);

    private void AddUnit(Unit unit, int number, LotFlows flows, bool pricesStock)
    {
        var lines = builder.Network.LinesInto(unit.Name);
        (double Least, double Most)[] limits =
        [
            (0, 0),
            .. builder.Horizon.Periods.Select(t => builder.FeedOf(unit, t)),
        ];
        double step = builder.Scaled(unit.MaxRateChange ?? double.PositiveInfinity);
        var rates = builder.ByPeriod(t =>
            !pricesStock || builder.Network.IsOut(unit.Name, t)
                ? 0
                : builder.Volume($"R_{number}_{t}", limits[t].Least, limits[t].Most, w => w.Moved.Inflow(unit.Name, t))
        );
        for (int t = 1; t <= builder.Periods; t++)
        {
            byPeriod[t] += rates[t];
            if (
                ModelBuilder.IsZero(rates[t])
                || ModelBuilder.IsZero(rates[t - 1])
                || step >= Math.Max(limits[t].Most - limits[t - 1].Least, limits[t - 1].Most - limits[t].Least)
            )
                continue;
            builder.Lazily("steady feed", rates[t] - rates[t - 1], step);
            builder.Lazily("steady feed", rates[t - 1] - rates[t], step);
        }
        foreach (var span in builder.Spans)
        {
            var whole = flows.Mix(lines, span);
            var pieces = Array.FindAll(Pieces, piece => piece.First >= span.First && piece.Last <= span.Last);
            var mixes = Array.ConvertAll(pieces, piece =>
                pieces.Length == 1 ? whole : AddPiece(lines, number, piece, piece.Periods.Max(t => limits[t].Most))
            );
            foreach (var (piece, mix) in pieces.Zip(mixes))
            {
                taken[piece.Index][number - 1] = mix;
                builder.KeepSpec(unit, piece, mix);
                var (least, most) = builder.FeedOf(unit, piece);
                if (pricesStock)
                    builder.Equal(
                        "unit rate",
                        Expression.Sum(mix),
                        Expression.Sum(rates[piece.First..(piece.Last + 1)])
                    );
                else
                    builder.Model.AddRow("unit rate", least, Expression.Sum(mix), most);
            }
            foreach (var (lot, sum) in builder.Together(mixes).Index().Where(_ => pieces.Length > 1))
                builder.Equal("pieces", sum, whole[lot]);
        }
        foreach (var campaign in builder.Instance.Campaigns.Where(campaign => campaign.Unit == unit.Name))
        {
            var within = Pieces.Where(piece => piece.First >= campaign.First && piece.Last <= campaign.Last);
            if (campaign.Demand is { } due)
                builder.Within(
                    "campaign demand",
                    due.Min,
                    Expression.Sum(within.SelectMany(piece => taken[piece.Index][number - 1])),
                    due.Max
                );
        }
        if (unit.Demand is { } demand)
            builder.Within("unit demand", demand.Min, Expression.Sum(lines.SelectMany(flows.Mix)), demand.Max);
    }

    private Expression[] AddPiece(List<int> lines, int number, Span piece, double topRate) =>
        builder.ByLot(lot =>
        {
            int first = lines
                .Select(line => builder.Lots.FirstSent(builder.Instance.Lines[line].From, lot))
                .Append(int.MaxValue)
                .Min();
            return first > piece.Last
                ? 0
                : builder.Volume(
                    $"Y_{number}_{lot + 1}_{piece.First}",
                    0,
                    (piece.Last + 1 - Math.Max(first, piece.First)) * topRate,
                    w => piece.Periods.Sum(t => w.Amount(lines, lot, t, 0))
                );
        });
}
