using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Plants;

/// <summary>
/// How large a plant's volumes can really get. People write huge figures for "unlimited", and neither a big M nor
/// a tolerance may rest on those. This is the one place that cuts a volume down, and each member says why it may.
/// </summary>
internal sealed class Sizes
{
    /// <summary>A figure this many times the typical volume is a stand-in.</summary>
    private const double StandIn = 64;

    /// <summary>A stock this many times the median says nothing of the plant's scale.</summary>
    private const double Outlier = 1000;

    /// <summary>
    /// The model's unit is at most this many times the smallest object, unless that would shrink it beyond the second
    /// figure.
    /// </summary>
    private const double UnitOverSmallest = 16,
        LeastUnit = 1.0 / 4096;

    /// <summary>A flow below this share of the model's unit is the LP's noise.</summary>
    private const double DustShare = 3e-7;

    private readonly Network network;
    private readonly double[] topRates;

    public Sizes(Network network)
    {
        this.network = network;
        var instance = network.Instance;
        var stocks = instance
            .Vessels.Select(vessel => vessel.Volume)
            .Concat(network.Tanks.Select(tank => tank.Initial))
            .ToList();
        foreach (double stock in stocks)
            TotalCrude += stock;

        topRates = new double[instance.Lines.Count];
        for (int line = 0; line < topRates.Length; line++)
            topRates[line] = Math.Min(
                Math.Min(instance.Lines[line].MaxRate, TotalCrude),
                network.IsFeed(line)
                    ? network.DutiesOf(instance.Lines[line].To).Max(duty => duty.MaxRate)
                    : double.PositiveInfinity
            );
        Typical = TypicalOf(stocks);

        // A line's reach rests on those of its neighbours, one tier at a time.
        for (int pass = 0; pass < 3; pass++)
        {
            for (int line = 0; line < topRates.Length; line++)
            {
                if (topRates[line] > StandIn * Typical)
                    topRates[line] = Math.Min(topRates[line], ReachOf(instance.Lines[line]));
            }
        }

        // The verifier judges each of these by its own size, so the model must resolve the smallest.
        double smallest = Typical;
        void Resolve(double? size) => smallest = size > 0 ? Math.Min(smallest, size.Value) : smallest;
        foreach (var tank in network.Tanks)
        {
            Resolve(tank.Max - tank.Min);
            Resolve(tank.Delivery.Max);
        }
        foreach (var vessel in instance.Vessels)
        {
            Resolve(vessel.Volume);
            foreach (var parcel in vessel.Parcels)
                Resolve(parcel.Volume);
        }
        foreach (var unit in instance.Units)
            Resolve(unit.Demand?.Max);
        foreach (var campaign in instance.Campaigns)
            Resolve(campaign.Demand?.Max);
        foreach (var order in instance.Orders)
            Resolve(order.Max);
        foreach (double rate in topRates)
            Resolve(UnitOverSmallest * rate);
        // A power of two scales without rounding.
        Unit = Math.ScaleB(
            1,
            (int)Math.Round(Math.Log2(Math.Clamp(UnitOverSmallest * smallest, LeastUnit * Typical, Typical)))
        );
    }

    /// <summary>
    /// All stocks and cargoes. It bounds only a volume in which no barrel counts twice: a level, what is fed or
    /// unloaded, and one line's flow in one period. It does not bound a pipeline, which a barrel may pass on two lines
    /// at once; an order, as a barrel may come round again; or a rate from before period 1.
    /// </summary>
    public double TotalCrude { get; }

    /// <summary>The mean stock or cargo, without stand-ins.</summary>
    public double Typical { get; }

    /// <summary>The volume that is 1 in the model.</summary>
    public double Unit { get; }

    public double Dust => DustShare * Unit;

    /// <summary>
    /// The most that a line can carry in a period. Tanks that send while they receive form no loop, so no barrel takes
    /// one line twice in a period; and a unit takes no more from one line than from all.
    /// </summary>
    public double TopRate(int line) => topRates[line];

    /// <summary>The same for a feed line in one period, whose campaign may allow less than another.</summary>
    public double TopRateIn(int line, int period) =>
        Math.Min(topRates[line], network.DutyOf(network.Lines[line].To, period).MaxRate);

    /// <summary>The most that a vessel's own pumps move in a period. Each barrel leaves it once.</summary>
    public double TopRate(Vessel vessel) => Math.Min(vessel.MaxRate ?? double.PositiveInfinity, TotalCrude);

    /// <summary>The most that a charging tank feeds over the horizon. What is fed never comes back.</summary>
    public double MostDelivered(Tank tank) => Math.Min(tank.Delivery.Max, TotalCrude);

