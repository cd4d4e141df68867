using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Coarse;

/// <summary>
/// The inventory cost of a coarse model, in volume-periods. All stock pays the cheapest tank's cost, and its total
/// follows from the vessels and the feed. For each dearer cost, the tanks that charge at least as much pay the
/// difference to the next cheaper one, on the largest of several bounds on their stock.
/// </summary>
internal sealed class Holding(CoarseBuilder builder, LotFlows flows, Stays stays, Runs runs, TimedFeed feed)
{
    /// <summary>Each tangent to a run's stock lies this much further out than the last.</summary>
    private const double TangentStep = 1.1;

    private readonly Dictionary<string, Expression> byTank = [];

    private IReadOnlyList<Tank> Tanks => builder.Network.Tanks;
    private Span Horizon => builder.Horizon;

    public void Add()
    {
        double[] costs = [.. Tanks.Select(tank => tank.InventoryCost).Distinct().Order()];
        foreach (var (index, tank) in Tanks.Index().Where(entry => entry.Item.InventoryCost > 0))
            byTank[tank.Name] = tank.InventoryCost > costs[0] ? AddTank(tank, index + 1) : RunStock(tank);
        if (costs[0] > 0)
        {
            var all = Column("H", Tanks, Horizon);
            builder.AddCost(costs[0] * builder.VolumeUnit * all);
            builder.AtMost("all stock", builder.Periods * OpeningOf(Tanks) + stays.Ashore() - feed.Saved(Horizon), all);
            builder.AtMost("tank by tank", Expression.Sum(byTank.Values), all);
        }
        for (int step = 1; step < costs.Length; step++)
            builder.AddCost(
                (costs[step] - costs[step - 1])
                    * builder.VolumeUnit
                    * AddDearer([.. Tanks.Where(tank => tank.InventoryCost >= costs[step])], step)
            );
    }

    private static double HeldIn(Witness w, IEnumerable<Tank> tanks, Span span, Func<Tank, int, double>? share = null)
    {
        double At(Tank tank, int t) => w.Moved.Level(tank.Name, t) * (share?.Invoke(tank, t) ?? 1);
        return tanks.Sum(tank => span.Periods.Sum(t => At(tank, t - 1) + At(tank, t))) / 2;
    }

    private double OpeningOf(IEnumerable<Tank> tanks) => builder.Scaled(tanks.Sum(tank => tank.Initial));

    private Expression Column(string name, IReadOnlyList<Tank> tanks, Span span) =>
        builder.Volume(name, span.Length * tanks.Sum(builder.Floor), span.Length * tanks.Sum(builder.Ceiling), w =>
            HeldIn(w, tanks, span)
        );

    /// <summary>
    /// The dearer tanks hold at least what each holds by itself, and what the others have no room for. If nothing
    /// leaves them but as feed, they also hold their opening stocks until those are fed, and beside those the other
    /// lots that their runs live on.
    /// </summary>
    private Expression AddDearer(List<Tank> dearer, int number)
    {
        var network = builder.Network;
        double room = Tanks.Except(dearer).Sum(builder.Ceiling);
        bool isClosed = dearer.All(tank =>
            network.TransfersOutOf(tank.Name).All(line => dearer.Contains(network.TankNamed(network.Lines[line].To)!))
        );
        int[] born = [.. dearer.Select(builder.Lots.OpeningOf).OfType<int>().Distinct()];
        Expression whole = 0,
            opening = 0;
        foreach (var piece in feed.Pieces)
        {
            var held = Column($"H_{number}_{piece.First}", dearer, piece);
            whole += held;
            builder.Lazily(
                "no room elsewhere",
                piece.Length * (OpeningOf(Tanks) - feed.Before(piece.First) - room)
                    + stays.Ashore(piece)
                    - feed.Saved(piece),
                held
            );
            if (!isClosed)
                continue;
            var left = builder.Volume($"HO_{number}_{piece.First}", 0, piece.Length * dearer.Sum(builder.Ceiling), w =>
                HeldIn(w, dearer, piece, (tank, t) => born.Sum(lot => w.Mixing.In(tank.Name, t)[lot]))
            );
            opening += left;
            builder.Lazily("opening stock", left, held);
            builder.Lazily("opening stock", Unfed(dearer, born, piece, piece.Index + 1), left);
            builder.Lazily("opening stock", Unfed(dearer, born, piece, piece.Index) - feed.Saved(piece), left);
        }
        builder.AtMost("tank by tank", Expression.Sum(dearer.Select(tank => byTank[tank.Name])), whole);
        if (isClosed && builder.Lots.AreApart)
            builder.AtMost(
                "runs beside opening stock",
                opening
                    + Expression.Sum(
                        dearer.SelectMany(runs.Of).Select(link => AddRunStock(link, born, $"HF_{number}"))
                    ),
                whole
            );
        return whole;
    }

