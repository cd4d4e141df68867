using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Splitting;

/// <summary>
/// What a point gains by un-mixing one property, tank by tank and period by period. With its volumes fixed, true
/// mixing is linear. So a forward pass finds the true blends, and with them the specs that would be broken. A backward
/// pass then prices a unit of the property in each tank, by the margin that it earns and the broken specs that it
/// reaches. An amount that is sent beyond its share gains the difference between two such prices.
/// </summary>
internal sealed class Unmixing
{
    /// <summary>A volume below this is none, and a spec is broken beyond the second figure.</summary>
    private const double Dust = 1e-9,
        Breach = 1e-7;

    private readonly CrudeModel crude;
    private readonly int property;
    private readonly Place[] places;
    private readonly Dictionary<string, Place> byName;

    /// <summary>By unit: the volume and the true amount of a period's feed.</summary>
    private readonly Dictionary<string, (double Volume, double Amount)[]> feeds;

    public Unmixing(CrudeModel crude, int property)
    {
        (this.crude, this.property) = (crude, property);
        places =
        [
            .. crude
                .Network.MixingOrder.Select(tank => crude.Blends.ByTank[tank.Name])
                .Where(blend => blend.Properties.Contains(property))
                .Select(blend => new Place(crude, blend, property)),
        ];
        byName = places.ToDictionary(place => place.Stock.Tank.Name);
        feeds = crude.Instance.Units.ToDictionary(unit => unit.Name, _ => new (double, double)[crude.Periods + 1]);
        var (least, most) = crude.Network.Assays.RangeOf(crude.Network.Assays.Margin);
        SpecPrice = crude.VolumeUnit * (most > least ? most - least : 1);
    }

    /// <summary>What a unit of amount beyond a spec is taken to be worth: the margins' whole range.</summary>
    public double SpecPrice { get; }

    public IEnumerable<(QualityTrack Track, double[] Gains)> Gains =>
        places.Where(place => place.Track is not null).Select(place => (place.Track!, place.Gain));

    public void Read(ReadOnlySpan<double> point)
    {
        foreach (var feed in feeds.Values)
            Array.Clear(feed);
        for (int t = 1; t <= crude.Periods; t++)
        {
            foreach (var place in places)
                place.True[t] = place.True[t - 1];
            foreach (var place in places)
                Mix(place, t, point);
        }
        for (int t = crude.Periods; t >= 1; t--)
        {
            foreach (var place in places)
                place.Price[t] = place.Price[t + 1];
            for (int i = places.Length - 1; i >= 0; i--)
                Price(places[i], t, point);
        }
    }

    private void Mix(Place place, int t, ReadOnlySpan<double> point)
    {
        double volume = Math.Max(0, place.Stock.Level[t - 1].ValueAt(point)),
            amount = volume * place.True[t - 1];
        foreach (var (flow, sender, value) in place.Inlets)
        {
            double received = Math.Max(0, flow[t].ValueAt(point));
            volume += received;
            amount += received * (sender is null ? value : byName[sender].True[t]);
        }
        place.Volume[t] = volume;
        if (volume > Dust)
            place.True[t] = amount / volume;
        foreach (var (flow, receiver, _) in place.Outlets)
        {
            if (!feeds.TryGetValue(receiver, out var feed))
                continue;
            double fed = flow[t].ValueAt(point);
            feed[t] = (feed[t].Volume + fed, feed[t].Amount + fed * place.True[t]);
        }
    }

    private void Price(Place place, int t, ReadOnlySpan<double> point)
    {
        var (stock, track) = (place.Stock, place.Track);
        double kept = place.Price[t + 1],
            volume = place.Volume[t];
        place.Gain[t] = 0;
        if (volume <= Dust)
            return;
        double blend = track is null
            ? 0
            : (track.Content[t - 1].ValueAt(point) + track.Received[t].ValueAt(point)) / volume;
        foreach (var (sent, receiver, index) in place.Outlets)
        {
            double flow = sent[t].ValueAt(point);
            if (flow <= Dust)
                continue;
            double difference =
                PriceAt(receiver, t)
                + PriceOfBreach(crude.Network.SendSpecIn(stock.Tank, t), place.True[t], flow)
                - kept;
            place.Price[t] += flow / volume * difference;
            if (track is not null)
                place.Gain[t] += difference * track.Width * (track.Amounts[index][t].ValueAt(point) - blend * flow);
        }
        if (stock.Inflow[t].ValueAt(point) > Dust)
            place.Price[t] += PriceOfBreach(stock.Tank.Spec, place.True[t], volume);
    }

    private double PriceAt(string receiver, int t) =>
        !feeds.TryGetValue(receiver, out var feed) ? byName.GetValueOrDefault(receiver)?.Price[t] ?? 0
        : property == crude.Network.Assays.Margin ? crude.VolumeUnit
        : PriceOfBreach(crude.Network.DutyOf(receiver, t).Spec, feed[t].Amount / feed[t].Volume, feed[t].Volume);

    private double PriceOfBreach(IReadOnlyDictionary<string, Spec> specs, double value, double volume)
    {
        if (specs.GetValueOrDefault(crude.Network.Assays.NameOf(property)) is not { } spec)
            return 0;
        double width = crude.Network.Assays.WidthOf(property, spec);
        return (spec.Min - value) * volume > Breach * width ? SpecPrice / width
            : (value - spec.Max) * volume > Breach * width ? -SpecPrice / width
            : 0;
    }

    /// <summary>One tank. Arrays are indexed by period.</summary>
    private sealed class Place
    {
        public Place(CrudeModel crude, TankBlend blend, int property)
        {
            var network = crude.Network;
            Stock = blend.Stock;
            Track = blend.Followed.Find(track => track.Property == property);
            Inlets =
            [
                .. Stock.Inlets.SelectMany(line =>
                    network.VesselNamed(line.Line.From) is { } vessel
                        ? network
                            .Assays.Cargo(vessel)
                            .Zip(line.Parcels, (assay, flow) =>
                                ((IReadOnlyList<Expression>)flow, (string?)null, assay[property])
                            )
                        : [(line.Flow, line.Line.From, 0)]
                ),
            ];
            // A charging tank with no line to a unit has a feed of no lines.
            Outlets =
            [
                .. Stock.Outlets.SelectMany(
                    (outlet, index) => outlet.Lines.Take(1).Select(line => (outlet.Flow, line.Line.To, index))
                ),
            ];
            (Volume, True, Price, Gain) = (
                new double[crude.Periods + 1],
                new double[crude.Periods + 1],
                new double[crude.Periods + 2],
                new double[crude.Periods + 1]
            );
            True[0] = network.Assays.Opening(Stock.Tank)[property];
        }

        public StockTerms Stock { get; }
        public QualityTrack? Track { get; }
        public (IReadOnlyList<Expression> Flow, string? Sender, double Value)[] Inlets { get; }
        public (IReadOnlyList<Expression> Flow, string Receiver, int Index)[] Outlets { get; }
        public double[] Volume { get; }
        public double[] True { get; }
        public double[] Price { get; }
        public double[] Gain { get; }
    }
}
