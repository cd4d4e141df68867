using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>What moves work on and with: an outline, how it last played, and chance.</summary>
internal sealed class Bench
{
    public Bench(Simulation simulation, Random random)
    {
        Played = simulation;
        Plant = simulation.Plant;
        Outline = simulation.Outline;
        Random = random;
        From = Start = simulation.Frozen + 1;
        Recipes = new(this);
        Supplier = new(this);
        Carrier = new(this);
        Chooser = new(this);
        Balancer = new(this);
    }

    public Simulation Played { get; }
    public FlatPlant Plant { get; }
    public Outline Outline { get; }
    public Random Random { get; }
    public Recipes Recipes { get; }
    public Supplier Supplier { get; }
    public FillCarrier Carrier { get; }
    public RunChooser Chooser { get; }
    public Balancer Balancer { get; }

    /// <summary>The first period that may change.</summary>
    public int Start { get; }

    /// <summary>The first and the last period in which moves look for their subjects.</summary>
    public int From { get; set; }
    public int To { get; set; }

    /// <summary>Whether a tank with no spec to meet should mostly be filled with crude like its own.</summary>
    public bool KeepsPure { get; set; }

    /// <summary>Whether only the supply may change.</summary>
    public bool KeepsRuns
    {
        get => Played.Demands.AreWishesDue;
        set => Played.Demands.AreWishesDue = value;
    }

    public int End => Played.Horizon;

    public bool Chance(double share) => Random.NextDouble() < share;

    /// <summary>Both ends are included.</summary>
    public int Between(int least, int most) => most <= least ? least : Random.Next(least, most + 1);

    public T Any<T>(IReadOnlyList<T> items) => items[Random.Next(items.Count)];

    /// <summary>A number of periods, mostly 1.</summary>
    public int Few() => Chance(0.55) ? 1 : Between(1, Math.Max(2, Plant.RunLength / 2));

    public int Sign() => 2 * Random.Next(2) - 1;

    /// <summary>A share between −1 and 1, as often fine as coarse.</summary>
    public double Nudge() => Sign() * Math.Exp(-4 * Random.NextDouble());

    /// <summary>The plant before a period, as far as it has been played.</summary>
    public Frame Before(int period) => Played[Math.Clamp(period - 1, 0, End)];

    /// <summary>A unit's run in a period, if moves may change it.</summary>
    public Batch? OpenRun(int unit, int period) =>
        period >= Start && period <= End ? Outline.RunAt(unit, period) : null;

    /// <summary>Whether a tank could stand on the line's unit throughout, in place of that unit's run.</summary>
    public bool IsFree(FlatLine line, int first, int last)
    {
        var tank = Plant.Tanks[line.From].Tank;
        if (first < Played[Start - 1].Ready(line.From))
            return false;
        for (int t = first; t <= last; t++)
        {
            if (
                Outline.Standing(line.From, t) >= tank.MaxUnits
                && !(Outline.RunAt(line.Unit, t)?.PartOf(line.From) >= 0)
            )
                return false;
            if (line.Min > 0 && line.IsShut(t))
                return false;
        }
        return true;
    }

    /// <summary>The limits of a unit on which a tank stands in a period, if there is one.</summary>
    public FlatDuty? DutyOf(int tank, int period)
    {
        foreach (var line in Plant.Tanks[tank].Feeds)
        {
            if (Outline.RunAt(line.Unit, period)?.PartOf(tank) >= 0)
                return Plant.Units[line.Unit].Duties[period];
        }
        return null;
    }

    /// <summary>The limits of the first unit on which a tank stands in some periods.</summary>
    public FlatDuty? NextDuty(int tank, int first, int last)
    {
        FlatDuty? duty = null;
        for (int t = first; duty is null && t <= Math.Min(End, last); t++)
            duty = DutyOf(tank, t);
        return duty;
    }

    /// <summary>The most that a tank could hold ready for a run, and may deliver.</summary>
    public double MostReady(int tank, int period)
    {
        var flat = Plant.Tanks[tank];
        double stock = Before(period).Stock(tank),
            rate = 0;
        foreach (var inlet in flat.Inlets)
            rate = Math.Max(rate, inlet.Top);
        for (
            int t = period - flat.Rest;
            t >= Start && rate > 0 && stock < flat.Max - flat.Min && Outline.MayReceive(tank, t);
            t--
        )
            stock += rate;
        return Math.Min(Math.Min(stock, flat.Max - flat.Min), flat.Tank.Delivery.Max);
    }

    /// <summary>The last period up to this one in which a batch that fills a tank moved something, or 0.</summary>
    public int LastUse(Batch batch, int until)
    {
        for (int t = Math.Min(Math.Min(until, End), batch.Last); t >= batch.First; t--)
        {
            foreach (var passage in Played[t].Passages)
            {
                if (passage.Line == batch.Parts[0].Line.Index && passage.Parcel == batch.Parcel)
                    return t;
            }
        }
        return 0;
    }

    /// <summary>The batch that made a passage, or one that could have.</summary>
    public Batch? BatchOf(Passage passage, int period)
    {
        var line = Plant.Lines[passage.Line];
        if (line.Unit >= 0)
            return Outline.RunAt(line.Unit, period);
        Batch? found = null;
        foreach (var batch in passage.Parcel >= 0 ? Outline.LandingsOf(passage.Parcel) : Outline.TransfersAt(period))
        {
            if (
                batch.Tank == line.To
                && batch.PartOf(line.From) >= 0
                && batch.First <= period
                && period <= batch.Last
                && (found is null || Chance(0.5))
            )
                found = batch;
        }
        return found;
    }

    /// <summary>The periods in which a vessel holds a berth or waits for one, as far as they may change.</summary>
    public (int First, int Last) InPort(int vessel)
    {
        int first = Math.Max(Start, Plant.Vessels[vessel].Vessel.Arrival),
            last = first;
        while (last < End && !Played.Vessels.AreDone(Played[last], vessel, vessel))
            last++;
        return (first, last);
    }

    /// <summary>A landing that goes before the parcel's others, from a period on.</summary>
    public Batch FirstLanding(int parcel, FlatLine line, int first)
    {
        var others = Outline.LandingsOf(parcel);
        return new([new(line, line.Top)], Math.Max(first, Start), Plant.Periods)
        {
            Parcel = parcel,
            Level = Plant.Tanks[line.To].Max,
            Rank = (others.Count > 0 ? others[0].Rank : 0) - 1,
        };
    }
}
