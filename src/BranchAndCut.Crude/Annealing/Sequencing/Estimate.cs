using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Sequencing;

/// <summary>
/// Prices a sequence of runs without playing it. Tanks are taken to refill at their inlets' full rate, with the
/// <see cref="Intake"/> that they have had. Each run feeds all that the demands leave, the earliest first. It only
/// guides: what a sequence truly costs and breaks, the simulation says.
/// </summary>
internal sealed class Estimate
{
    private readonly FlatPlant plant;
    private readonly Lane[] lanes;
    private readonly Source[] sources;
    private readonly Store[] stores;
    private readonly Holder[] holders;
    private readonly Cursor[] cursors;
    private readonly Slot[] slots;
    private readonly double strainPrice;
    private int count;

    /// <summary>What the runs miss themselves, whatever the demands.</summary>
    private double missed;

    public Estimate(Bench bench, Lane[] lanes, double strainPrice)
    {
        (plant, this.lanes, this.strainPrice) = (bench.Plant, lanes, strainPrice);
        sources = [.. plant.Tanks.Select((_, number) => new Source(bench, number))];
        stores = [.. plant.Tanks.Select((_, number) => new Store(bench, number, sources))];
        var demands = bench.Played.Demands;
        holders = new Holder[plant.Units.Length + plant.Tanks.Length];
        for (int holder = 0; holder < holders.Length; holder++)
        {
            var (least, most) = demands.DueBy(holder, plant.Periods);
            double fed = demands.Fed(bench.Before(bench.Start), holder);
            holders[holder] = new() { Least = least - fed, Most = most - fed };
        }
        cursors = new Cursor[lanes.Length];
        slots = new Slot[lanes.Sum(lane => lane.Last - lane.First + 1)];
    }

    public long Work { get; private set; }

    /// <summary>The runs of the sequence that was priced last, by their first periods.</summary>
    public List<Batch> Runs() =>
        [
            .. slots
                .Take(count)
                .Select(slot =>
                    new Batch(slot.Lineup.Run.Parts, slot.First, slot.First + slot.Length - 1).AtRate(
                        slot.Volume / slot.Length
                    )
                ),
        ];

    /// <summary>
    /// The first half, which is quick: the cost of changeovers, and a bound on the volume by which limits are missed.
    /// </summary>
    public (double Changeovers, double Miss) Lay(List<Stint>[] sequence)
    {
        for (int tank = 0; tank < stores.Length; tank++)
        {
            sources[tank].Reset();
            stores[tank].Reset();
        }
        foreach (ref var holder in holders.AsSpan())
            (holder.Fed, holder.Spare) = (0, 0);
        double cost = Order(sequence);
        missed = 0;
        foreach (ref var slot in slots.AsSpan(0, count))
            missed += Bound(ref slot);
        Work += count;
        return (cost, Missed());
    }

    /// <summary>The second half: all other costs but for a constant, and the volume that is missed.</summary>
    public (double Cost, double Miss) Feed()
    {
        double cost = 0;
        foreach (ref var slot in slots.AsSpan(0, count))
            cost += Feed(ref slot);
        foreach (ref var holder in holders.AsSpan())
            holder.Spare = 0;
        Work += count;
        return (cost, Missed());
    }

    private double Missed()
    {
        double miss = missed;
        foreach (ref var holder in holders.AsSpan())
            miss += Fast.Max(0, Fast.Max(holder.Least - holder.Fed - holder.Spare, holder.Fed - holder.Most));
        return miss > plant.Dust ? miss : 0;
    }

    /// <summary>Lists the runs by their first periods, and adds up their changeovers.</summary>
    private double Order(List<Stint>[] sequence)
    {
        double cost = 0;
        for (int lane = 0; lane < lanes.Length; lane++)
            cursors[lane] = new(lanes[lane].First, 0);
        for (count = 0; ; count++)
        {
            int lane = 0;
            for (int other = 1; other < cursors.Length; other++)
                lane = cursors[other].Period < cursors[lane].Period ? other : lane;
            var (first, index) = cursors[lane];
            if (first == int.MaxValue)
                return cost;
            var stints = sequence[lane];
            var (lineup, length) = stints[index];
            cost +=
                index == 0
                    ? lanes[lane].OpeningCosts[lineup.Number]
                    : lineup.CostsAfter[stints[index - 1].Lineup.Number];
            ref var slot = ref slots[count];
            (slot.Lineup, slot.First, slot.Length, slot.IsInner) = (
                lineup,
                first,
                length,
                index > 0 && index + 1 < stints.Count
            );
            cursors[lane] = new(index + 1 < stints.Count ? first + length : int.MaxValue, index + 1);
        }
    }

    /// <summary>Gives a run its least volume, and finds its most. Returns what it misses.</summary>
    private double Bound(ref Slot slot)
    {
        var (lineup, last) = (slot.Lineup, slot.First + slot.Length - 1);
        var parts = lineup.Run.Parts;
        int unit = parts[0].Line.Unit,
            periods = slot.IsInner ? Math.Max(0, plant.Units[unit].Unit.MinRun - slot.Length) : 0;
        double least = slot.Length * lineup.MinRate,
            most = slot.Length * lineup.MaxRate;
        foreach (var (line, share) in parts)
        {
            periods += stores[line.From].Take(slot.First, last);
            most = Fast.Min(most, stores[line.From].Stock / share);
            foreach (var stop in line.Stops)
                periods += Math.Max(0, Math.Min(last, stop.Last) - Math.Max(slot.First, stop.First) + 1);
        }
        (slot.Volume, slot.Most) = (least, Fast.Max(least, most));
        holders[unit].Add(least, slot.Most);
        foreach (var (line, share) in parts)
        {
            stores[line.From].Stock = Fast.Max(0, stores[line.From].Stock - share * slot.Most);
            holders[plant.Units.Length + line.From].Add(share * least, share * slot.Most);
        }
        return periods * plant.PeriodFeed + Fast.Max(0, least - most);
    }

    /// <summary>Raises a run's volume as far as pays, or as the demands need. Returns its cost.</summary>
    private double Feed(ref Slot slot)
    {
        var parts = slot.Lineup.Run.Parts;
        ref var unit = ref holders[parts[0].Line.Unit];
        double price = 0,
            needed = unit.Least - unit.Fed,
            more = Fast.Min(slot.Most - slot.Volume, unit.Most - unit.Fed);
        foreach (var (line, share) in parts)
        {
            ref var tank = ref holders[plant.Units.Length + line.From];
            price += share * stores[line.From].Price(slot.First, slot.Length);
            needed = Fast.Max(needed, (tank.Least - tank.Fed) / share);
            more = Fast.Min(more, (tank.Most - tank.Fed) / share);
        }
        more = Fast.Max(0, price < 0 ? more : Fast.Min(more, needed));
        slot.Volume += more;
        unit.Fed += more;
        double strain = 0;
        foreach (var (line, share) in parts)
        {
            holders[plant.Units.Length + line.From].Fed += share * more;
            strain += stores[line.From].Draw(share * slot.Volume, slot.First, strainPrice);
        }
        return price * slot.Volume + strain;
    }

    private readonly record struct Cursor(int Period, int Index);

    /// <summary>A demand less the frozen past, with what its runs feed and how much more they could.</summary>
    private record struct Holder(double Least, double Most, double Fed, double Spare)
    {
        public void Add(double least, double most) => (Fed, Spare) = (Fed + least, Spare + most - least);
    }

    private record struct Slot(Lineup Lineup, int First, int Length, bool IsInner, double Volume, double Most);
}
