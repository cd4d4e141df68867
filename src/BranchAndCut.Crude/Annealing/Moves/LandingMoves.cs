using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Moves;

/// <summary>A parcel goes to another tank first, or in place of this one.</summary>
internal sealed class PreferTank(Bench bench) : Move(bench, BatchKind.Landing, 3)
{
    public override bool Apply(Batch landing)
    {
        var line = Bench.Any(Plant.Parcels[landing.Parcel].Lines);
        if (line.To == landing.Tank)
            return false;
        var preferred = Bench.FirstLanding(landing.Parcel, line, landing.First);
        if (
            Outline.LandingsOf(landing.Parcel).Find(other => other.Tank == line.To && other.First >= Bench.Start) is
            { } twin
        )
            Outline.Remove(twin);
        if (Bench.Chance(0.3))
            return Put(landing, preferred with { Rank = landing.Rank });
        if (Bench.Chance(0.3))
            preferred = preferred with
            {
                Level = Math.Min(
                    preferred.Level,
                    Bench.Before(landing.First).Level(line.To)
                        + Bench.Random.NextDouble() * Plant.Parcels[landing.Parcel].Volume
                ),
            };
        Outline.Add(Bench.Chance(0.2) ? preferred with { Rank = landing.Rank + Bench.Random.NextDouble() } : preferred);
        return true;
    }
}

/// <summary>A tank takes more or less of a parcel, and leaves the rest to the next.</summary>
internal sealed class CapLanding(Bench bench) : Move(bench, BatchKind.Landing, 2)
{
    public override bool Apply(Batch landing)
    {
        var tank = Plant.Tanks[landing.Tank];
        int end = Bench.LastUse(landing, Bench.InPort(landing.Parts[0].Line.Vessel).Last);
        double level =
            end == 0 || Bench.Chance(0.1)
                ? tank.Max
                : Math.Min(landing.Level, Bench.Played[end].Level(landing.Tank))
                    + Bench.Nudge() * Plant.Parcels[landing.Parcel].Volume;
        // A tank that sends meanwhile can take more than its room.
        level = Math.Clamp(level, tank.Min, tank.Max + (tank.SendsWhileReceiving ? landing.Rate : 0));
        return level != landing.Level && Put(landing, landing with { Level = level });
    }
}

/// <summary>A landing, or all of a vessel's, begins sooner or later.</summary>
internal sealed class DelayLanding(Bench bench) : Move(bench, BatchKind.Landing, 1.5)
{
    public override bool Apply(Batch landing)
    {
        var (vessel, firstParcel, endParcel) = Plant.Vessels[landing.Parts[0].Line.Vessel];
        int earliest = Math.Max(Bench.Start, vessel.Arrival),
            begun = landing.First;
        while (
            begun < Math.Min(Bench.End, landing.First + 3 * Plant.RunLength)
            && Bench.Played[begun].Carried(landing.Parts[0].Line) == 0
        )
            begun++;
        int first = Bench.Chance(0.15)
            ? earliest
            : Math.Clamp(
                Bench.Chance(0.5) ? begun + Bench.Few() : landing.First - Bench.Few(),
                earliest,
                Plant.Periods
            );
        if (first == landing.First)
            return false;
        if (Bench.Chance(0.5))
            return Put(landing, landing with { First = first });
        for (int parcel = Bench.Chance(0.5) ? firstParcel : landing.Parcel; parcel < endParcel; parcel++)
        {
            foreach (var other in Outline.LandingsOf(parcel).FindAll(other => other.First >= Bench.Start))
                Put(other, other with { First = first });
        }
        return true;
    }
}

/// <summary>A parcel no longer goes to a tank, even if it must then wait.</summary>
internal sealed class DropLanding(Bench bench) : Move(bench, BatchKind.Landing, 1)
{
    public override bool Apply(Batch landing)
    {
        Outline.Remove(landing);
        return Outline.LandingsOf(landing.Parcel).Count > 0;
    }
}

/// <summary>A tank sends crude on, to make room for a parcel or after taking it.</summary>
internal sealed class PassOnCargo(Bench bench) : Move(bench, BatchKind.Landing, 1)
{
    public override bool Apply(Batch landing)
    {
        var (first, last) = Bench.InPort(landing.Parts[0].Line.Vessel);
        return Bench.Supplier.MakeRoom(
            landing.Tank,
            Math.Min(Bench.End + 1, Bench.Between(first, last + Plant.RunLength / 2)),
            Bench.Random.NextDouble() * Plant.Parcels[landing.Parcel].Volume
        );
    }
}