    /// <summary>Over a piece, some tanks' opening stocks less what so many pieces have fed of their lots.</summary>
    private Expression Unfed(IEnumerable<Tank> tanks, int[] lots, Span piece, int pieces) =>
        piece.Length * (OpeningOf(tanks) - Expression.Sum(lots.Select(lot => feed.Before(pieces, lot))));

    /// <summary>
    /// A tank holds its floor and what its runs live on, or its own opening stock and the other lots of those runs.
    /// Within a span it keeps what its outflow leaves of its first level, and has all but its inflow of the last.
    /// </summary>
    private Expression AddTank(Tank tank, int number)
    {
        var whole = Expression.Sum(builder.Spans.Select(span => AddSpan(tank, number, span)));
        var links = runs.Of(tank);
        if (links.Count == 0)
            return whole;
        builder.AtMost("run stock", RunStock(tank), whole);
        if (
            builder.Lots.AreApart
            && builder.Lots.OpeningOf(tank) is { } own
            && builder.Network.TransfersOutOf(tank.Name).Count == 0
        )
            builder.AtMost(
                "own stock",
                Expression.Sum(feed.Pieces.Select(piece => Unfed([tank], [own], piece, piece.Index + 1)))
                    + Expression.Sum(links.Select(link => AddRunStock(link, [own], "HN"))),
                whole
            );
        return whole;
    }

    private Expression RunStock(Tank tank) =>
        builder.Periods * builder.Floor(tank)
        + Expression.Sum(runs.Of(tank).Select(link => AddRunStock(link, [], "HR")));

    private Expression AddSpan(Tank tank, int number, Span span)
    {
        var network = builder.Network;
        var outlets = network.LinesOutOf(tank.Name);
        Expression first = flows.Level(tank, span.Index),
            last = flows.Level(tank, span.Index + 1);
        if (span.Length == 1)
            return 0.5 * (first + last);
        var held = Column($"HT_{number}_{span.First}", [tank], span);
        var low = builder.Volume($"L_{number}_{span.First}", builder.Floor(tank), builder.Ceiling(tank), w =>
            span.Periods.Min(t => w.Moved.Level(tank.Name, t))
        );
        builder.Lazily("lowest level", first - flows.Volume(outlets, span), low);
        builder.Lazily("lowest level", last - flows.Volume(network.LinesInto(tank.Name), span), low);

        // For the first k periods the level is at least the first less k top rates.
        int inner = span.Length - 1;
        builder.LazilyAbove(
            "span stock",
            new[] { 0, inner / 4, inner / 2, 3 * inner / 4, inner }
                .Distinct()
                .Select(k =>
                    0.5 * (first + last) + k * first - builder.TopRate(outlets) * k * (k + 1) / 2 + (inner - k) * low
                ),
            held
        );
        return held;
    }

    /// <summary>
    /// The stock that a line's runs live on, without some lots. What a run feeds in its k-th period was held for k
    /// periods, or half a period less from period 1 on. With x their volume and F the top rate, n runs thus hold at
    /// least (τ + 1)·x − F·τ·(τ + 1)/2·n for any whole τ. What the tank received has also settled first.
    /// </summary>
    private Expression AddRunStock(LinkRuns link, int[] without, string name)
    {
        var (tank, line) = (link.Tank, link.Line);
        var mix = flows.Mix(line);
        int[] counted = [.. builder.AllLots.Except(without)];
        int? own = builder.Lots.OpeningOf(tank);
        double rate = builder.TopRate(line),
            longest = Math.Min(builder.Periods, builder.Tankful(tank) / rate);
        double Fed(Witness w, int t) => counted.Sum(lot => w.Amount([line], lot, t, 0));
        var volume = builder.Volume($"{name}X_{line + 1}", 0, rate * builder.Periods, w =>
            Horizon.Periods.Sum(t => Fed(w, t))
        );
        builder.Equal("run volume", volume, Expression.Sum(counted.Select(lot => mix[lot])));
        var held = builder.Volume($"{name}_{line + 1}", 0, builder.Periods * builder.Tankful(tank), w =>
            Horizon.Periods.Sum(t =>
                Fed(w, t) * Enumerable.Range(0, t).TakeWhile(back => link.Stands(w, t - back)).Count()
            )
        );
        var lengths = new List<double> { 0 };
        while (lengths[^1] + 1 <= longest)
            lengths.Add(Math.Floor(Math.Max(lengths[^1] + 1, TangentStep * lengths[^1])));
        builder.LazilyAbove(
            "run stock",
            lengths.Select(tau => (tau + 1) * volume - rate * tau * (tau + 1) / 2 * link.Visits),
            held
        );
        return held
            + Math.Min(tank.Settling, builder.Periods)
                * Expression.Sum(counted.Where(lot => lot != own).Select(lot => mix[lot]))
            - (counted.Contains(own ?? -1) ? 0.5 * Expression.Sum(link.OpeningFeed) : 0);
    }
}
