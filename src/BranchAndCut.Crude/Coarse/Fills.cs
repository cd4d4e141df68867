using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Coarse;

/// <summary>Under true mixing, a fill feeds one share of each lot. The column holds that share.</summary>
internal sealed record MixedFill(int ShareColumn, Expression[] Fed, Expression[] Mixed);

/// <summary>
/// Fills 0 and 1 of a charging tank that sends to no other. A fill is a stretch between two receipts in which the
/// tank stands on a unit, and fill 0 is that before any receipt. All that a fill feeds and leaves has one blend, which
/// holds what the fill before it left. Without this, a tank could keep its worst lot as its heel.
/// </summary>
internal sealed class Fills
{
    private readonly CoarseBuilder builder;
    private readonly Tank tank;
    private readonly List<LinkRuns> links;
    private readonly int? own;

    /// <summary>By link, the feed and the runs that no fill has taken yet.</summary>
    private readonly Expression[][] laterFeed;
    private readonly Expression[] laterRuns;

    public Fills(CoarseBuilder builder, LotFlows flows, List<LinkRuns> links)
    {
        this.builder = builder;
        this.links = links;
        tank = links[0].Tank;
        own = builder.Lots.OpeningOf(tank);
        laterFeed = [.. links.Select(link => flows.Mix(link.Line))];
        laterRuns = [.. links.Select(link => link.Visits)];
        var unmixed = Expression.Sum(links.Select((_, index) => AddOpening(index)));
        builder.AtMost("heel", builder.Floor(tank), builder.Scaled(tank.Initial) - unmixed);
        (Mixed, var kept, var exists) = AddRefill(unmixed);
        AddRest(kept, exists, flows.Held(tank, builder.Spans.Length));
    }

    public MixedFill Mixed { get; }

    /// <summary>The periods of a fill in a schedule; none if there are fewer.</summary>
    private int[] PeriodsOf(Witness w, int fill)
    {
        var stretches = Enumerable
            .Range(1, builder.Periods)
            .Where(t => w.Feeds(tank, t))
            .GroupBy(t => w.Moved.LastReceipt(tank.Name, t));
        return stretches.FirstOrDefault(periods => Math.Sign(periods.Key) == fill)?.ToArray() ?? [];
    }

    /// <summary>The last period of the two fills, or 0.</summary>
    private int EndOf(Witness w) => PeriodsOf(w, 0).Concat(PeriodsOf(w, 1)).LastOrDefault();

    /// <summary>Takes one link's part of a fill from what is left for later ones. Returns its binary.</summary>
    private Expression Take(int index, int fill, Expression[] fed, double most)
    {
        var link = links[index];
        var stands = builder.Count($"Z_{link.Line + 1}_{fill}", 1, CoarsePriorities.Rest, w =>
            PeriodsOf(w, fill).Any(t => link.Stands(w, t)) ? 1 : 0
        );
        builder.AtMost("fill feeds", Expression.Sum(fed), most * stands);
        link.KeepSpecs(fed, builder.Horizon);
        laterRuns[index] -= stands;
        laterFeed[index] = builder.ByLot(lot => laterFeed[index][lot] - fed[lot]);
        return stands;
    }

    private Expression FedColumn(int line, int fill, int lot, double most) =>
        builder.Volume($"FF_{line + 1}_{lot + 1}_{fill}", 0, most, w =>
            PeriodsOf(w, fill).Sum(t => w.Amount([line], lot, t, 0))
        );

    private Expression AddOpening(int index)
    {
        var link = links[index];
        var fed = builder.ByLot(lot => lot == own ? FedColumn(link.Line, 0, lot, link.OpeningStock) : 0);
        builder.AtMost("opening run", link.First[0], Take(index, 0, fed, link.OpeningStock));
        builder.AtMost("opening run", Expression.Sum(link.OpeningFeed), Expression.Sum(fed));
        return Expression.Sum(fed);
    }

    private (MixedFill Mixed, Expression[] Kept, Expression Exists) AddRefill(Expression unmixed)
    {
        double tankful = builder.Tankful(tank),
            ceiling = builder.Ceiling(tank);
        bool Comes(int lot) => builder.Lots.FirstSent(tank.Name, lot) <= builder.Periods;
        var parts = links.ConvertAll(link =>
            builder.ByLot(lot => Comes(lot) ? FedColumn(link.Line, 1, lot, tankful) : 0)
        );
        var stands = parts.Select((part, index) => Take(index, 1, part, tankful)).ToList();
        var exists = builder.Count($"E_{links[0].Line + 1}", 1, CoarsePriorities.Rest, w =>
            Math.Min(1, PeriodsOf(w, 1).Length)
        );
        foreach (var each in stands)
            builder.Lazily("fill exists", each, exists);
        builder.AtMost("fill exists", exists, Expression.Sum(stands));

        var fed = builder.Together(parts);
        var kept = builder.ByLot(lot =>
            !Comes(lot)
                ? 0
                : builder.Volume($"FL_{links[0].Line + 1}_{lot + 1}", 0, ceiling, w =>
                    w.Moved.Level(tank.Name, EndOf(w)) * w.Mixing.In(tank.Name, EndOf(w))[lot]
                )
        );
        var mixed = builder.Together([fed, kept]);
        builder.Lazily("fill feeds", Expression.Sum(fed), tankful * exists);
        builder.AtMost("fill fits", Expression.Sum(mixed), ceiling);
        builder.AtMost("heel", builder.Floor(tank), Expression.Sum(kept));
        builder.KeepSpec(tank, kept);
        foreach (int lot in builder.AllLots)
        {
            if (lot == own)
                builder.Equal("own stock stays", mixed[lot], builder.Scaled(tank.Initial) - unmixed);

            // The heel is at least floor/ceiling of the blend, and so of each lot.
            builder.Lazily("heel's blend", ceiling * fed[lot], tankful * mixed[lot]);
        }

        // The opening stock's share of the first fill is at least (initial − unmixed)/ceiling, and floor/ceiling.
        foreach (var part in parts.Append(fed).Where(_ => own is not null))
        {
            Expression volume = Expression.Sum(part),
                ownPart = ceiling * part[own!.Value];
            builder.Lazily("opening share", builder.Scaled(tank.Initial) * volume - tankful * unmixed, ownPart);
            builder.Lazily("opening share", builder.Floor(tank) * volume, ownPart);
        }
        var share = builder.Continuous($"FS_{links[0].Line + 1}", 0, tankful / ceiling, w =>
        {
            double volume = PeriodsOf(w, 1).Sum(t => w.Moved.Outflow(tank.Name, t));
            return volume > 0 ? volume / (volume + w.Moved.Level(tank.Name, EndOf(w))) : 0;
        });
        return (new(share.Terms[0].Column, fed, mixed), kept, exists);
    }

    /// <summary>Later fills need runs of their own, and exist only after fill 1.</summary>
    private void AddRest(Expression[] left, Expression isReached, Expression[] atEnd)
    {
        foreach (var (link, feed, runs) in links.Zip(laterFeed, laterRuns))
        {
            foreach (var part in feed)
                builder.AtMost("later fills", 0, part);
            link.KeepSpecs(feed, builder.Horizon);
            builder.AtMost("later fills", Expression.Sum(feed), builder.Tankful(tank) * runs);
            builder.Lazily(
                "later fills",
                Expression.Sum(feed),
                builder.Periods * builder.TopRate(link.Line) * isReached
            );
        }
        var later = builder.Together(laterFeed.Append(atEnd));
        foreach (int lot in builder.AllLots.Where(lot => lot != own))
            builder.AtMost("leftover stays", left[lot], later[lot]);
    }
}
