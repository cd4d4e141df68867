using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// One end of a unit's spec, with the tanks that can feed it. Its amounts are 0 where a campaign replaces it.
/// </summary>
/// <param name="Unit">The unit.</param>
/// <param name="Parts">One for each tank.</param>
public sealed record FeedSpecTerms(UnitGroup Unit, IReadOnlyList<FeedSpecPart> Parts);

/// <summary>
/// How far one tank's blend lies beyond one end of a unit's spec, times its volume, in units of the spec's width.
/// Lists are indexed by period.
/// </summary>
/// <param name="Link">The tank's line to the unit.</param>
/// <param name="Fed">The excess in what it feeds to the unit.</param>
/// <param name="Held">The excess in what it holds at the end of the period.</param>
/// <param name="MostExcess">The most excess in a unit of its volume.</param>
public sealed record FeedSpecPart(
    FeedLink Link,
    IReadOnlyList<Expression> Fed,
    IReadOnlyList<Expression> Held,
    double MostExcess
);

/// <summary>The qualities of all tanks: rules 10, 11, 17, 25 and 26, and the margins.</summary>
internal sealed class Blends
{
    private readonly ModelBuilder builder;

    public Blends(ModelBuilder builder, IReadOnlyList<StockTerms> stocks, IReadOnlyList<UnitGroup> groups)
    {
        this.builder = builder;
        var ranges = builder.Plan.IsLiteral ? null : new BlendRanges(builder.Network);
        for (int i = 0; i < stocks.Count; i++)
        {
            var blend = ByTank[stocks[i].Tank.Name] = ranges is null
                ? new TankBlend(builder, stocks[i], i + 1)
                : new TankBlend(builder, stocks[i], i + 1, ranges);
            Tracks.AddRange(blend.Tracks);
            Followed.AddRange(blend.Followed);
        }
        foreach (var track in Followed)
            track.Receive(builder, track.Stock.Inlets.SelectMany(line => InletsOf(track, line)));
        foreach (var track in Tracks)
            track.AddBalances(builder);
        foreach (var blend in ByTank.Values)
            AddLimitsAndMargin(blend);
        foreach (var blend in ByTank.Values.Where(blend => blend.Stock.Tank.SendSpec.Count > 0))
        {
            foreach (var (first, last) in builder.Instance.BetweenWaivers(blend.Stock.Tank.Name, 1, builder.Periods))
                AddSendSpec(blend, groups, first, last);
        }
        foreach (var group in groups)
        {
            foreach (var duty in builder.Network.DutiesOf(group.Units[0].Name))
                FeedSpecs.AddRange(EndsOf(duty.Spec).Select(end => FeedSpecOf(group, duty, end)));
        }
    }

    public Dictionary<string, TankBlend> ByTank { get; } = [];
    public List<QualityTrack> Tracks { get; } = [];

    /// <summary>Every tank's <see cref="TankBlend.Followed"/>.</summary>
    public List<QualityTrack> Followed { get; } = [];
    public List<IReadOnlyList<Expression>> Limits { get; } = [];
    public List<FeedSpecTerms> FeedSpecs { get; } = [];

    /// <summary>How far a tank's blend lies beyond each end of some limits, in their widths.</summary>
    public IEnumerable<BlendForm> ExcessesOf(Tank tank, IReadOnlyDictionary<string, Spec> specs) =>
        EndsOf(specs).Select(end => end.ExcessIn(ByTank[tank.Name]));

    private IEnumerable<QualityInlet> InletsOf(QualityTrack track, LineTerms line)
    {
        if (ByTank.TryGetValue(line.Line.From, out var sender))
        {
            var (least, most) = sender.RangeOf(track.Property);
            return
            [
                new(
                    line.Flow,
                    sender.AmountOf(
                        builder,
                        sender.FormOf(track.Property).Rescaled(track.Low, track.Width),
                        sender.OutletOf(line)
                    ),
                    track.Scaled(least),
                    track.Scaled(most)
                )
                {
                    Sender = sender.Followed.Find(its => its.Property == track.Property),
                },
            ];
        }
        return builder
            .Network.Assays.Cargo(builder.Network.VesselNamed(line.Line.From)!)
            .Zip(line.Parcels, (assay, flow) =>
            {
                double value = track.Scaled(assay[track.Property]);
                return new QualityInlet(flow, builder.ByPeriod(t => value * flow[t]), value, value);
            });
    }

