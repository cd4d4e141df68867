using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>Answers a missed limit with the edit that most directly meets it.</summary>
internal sealed class Mender(Bench bench)
{
    private readonly FlatPlant plant = bench.Plant;
    private readonly Outline outline = bench.Outline;
    private readonly Exchanger exchanger = new(bench);

    /// <summary>False if there is no such edit.</summary>
    public bool Mend(Trouble trouble) =>
        trouble switch
        {
            { Kind: Strain.Equipment, Unit: >= 0 } => Lay(trouble.Unit, trouble.Period),
            { Kind: Strain.FeedRate } => bench.OpenRun(trouble.Unit, trouble.Period) is { } run
                && bench.Supplier.Serve(run),
            { Kind: Strain.TankSpec } => Refill(trouble.Tank, trouble.Period),
            { Kind: Strain.FeedSpec } => bench.OpenRun(trouble.Unit, trouble.Period) is { } run
                && bench.Supplier.Redo(bench.Any(run.Parts).Line.From, run.First - 1, plant.DutyOf(run)),
            { Holder: >= 0 } => Deliver(trouble.Holder, trouble.Amount),
            { Parcel: >= 0 } => Unload(trouble.Parcel, trouble.Amount),
            { Kind: Strain.Target, Tank: >= 0 } => bench.Supplier.Provide(
                trouble.Tank,
                trouble.Period + plant.Tanks[trouble.Tank].Rest,
                trouble.Amount
            ),
            { Kind: Strain.Lot } => Refill(plant.Lines[trouble.Line].To, trouble.Period - 1),
            { Kind: Strain.Order } => Carry(plant.Lines[trouble.Line], trouble.Period, trouble.Amount),
            _ => false,
        };

    /// <summary>Fills a tank from a new recipe, for the unit that it next stands on.</summary>
    private bool Refill(int tank, int period) =>
        bench.Supplier.Redo(tank, period, bench.NextDuty(tank, period, period + 2 * plant.RunLength));

    /// <summary>Gives a unit a run where it has none, or one that cannot stand.</summary>
    private bool Lay(int unit, int period)
    {
        int last = period;
        while (
            last < bench.End
            && plant.Units[unit].Runs[last + 1]
            && ReferenceEquals(outline.RunAt(unit, last + 1), outline.RunAt(unit, period))
        )
            last++;
        if (
            bench.Chooser.Draw(unit, period, period, last, plant.Units[unit].Duties[period].UsualRate, 4) is not { } run
        )
            return false;
        outline.Add(run);
        return true;
    }

    /// <summary>Gives a holder other runs, has them wish for more or less, or supplies one that fell short.</summary>
    private bool Deliver(int holder, double lack)
    {
        double gap = bench.Balancer.GapOf(holder);
        var (tank, span) = (bench.Played.Demands.TankOf(holder), bench.Played.Demands.SpanOf(holder));
        if (tank >= 0 && bench.Chance(0.4))
            return exchanger.Exchange(tank, lack);
        if (Math.Abs(gap) > plant.Dust && bench.Chance(0.7))
            return bench.Balancer.Spread(holder, gap, bench.Between(bench.From, bench.End));
        if (lack < 0)
            return bench.Balancer.Spread(holder, lack, bench.End);
        if (Math.Abs(gap) > plant.Dust && tank >= 0 && plant.Tanks[tank].Feeds.Length > 0)
            return Stand(bench.Any(plant.Tanks[tank].Feeds), bench.From, bench.End, lack);
        for (int t = Math.Min(bench.End, span.Last); t >= bench.From; t--)
        {
            if (bench.Played.Demands.Arrears(bench.Played[t], holder) <= plant.Dust)
                continue;
            for (int unit = 0; unit < plant.Units.Length; unit++)
            {
                if (
                    bench.OpenRun(unit, t) is not { } run
                    || (tank < 0 ? unit != span.Unit : run.PartOf(tank) < 0)
                    || run.Last != t
                    || bench.Chance(0.4)
                )
                    continue;
                return bench.Supplier.Provide(
                    tank < 0 ? bench.Any(run.Parts).Line.From : tank,
                    run.First,
                    lack,
                    plant.DutyOf(run)
                );
            }
        }
        return bench.Balancer.Spread(holder, lack, bench.End);
    }

    /// <summary>Puts a tank on a unit for long enough to feed a volume, somewhere in these periods.</summary>
    private bool Stand(FlatLine line, int first, int last, double volume)
    {
        double usual = plant.Units[line.Unit].Duties[first].UsualRate;
        int periods = (int)Math.Clamp(Math.Ceiling(volume / Math.Max(plant.Dust, usual)), 1, plant.RunLength);
        first = bench.Between(first, last - periods + 1);
        if (bench.OpenRun(line.Unit, first) is not { } run)
            return false;
        first = bench.Chance(0.5) ? first : Math.Max(run.First, run.Last - periods + 1);
        last = first;
        while (last + 1 < first + periods && bench.OpenRun(line.Unit, last + 1) is not null)
            last++;
        var placed = run.During(first, last);
        if (run.PartOf(line.From) is >= 0 and var part)
            placed = placed
                .WithPart(part, new(line, run.Parts[part].Rate + volume / placed.Length))
                .AtRate(Math.Min(plant.DutyOf(run).MaxRate, run.Rate + bench.Random.Next(2) * volume / placed.Length));
        else
            placed = placed.WithPart(part = bench.Random.Next(run.Parts.Length), run.Parts[part] with { Line = line });
        outline.Add(placed);
        return true;
    }

    /// <summary>Offers a parcel another tank, or makes room in one.</summary>
    private bool Unload(int parcel, double left)
    {
        var (vessel, volume, _, lines) = plant.Parcels[parcel];
        if (lines.Length == 0)
            return false;
        var (first, last) = bench.InPort(vessel);
        int period = bench.Between(first, Math.Min(last, first + plant.RunLength));
        double Room(FlatLine line) => plant.Tanks[line.To].Max - bench.Before(period).Level(line.To);
        var (line, other) = (bench.Any(lines), bench.Any(lines));
        line = Room(other) > Room(line) ? other : line;
        if (bench.Chance(0.5) && bench.Supplier.MakeRoom(line.To, period, Math.Min(left, volume)) && bench.Chance(0.5))
            return true;
        var landing = bench.FirstLanding(parcel, line, first);
        if (outline.LandingsOf(parcel).Find(old => old.Tank == line.To && old.First >= bench.Start) is { } twin)
            outline.Replace(twin, landing with { Rank = twin.Rank });
        else
            outline.Add(
                bench.Chance(0.7)
                    ? landing with
                    {
                        Rank = outline.LandingsOf(parcel).LastOrDefault()?.Rank + 1 ?? 0,
                    }
                    : landing
            );
        return true;
    }

    /// <summary>Has a line carry more before its order ends.</summary>
    private bool Carry(FlatLine line, int last, double lack)
    {
        int first = Math.Max(bench.Start, plant.Network.Instance.Orders[bench.Any(line.Orders)].First);
        if (first > last)
            return false;
        if (line.Unit >= 0)
            return Stand(line, first, last, lack);
        if (line.From >= 0)
            return line.Top > 0 && bench.Supplier.Send(line, first, bench.Between(first, last), lack);
        var vessel = plant.Vessels[line.Vessel];
        int parcel = bench.Between(vessel.FirstParcel, vessel.EndParcel - 1);
        outline.Add(bench.FirstLanding(parcel, line, Math.Max(first, vessel.Vessel.Arrival)));
        return true;
    }
}