    /// <summary>
    /// The least that a line carries when in use. A unit's only tank gives all of the unit's least rate.
    /// </summary>
    public double LeastRate(int line) =>
        network.IsFeed(line)
            ? network.DutiesOf(network.Lines[line].To).Min(duty => LeastRateIn(line, duty.First))
            : network.Lines[line].MinRate;

    /// <summary>The same for a feed line in one period, whose campaign may ask for more than another.</summary>
    public double LeastRateIn(int line, int period) =>
        Math.Max(
            network.Lines[line].MinRate,
            network.UnitNamed(network.Lines[line].To) is { MaxTanks: 1 } unit
                ? network.DutyOf(unit.Name, period).MinRate
                : 0
        );

    /// <summary>
    /// The least and the most that a unit takes in a period. It has a line in use, and no more than its most tanks.
    /// </summary>
    public (double Least, double Most) FeedOf(Unit unit, int period)
    {
        var (lines, duty) = (network.LinesInto(unit.Name), network.DutyOf(unit.Name, period));
        return network.IsOut(unit.Name, period)
            ? (0, 0)
            : (
                Math.Max(duty.MinRate, lines.Select(line => network.Lines[line].MinRate).DefaultIfEmpty().Min()),
                Math.Min(duty.MaxRate, lines.Select(TopRate).OrderDescending().Take(unit.MaxTanks).Sum())
            );
    }

    /// <summary>
    /// The highest level that a tank can reach: it holds no more than all the crude, nor than its opening stock and all
    /// that its lines can bring.
    /// </summary>
    public double Ceiling(Tank tank)
    {
        double ceiling = Math.Max(tank.Initial, Math.Min(tank.Max, TotalCrude));
        return ceiling > StandIn * Typical
            ? Math.Min(ceiling, tank.Initial + MostOver(network.LinesInto(tank.Name)))
            : ceiling;
    }

    /// <summary>The lowest level that a tank can reach: it loses no more than its lines can take away.</summary>
    public double Floor(Tank tank)
    {
        double floor = Math.Min(tank.Min, tank.Initial);
        return tank.Initial - floor > StandIn * Typical
            ? Math.Max(floor, tank.Initial - MostOver(network.LinesOutOf(tank.Name)))
            : floor;
    }

    /// <summary>
    /// The stock that a tank's columns leave out, because they could not hold it and a flow's digits too.
    /// </summary>
    public double DeadStock(Tank tank) => Floor(tank) > StandIn * Typical ? Floor(tank) : 0;

    /// <summary>
    /// Over the horizon. Only a vessel's line is held to a volume, as any other may carry a barrel again.
    /// </summary>
    private double MostOver(List<int> lines) =>
        lines.Sum(line =>
            Math.Min(
                network.Periods * topRates[line],
                network.VesselNamed(network.Lines[line].From)?.Volume ?? double.PositiveInfinity
            )
        );

    private double TypicalOf(List<double> stocks)
    {
        // No more of a stock matters than the units can take and the vessels bring.
        double moved =
            network.Instance.Vessels.Sum(vessel => vessel.Volume)
            + network.Instance.ChargingTanks.Sum(tank =>
                Math.Min(tank.Delivery.Max, MostOver(network.LinesOutOf(tank.Name)))
            );
        var sizes = stocks.ConvertAll(stock => moved > 0 && stock > StandIn * moved ? moved : stock);
        var positive = sizes.FindAll(size => size > 0);
        if (positive.Count == 0)
            return 1;
        positive.Sort();
        return sizes.FindAll(size => size <= Outlier * positive[(positive.Count - 1) / 2]).Average();
    }

    /// <summary>
    /// In one period a tank sends or takes at most its range, plus what passes through it if it may do both. A cargo
    /// and a demand bound each period, as they bound all together.
    /// </summary>
    private double ReachOf(Line line)
    {
        double Through(Tank tank, List<int> otherSide) =>
            Ceiling(tank) - Floor(tank) + (network.SendsWhileReceiving(tank) ? otherSide.Sum(TopRate) : 0);
        var sender = network.TankNamed(line.From);
        double sends = sender is null
            ? network.VesselNamed(line.From)!.Volume
            : Through(sender, network.LinesInto(line.From));
        double takes = network.TankNamed(line.To) is { } receiver
            ? Through(receiver, network.LinesOutOf(line.To))
            : Math.Min(sender!.Delivery.Max, network.UnitNamed(line.To)!.Demand?.Max ?? double.PositiveInfinity);
        return Math.Min(sends, takes);
    }
}
