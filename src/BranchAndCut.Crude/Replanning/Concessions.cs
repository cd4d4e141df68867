using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Replanning;

/// <summary>
/// Gauges may leave what is under way a little short of a limit, too late to count on mending it. The plant gives way
/// by that little and for that long. Each concession is written into it, so that the verifier stays strict.
/// </summary>
internal sealed class Concessions
{
    private readonly Network network;
    private readonly Action<string> warn;

    /// <summary>The rest of the plan, played on the measured stocks.</summary>
    private readonly Movements moved;
    private readonly Mixing mixing;
    private readonly List<Campaign> campaigns;

    private Concessions(Instance plant, Schedule plan, Action<string> warn)
    {
        (network, campaigns, this.warn) = (new(plant), [.. plant.Campaigns], warn);
        moved = new(network, new StartAlignment(network, plan).Schedule);
        mixing = new(moved);
    }

    private Instance Plant => network.Instance;

    /// <param name="plant">The plant with its measured stocks.</param>
    /// <param name="plan">The plan that is under way.</param>
    /// <param name="warn">Is told each concession.</param>
    public static Instance Made(Instance plant, Schedule plan, Action<string> warn)
    {
        if (plant.Format == 1)
            return plant;
        var made = new Concessions(plant, plan, warn);
        return plant with
        {
            Waivers = [.. plant.Waivers, .. made.Waivers()],
            Units = [.. plant.Units.Select(made.WithRunCutShort)],
            Campaigns = made.campaigns,
            Lines = [.. plant.Lines.Select(made.WithLotCutShort)],
            StockTargets = [.. plant.StockTargets.SelectMany(made.WithTimeToRecover)],
        };
    }

    private string Until(int period) =>
        "until the end of " + PlantCalendar.Edge(Plant.Calendar, period, isBeginning: false);

    private int Leading(Func<int, bool> holds) => Enumerable.Range(1, network.Periods).TakeWhile(holds).Count();

    private bool IsLittle(double lack, IEnumerable<Tank> tanks) =>
        lack > network.Sizes.Dust && lack <= OpeningBreaches.Little * tanks.Sum(network.Sizes.Ceiling);

    /// <summary>
    /// Whether a unit is in its first run or the next. The blend for that one is mostly made, and there may be no time,
    /// room or crude to correct it.
    /// </summary>
    private bool IsNear(Unit unit, int period) =>
        Enumerable.Range(2, period - 1).Count(t => moved.ChangesOver(unit, t)) <= 1;

    /// <summary>
    /// Whether a tank feeds such a run, or has sent its opening stock since before a receipt could have settled.
    /// </summary>
    private bool IsCommitted(Tank tank, int period) =>
        Operations.UnitsOf(moved, tank, period).Any(unit => IsNear(unit, period))
        || (
            moved.LastReceipt(tank.Name, period) == 0 && Leading(t => moved.Outflow(tank.Name, t) == 0) <= tank.Settling
        );

    private IEnumerable<Waiver> Waivers() =>
        network
            .Tanks.Select(tank =>
                WaiverFor(
                    tank.Name,
                    t => network.SendSpecIn(tank, t),
                    t => moved.Outflow(tank.Name, t) > 0 && IsCommitted(tank, t) ? mixing.In(tank.Name, t) : null
                )
            )
            .Concat(
                Plant.Units.Select(unit =>
                    WaiverFor(
                        unit.Name,
                        t => network.DutyOf(unit.Name, t).Spec,
                        t => IsNear(unit, t) ? mixing.Into(unit.Name, t) : null
                    )
                )
            )
            .OfType<Waiver>();

    private Waiver? WaiverFor(
        string name,
        Func<int, IReadOnlyDictionary<string, Spec>> specsIn,
        Func<int, double[]?> assayIn
    )
    {
        var misses = (
            from t in Enumerable.Range(1, network.Periods)
            let assay = assayIn(t)
            where assay is not null
            from entry in specsIn(t)
            let property = network.Assays.Keys.IndexOf(entry.Key)
            let value = assay[property]
            let beyond = Assays.Above(
                value,
                Math.Clamp(value, entry.Value.Min, entry.Value.Max),
                network.Assays.WidthOf(property, entry.Value)
            )
            where
                Math.Abs(beyond) > InstanceValidator.SpecTolerance / 100
                && OpeningBreaches.IsLittleOff(Plant, entry.Key, value, entry.Value)
            select (Period: t, entry.Key, Value: value, IsAbove: beyond > 0)
        ).ToList();
        if (misses.Count == 0)
            return null;
        var limits = new Dictionary<string, Spec>();
        foreach (var end in misses.GroupBy(miss => (miss.Key, miss.IsAbove), miss => miss.Value))
        {
            var (key, isAbove) = end.Key;
            var spec = limits.GetValueOrDefault(key) ?? new(double.NegativeInfinity, double.PositiveInfinity);
            limits[key] = isAbove ? spec with { Max = end.Max() } : spec with { Min = end.Min() };
            warn(
                Invariant(
                    $"a waiver lets {name} go on with {key} {(isAbove ? end.Max() : end.Min()):G6}, beyond its spec, {Until(misses[^1].Period)}"
                )
            );
        }
        return new(name, misses[^1].Period) { Spec = limits };
    }

