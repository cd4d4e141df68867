using System.Runtime.InteropServices;
using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Annealing;

/// <summary>A run in its place, with its volume and the limits on that.</summary>
internal sealed class Slot
{
    public FeedRun Run { get; set; } = null!;
    public int Unit { get; set; }
    public int First { get; set; }
    public int Last { get; set; }
    public double Least { get; set; }
    public double Most { get; set; }
    public double Volume { get; set; }

    /// <summary>The rate of each draw.</summary>
    public double[] Rates { get; } = new double[FeedPlan.MostDraws];

    public int Length => Last - First + 1;
}

/// <summary>Periods in which a tank feeds without a break, with all that it feeds then.</summary>
internal record struct Spell(int First, int Last, double Volume, Refill Refill);

/// <summary>
/// The first half of the simulation: what an outline's runs feed, and what their changeovers cost. Volumes are
/// scaled between their limits until the demands are met.
/// </summary>
internal sealed class FeedPlan(FlatPlant plant)
{
    public const int MostDraws = 4;

    /// <summary>A volume below this share of a period's feed is rounding.</summary>
    private const double Rounding = 1e-9;

    private readonly List<Slot> spare = [];
    private readonly List<Slot>[] ofUnit = [.. plant.Units.Select(_ => new List<Slot>())],
        ofTank = [.. plant.Tanks.Select(_ => new List<Slot>())];
    private readonly VolumeRange?[] tankDemands =
    [
        .. plant.Tanks.Select(tank =>
            plant.Network.IsCharging(tank.Tank.Name) && tank.Tank.Delivery != VolumeRange.Any
                ? tank.Tank.Delivery
                : null
        ),
    ];
    private readonly double[] sharedFeed = new double[plant.Tanks.Length];
    private int used,
        changeovers,
        trouble;
    private double cost,
        breach;

    /// <summary>The slots of each unit, in order.</summary>
    public List<Slot>[] Slots => ofUnit;

    /// <summary>The spells of each tank, in order.</summary>
    public List<Spell>[] Spells { get; } = [.. plant.Tanks.Select(_ => new List<Spell>())];

    /// <summary>Whether the simulation may still shift feed between this tank and another of the same run.</summary>
    public bool IsFree(int tank) => tankDemands[tank] is null && plant.Tanks[tank].Inlets.Length == 0;

    public Score Lay(Outline outline)
    {
        used = changeovers = trouble = 0;
        cost = breach = 0;
        foreach (var slots in ofUnit)
            slots.Clear();
        for (int tank = 0; tank < ofTank.Length; tank++)
        {
            ofTank[tank].Clear();
            Spells[tank].Clear();
            sharedFeed[tank] = 0;
        }
        for (int lane = 0; lane < outline.Lanes.Length; lane++)
            Place(plant.Lanes[lane], outline.Lanes[lane]);
        breach += plant.PeriodFeed * Math.Max(0, changeovers - (plant.Network.Instance.MaxChangeovers ?? changeovers));
        MeetDemands();
        for (int unit = 0; unit < ofUnit.Length; unit++)
            CheckUnit(plant.Units[unit], ofUnit[unit]);
        for (int tank = 0; tank < ofTank.Length; tank++)
            JoinSpells(tank);
        return new(cost, breach) { Trouble = trouble };
    }

    private static double Total(List<Slot> slots)
    {
        double sum = 0;
        foreach (var slot in slots)
            sum += slot.Volume;
        return sum;
    }

    /// <summary>Moves every volume the same share of the way to its limit.</summary>
    private static void Scale(List<Slot> slots, VolumeRange demand, double besides)
    {
        double sum = besides + Total(slots),
            lack = Math.Clamp(sum, demand.Min, demand.Max) - sum,
            room = 0;
        foreach (var slot in slots)
            room += (lack > 0 ? slot.Most : slot.Least) - slot.Volume;
        if (lack == 0 || room == 0)
            return;
        double share = Math.Min(1, lack / room);
        foreach (var slot in slots)
            slot.Volume += share * ((lack > 0 ? slot.Most : slot.Least) - slot.Volume);
    }

    private void Break(double volume, int period = 0)
    {
        if (volume <= Rounding * plant.PeriodFeed)
            return;
        breach += volume;
        trouble = trouble == 0 ? period : trouble;
    }

    private void Place(Lane lane, FeedRun[] runs)
    {
        var unit = plant.Units[lane.Unit];
        ulong before = lane.First == 1 ? unit.OpeningTanks : 0;
        int t = lane.First,
            earliest = unit.Unit.EarliestChangeover;
        foreach (var run in runs)
        {
            ulong tanks = run.Tanks;
            if (before != 0 && before != tanks)
            {
                changeovers++;
                cost +=
                    unit.Unit.MaxTanks > 1
                        ? unit.Unit.ChangeoverCost
                        : unit.PairCosts[ulong.TrailingZeroCount(before), run.Draws[0].Line.From];
                Break(plant.PeriodFeed * (earliest - t), t);
                earliest = t + unit.Unit.MinRun;
            }
            if (used == spare.Count)
                spare.Add(new());
            var slot = spare[used++];
            slot.Run = run;
            slot.Unit = lane.Unit;
            slot.First = t;
            slot.Last = t + run.Length - 1;
            Bound(slot, unit.Unit);
            ofUnit[lane.Unit].Add(slot);
            if (run.Draws is [var only])
                ofTank[only.Line.From].Add(slot);
            before = tanks;
            t += run.Length;
        }
    }