    private void AddLimitsAndMargin(TankBlend blend)
    {
        if (builder.Instance.Format > 1)
            blend.AddHullLimits();
        var outlets = blend.Stock.Outlets;
        foreach (var form in blend.Limits)
        {
            Limits.Add(blend.AmountOf(builder, form, null));
            for (int outlet = 0; outlet < outlets.Count; outlet++)
                Limits.Add(blend.AmountOf(builder, form, outlet));
        }
        for (int outlet = 0; outlet < outlets.Count && builder.Instance.Crudes.Count > 0; outlet++)
        {
            if (outlets[outlet].Lines.Any(line => builder.Network.IsFeed(line.Index)))
                builder.AddCost(
                    -builder.VolumeUnit
                        * Expression.Sum(blend.AmountOf(builder, blend.FormOf(builder.Network.Assays.Margin), outlet))
                );
        }
    }

    /// <summary>
    /// An end beyond all crudes holds by itself, and one that none can meet is as good as just out of reach.
    /// </summary>
    private IEnumerable<SpecEnd> EndsOf(IReadOnlyDictionary<string, Spec> specs)
    {
        foreach (var (key, spec) in specs)
        {
            int property = builder.Network.Assays.Keys.IndexOf(key);
            var (least, most) = builder.Network.Assays.RangeOf(property);
            double width = builder.Network.Assays.WidthOf(property, spec);
            if (spec.Max < most)
                yield return new(property, Math.Max(spec.Max, least - width), width);
            if (spec.Min > least)
                yield return new(property, Math.Min(spec.Min, most + width), -width);
        }
    }

    /// <summary>
    /// Rule 26: no outlet has an excess. Under true mixing a tank holds what it sends, so while a line with a least rate
    /// is in use its content has none either: excess(t) ≤ most·max·(1 − U(t)).
    /// </summary>
    private void AddSendSpec(TankBlend blend, IReadOnlyList<UnitGroup> groups, int first, int last)
    {
        var stock = blend.Stock;
        var feeds = groups
            .SelectMany(group => group.Links)
            .Where(link => link.Tank == stock.Tank && link.Line.LeastRate > 0)
            .Select(link => link.Feeds);
        var uses = stock.Transfers.Where(line => line.LeastRate > 0).Select(line => line.InUse).Concat(feeds).ToList();
        foreach (var excess in ExcessesOf(stock.Tank, builder.Network.SendSpecIn(stock.Tank, first)))
        {
            double most = blend.MostOf(excess) * stock.Max;
            if (most <= 0)
                continue;
            var held = blend.AmountOf(builder, excess, null);
            Limits.AddRange(stock.Outlets.Select((_, outlet) => blend.AmountOf(builder, excess, outlet, first, last)));
            Limits.AddRange(uses.Select(inUse => builder.ByPeriod(t => held[t] - most * (1 - inUse[t]), first, last)));
        }
    }

    private FeedSpecTerms FeedSpecOf(UnitGroup group, Duty duty, SpecEnd end) =>
        new(
            group,
            [
                .. group.Links.Select(link =>
                {
                    var blend = ByTank[link.Tank.Name];
                    var excess = end.ExcessIn(blend);
                    return new FeedSpecPart(
                        link,
                        blend.AmountOf(builder, excess, blend.OutletOf(link.Line), duty.First, duty.Last),
                        blend.AmountOf(builder, excess, null, duty.First, duty.Last),
                        blend.MostOf(excess)
                    );
                }),
            ]
        );

    /// <summary>One end of a spec. Its unit is the spec's width, and negative at the lower end.</summary>
    private sealed record SpecEnd(int Property, double Limit, double Unit)
    {
        public BlendForm ExcessIn(TankBlend blend) => blend.FormOf(Property).Rescaled(Limit, Unit);
    }
}