    /// <summary>
    /// A run whose stock will not last may end sooner, or else run slower until the next tanks can take over.
    /// </summary>
    private Unit WithRunCutShort(Unit unit)
    {
        var tanks = unit.OpeningTanks.Select(name => network.TankNamed(name)!).ToList();
        int planned = Leading(t => moved.TanksOn(unit, t).Count > 0 && !moved.ChangesOver(unit, t));
        double stock = tanks.Sum(tank => Math.Max(0, tank.Initial - tank.Min));
        double Least(int t) =>
            Math.Max(network.Sizes.FeedOf(unit, t).Least, unit.InitialRate - t * unit.MaxRateChange ?? 0);
        double Lack(int periods) => Enumerable.Range(1, periods).Sum(Least) - stock;
        int lasts = Leading(t => Lack(t) <= network.Sizes.Dust);
        if (planned == 0 || lasts >= planned || !IsLittle(Lack(lasts + 1), tanks))
            return unit;

        int handover = lasts + 1;
        bool IsReady(Tank next) =>
            handover >= next.ReadyFrom && (handover > next.Settling + 1 || moved.LastReceipt(next.Name, planned) == 0);
        if (!moved.TanksOn(unit, planned + 1).Select(name => network.TankNamed(name)!).All(IsReady))
            return Slowed(unit, handover, stock / handover);
        if (unit.EarliestChangeover <= handover)
            return unit;
        warn($"{unit.Name} may change over before its least run is complete, as its stock runs out");
        return unit with { EarliestChangeover = handover };
    }

    private Unit Slowed(Unit unit, int last, double rate)
    {
        // A pump's least rate is nothing to concede.
        if (
            network
                .LinesInto(unit.Name)
                .Sum(line => unit.OpeningTanks.Contains(Plant.Lines[line].From) ? Plant.Lines[line].MinRate : 0) > rate
        )
            return unit;
        int until = last;
        foreach (var duty in network.DutiesOf(unit.Name).Where(duty => duty.First <= last && duty.MinRate > rate))
            until = Math.Max(until, Lower(unit, duty.First, Math.Min(last, duty.Last), rate));
        warn(
            Invariant(
                $"{unit.Name} may run at {rate:G6} {Until(until)}, as its stock is short and the next is not ready"
            )
        );
        return unit.InitialRate > rate + unit.MaxRateChange ? unit with { InitialRate = null } : unit;
    }

    /// <summary>Lowers a least rate, and returns until when. A campaign with a demand cannot be split for that.</summary>
    private int Lower(Unit unit, int first, int last, double rate)
    {
        int index = campaigns.FindIndex(other =>
            other.Unit == unit.Name && other.First <= first && first <= other.Last
        );
        if (index < 0)
        {
            campaigns.Add(new(unit.Name, first, last) { MinRate = rate });
            return last;
        }
        var whole = campaigns[index];
        last = whole.Demand is null ? last : whole.Last;
        campaigns[index] = whole with { Last = last, MinRate = rate };
        if (last < whole.Last)
            campaigns.Insert(index + 1, whole with { First = last + 1 });
        return last;
    }

    private Line WithLotCutShort(Line line)
    {
        if (!(line.Carried < line.MinLot) || network.TankNamed(line.To) is not { } receiver)
            return line;
        var sender = network.TankNamed(line.From);
        double possible = Math.Min(
            receiver.Max - receiver.Initial,
            sender?.Initial - sender?.Min ?? double.PositiveInfinity
        );
        if (
            !IsLittle(
                Math.Max(line.MinLot - line.Carried.Value, line.MinRate) - possible,
                [receiver, sender ?? receiver]
            )
        )
            return line;
        warn($"the operation from {line.From} to {line.To} may end short of its lot, as stock or room runs out");
        return line with { Carried = line.MinLot };
    }

    private IEnumerable<StockTarget> WithTimeToRecover(StockTarget target)
    {
        var tanks = network.Tanks.Where(target.Counts).ToList();
        double Held(int t) => tanks.Sum(tank => moved.Level(tank.Name, t));
        int last = target is { First: 1, Cost: null }
            ? Leading(t => !(t > target.Last) && IsLittle(target.Min - Held(t), tanks))
            : 0;
        if (last == 0)
            return [target];
        double least = Enumerable.Range(1, last).Min(Held);
        warn(Invariant($"{Shapes.StockTarget.Describe(target)} is lowered to {least:G6} {Until(last)}"));
        var lowered = target with { Min = least, Last = last };
        return last == target.Last ? [lowered] : [lowered, target with { First = last + 1 }];
    }
}