    private void Bound(Slot slot, Unit unit)
    {
        double least = 0,
            most = 0,
            stock = 0;
        foreach (var draw in slot.Run.Draws)
        {
            var tank = plant.Tanks[draw.Line.From].Tank;
            least += draw.Line.Min;
            most += draw.Line.Top;
            stock += (slot.First == 1 ? tank.Initial : tank.Max) - tank.Min;
            Break(plant.PeriodFeed * draw.Line.IsShut.AsSpan(slot.First, slot.Length).Count(true), slot.First);
        }
        slot.Least = slot.Length * Math.Max(least, unit.MinRate);
        most = Math.Min(stock, slot.Length * Math.Min(most, unit.MaxRate ?? most));
        Break(slot.Least - most, slot.First);
        slot.Most = Math.Max(most, slot.Least);
        slot.Volume = slot.Least + slot.Run.Pace * (slot.Most - slot.Least);
    }

    private void MeetDemands()
    {
        for (int unit = 0; unit < ofUnit.Length; unit++)
        {
            if (plant.Units[unit].Unit.Demand is { } demand)
                Scale(ofUnit[unit], demand, 0);
            foreach (var slot in ofUnit[unit])
            {
                if (slot.Run.Draws.Length > 1)
                    Share(slot);
            }
        }
        for (int tank = 0; tank < ofTank.Length; tank++)
        {
            if (tankDemands[tank] is not { } demand)
                continue;
            Scale(ofTank[tank], demand, sharedFeed[tank]);
            double total = sharedFeed[tank] + Total(ofTank[tank]);
            Break(Math.Max(demand.Min - total, total - demand.Max));
        }
    }

    private void Share(Slot slot)
    {
        var draws = slot.Run.Draws;
        double free = slot.Volume / slot.Length,
            weights = 0;
        foreach (var draw in draws)
        {
            free -= draw.Line.Min;
            weights += draw.Weight;
        }
        for (int i = 0; i < draws.Length; i++)
        {
            slot.Rates[i] = draws[i].Line.Min + free * draws[i].Weight / weights;
            sharedFeed[draws[i].Line.From] += slot.Rates[i] * slot.Length;
        }
    }

    private void CheckUnit(FlatUnit unit, List<Slot> slots)
    {
        if (unit.Unit.Demand is { } demand)
            Break(Math.Max(demand.Min - Total(slots), Total(slots) - demand.Max));
        double? before = unit.Unit.InitialRate;
        int next = 1;
        foreach (var slot in slots)
        {
            double rate = slot.Volume / slot.Length;
            var draws = slot.Run.Draws;
            if (slot.First == next && unit.Unit.MaxRateChange is { } change && before is { } last)
                Break(Math.Abs(rate - last) - change, slot.First);
            before = rate;
            next = slot.Last + 1;
            if (draws.Length == 1)
                slot.Rates[0] = rate;
            for (int i = 0; i < draws.Length; i++)
                Insert(
                    Spells[draws[i].Line.From],
                    new(slot.First, slot.Last, slot.Rates[i] * slot.Length, draws[i].Refill)
                );
        }
    }

    private static void Insert(List<Spell> spells, Spell spell)
    {
        int at = spells.Count;
        while (at > 0 && spells[at - 1].First > spell.First)
            at--;
        spells.Insert(at, spell);
    }

    /// <summary>Checks rule 14's units a tank, and joins the spells between which the tank cannot receive.</summary>
    private void JoinSpells(int index)
    {
        var spells = CollectionsMarshal.AsSpan(Spells[index]);
        var tank = plant.Tanks[index].Tank;
        for (int i = 1, reach = spells.IsEmpty ? 0 : spells[0].Last; i < spells.Length; i++)
        {
            for (int j = i - 1, others = 0; j >= 0 && reach >= spells[i].First; j--)
            {
                if (spells[j].Last >= spells[i].First && ++others >= tank.MaxUnits)
                    Break(
                        plant.PeriodFeed * (Math.Min(spells[j].Last, spells[i].Last) - spells[i].First + 1),
                        spells[i].First
                    );
            }
            reach = Math.Max(reach, spells[i].Last);
        }
        int kept = 0;
        for (int i = 1; i < spells.Length; i++)
        {
            if (spells[i].First > spells[kept].Last + 1 + tank.Settling)
            {
                spells[++kept] = spells[i];
                continue;
            }
            spells[kept].Last = Math.Max(spells[kept].Last, spells[i].Last);
            spells[kept].Volume += spells[i].Volume;
        }
        CollectionsMarshal.SetCount(Spells[index], Math.Min(spells.Length, kept + 1));
    }
}
