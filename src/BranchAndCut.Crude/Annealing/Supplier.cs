using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Edits an outline so that a tank has more in stock, or more room, by a period, through any number of tiers.
/// </summary>
internal sealed class Supplier(Bench bench)
{
    /// <summary>How many tiers a need is passed on.</summary>
    private const int MostDepth = 3;

    private readonly FlatPlant plant = bench.Plant;
    private readonly Outline outline = bench.Outline;

    /// <summary>Sees to it that each tank of a run holds what it should feed until it can next be filled.</summary>
    public bool Serve(Batch run)
    {
        bool edited = false;
        foreach (var (line, _) in run.Parts)
        {
            int tank = line.From,
                first = run.First;
            while (first > bench.Start && outline.Standing(tank, first - 1) > 0)
                first--;
            double lack = NeedFrom(tank, first) - bench.Before(first - plant.Tanks[tank].Rest + 1).Stock(tank);
            edited |= lack > plant.Dust && Provide(tank, first, lack, plant.DutyOf(run));
        }
        return edited;
    }

    /// <summary>Brings a tank a further volume in time to send it in a period.</summary>
    /// <param name="tank">The tank.</param>
    /// <param name="period">When it is to send.</param>
    /// <param name="lack">The volume.</param>
    /// <param name="fed">The limits of the unit that it is for, if any.</param>
    /// <param name="depth">How many tiers the need has come.</param>
    public bool Provide(int tank, int period, double lack, FlatDuty? fed = null, int depth = 0)
    {
        var flat = plant.Tanks[tank];
        if (depth > MostDepth || GapBefore(tank, period - flat.Rest) is not var (first, last))
            return false;
        if (flat.Inlets.Length == 0)
            return Land(tank, first, last);
        if (bench.Chance(0.3) && Land(tank, first, last))
            return true;
        double level = bench.Before(last + 1).Level(tank),
            room = flat.Max - level,
            extra = bench.Chance(0.5) ? 0
            : bench.Chance(0.6) ? 1
            : bench.Random.NextDouble();
        lack = Math.Min(room, lack + extra * (room - lack));
        if (lack <= plant.Dust)
            return false;
        if (bench.Chance(0.75) && LastFill(tank, first, last) is { } fill)
        {
            outline.Remove(fill);
            double volume = level + lack - bench.Before(fill.First).Level(tank);
            var longer = Timed(fill with { Level = Math.Max(fill.Level, level + lack) }, first, last, volume);
            outline.Add(longer.During(Math.Min(fill.First, longer.First), Math.Max(fill.Last, last)));
            Source(longer, lack, depth);
            return true;
        }
        return Fill(tank, first, last, level, Math.Max(lack, Math.Min(room, flat.Inlets[0].Line.MinLot)), fed, depth);
    }

    /// <summary>
    /// Adds transfers from a new recipe that raise a tank from a level by a volume, within some periods.
    /// </summary>
    public bool Fill(int tank, int first, int last, double level, double volume, FlatDuty? fed, int depth = 0)
    {
        if (volume <= plant.Dust)
            return false;
        bool isForUnit =
            fed is { Limits.Length: > 0 } && bench.Chance(plant.Units[fed.Unit].Unit.MaxTanks > 1 ? 0.5 : 0.9);
        var aim = plant.AimOf(tank, isForUnit ? fed : null);
        var parts = bench.Recipes.Draw(tank, last, volume, aim ?? []);
        if (parts.Length == 0)
            return false;
        Lay(parts, first, last, level, aim, depth);
        return true;
    }

    /// <summary>
    /// Adds transfers that raise a tank from a level by some volumes, within some periods. Given no depth, it takes the
    /// sources as they are.
    /// </summary>
    public void Lay(Part[] volumes, int first, int last, double level, Limit[]? aim = null, int depth = MostDepth)
    {
        var transfer = new Batch(volumes, first, last) { Rank = bench.Random.NextDouble(), Aim = aim };
        level += transfer.Rate;
        bool joins = bench.Recipes.CanJoin(volumes);
        if (joins || (aim is not null && bench.Chance(0.7)))
        {
            Lay(transfer with { Level = level, TakesTurns = !joins }, transfer.Rate, depth);
            return;
        }
        // One source after the other, laid from the last.
        double rank = transfer.Rank;
        for (int i = volumes.Length - 1; i >= 0; level -= volumes[i--].Rate)
        {
            var step = new Batch([volumes[i]], first, last) { Level = level, Rank = rank -= 1e-3 };
            last = Math.Max(first, Lay(step, step.Rate, depth).First - 1);
        }
    }

    /// <summary>Fills a tank from a new recipe, in place of the transfers that last did so up to a period.</summary>
    public bool Redo(int tank, int period, FlatDuty? fed)
    {
        if (plant.Tanks[tank].Inlets.Length == 0 || GapBefore(tank, period) is not var (first, last))
            return false;
        double level = bench.Before(first).Level(tank),
            reached = bench.Before(last + 1).Level(tank);
        while (LastFill(tank, first, last) is { } fill)
            outline.Remove(fill);
        return Fill(
            tank,
            first,
            last,
            level,
            (reached > level && bench.Chance(0.8) ? reached : plant.Tanks[tank].Max) - level,
            fed
        );
    }

    /// <summary>Adds a transfer on one line, within some periods.</summary>
    public bool Send(FlatLine line, int first, int last, double volume)
    {
        var receiver = plant.Tanks[line.To];
        if (GapBefore(line.To, last) is not var (earliest, latest) || latest < first)
            return false;
        double level = Math.Min(
            receiver.Max,
            bench.Before(latest + 1).Level(line.To) + Math.Max(volume, Math.Max(line.LeastIntake, line.Line.MinLot))
        );
        Lay(
            new([new(line, volume)], Math.Max(first, earliest), latest)
            {
                Level = level,
                Rank = bench.Random.NextDouble(),
            },
            volume,
            0
        );
        return true;
    }

    /// <summary>Has a tank send a volume on before a period, and the next tank too if that has no room.</summary>
    public bool MakeRoom(int tank, int period, double volume, int depth = 0)
    {
        if (plant.Tanks[tank].Outlets.Length == 0 || depth > MostDepth || period <= bench.Start)
            return false;
        double RoomBehind(FlatLine line) => plant.Tanks[line.To].Max - bench.Before(period).Level(line.To);
        var state = bench.Before(period);
        double Worth(FlatLine line) =>
            Math.Min(volume, RoomBehind(line))
            * (1 - (bench.KeepsPure ? Math.Sqrt(plant.Distance(state.Assay(tank), state.Assay(line.To))) : 0));
        var line = bench.Any(plant.Tanks[tank].Outlets);
        for (int draws = bench.Random.Next(bench.KeepsPure ? 8 : 3); draws > 0; draws--)
            line = bench.Any(plant.Tanks[tank].Outlets) is var other && Worth(other) > Worth(line) ? other : line;
        if (RoomBehind(line) < volume)
            MakeRoom(line.To, period - bench.Few(), volume - RoomBehind(line), depth + 1);
        return Send(line, bench.Start, period - 1, volume);
    }

    /// <summary>
    /// The latest stretch up to a period in which a tank is free to receive; now and then an earlier one.
    /// </summary>
    public (int First, int Last)? GapBefore(int tank, int last)
    {
        var flat = plant.Tanks[tank];
        bool yields = flat.Outlets.Length > 0 && !flat.SendsWhileReceiving && bench.Chance(0.8);
        bool IsOpen(int period)
        {
            for (int t = period; yields && t < period + flat.Rest && t <= bench.End; t++)
            {
                if (bench.Played[t].Sends(tank, toUnits: false))
                    return false;
            }
            return outline.MayReceive(tank, period);
        }
        last = Math.Min(last, bench.End) - (bench.Chance(0.15) ? bench.Random.Next(plant.RunLength) : 0);
        while (last >= bench.Start && !IsOpen(last))
            last--;
        int first = last;
        while (first > bench.Start && last - first < 3 * plant.RunLength && IsOpen(first - 1))
            first--;
        return last >= bench.Start ? (first, last) : null;
    }

    /// <summary>What a tank should feed from a period until it next leaves the units.</summary>
    public double NeedFrom(int tank, int period)
    {
        double need = 0;
        foreach (var line in plant.Tanks[tank].Feeds)
        {
            for (int t = period; t <= bench.End && !outline.MayReceive(tank, t); t++)
            {
                if (outline.RunAt(line.Unit, t) is { } run && run.PartOf(tank) is >= 0 and var part)
                    need += run.Parts[part].Rate;
            }
        }
        return need;
    }

    private Batch Lay(Batch transfer, double volume, int depth)
    {
        var timed = Timed(transfer.AtTopRate(), transfer.First, transfer.Last, volume);
        outline.Add(timed);
        Source(timed with { Parts = transfer.Parts }, volume, depth);
        return timed;
    }

    /// <summary>The transfer, beginning as late as leaves it enough periods in which its lines were free.</summary>
    public Batch Timed(Batch transfer, int first, int last, double volume)
    {
        int start = last + 1;
        double periods =
            (transfer.TakesTurns ? volume / transfer.Parts[0].Rate + transfer.Parts.Length - 1 : volume / transfer.Rate)
            + (bench.Chance(0.25) ? bench.Few() : 0);
        while (start > first && periods > 1e-9)
            periods -= bench.Played.WasFree(transfer, --start) ? 1 : 0;
        return transfer.During(Math.Min(start, last), last);
    }

    /// <summary>Passes the need on to those of a transfer's sources that would run dry.</summary>
    public void Source(Batch transfer, double volume, int depth)
    {
        foreach (var (line, rate) in transfer.Parts)
        {
            double need = volume * rate / transfer.Rate;
            for (int t = transfer.First; t <= Math.Min(bench.End + 1, transfer.Last + plant.RunLength); t++)
            {
                double lack = need - bench.Before(t).Stock(line.From);
                if (lack <= plant.Dust)
                    continue;
                if (bench.Chance(0.8))
                    Provide(line.From, Math.Max(transfer.First, t - 1), lack, depth: depth + 1);
                break;
            }
        }
    }

    public Batch? LastFill(int tank, int first, int last)
    {
        for (int t = last; t >= first; t--)
        {
            Batch? fill = null;
            foreach (var transfer in outline.TransfersAt(t))
            {
                if (transfer.Tank == tank && transfer.First >= bench.Start && !(transfer.Level < fill?.Level))
                    fill = transfer;
            }
            if (fill is not null)
                return fill;
        }
        return null;
    }

    /// <summary>Turns a parcel that is unloaded in these periods to the tank.</summary>
    private bool Land(int tank, int first, int last)
    {
        (FlatLine Line, int Parcel)? chosen = null;
        for (int t = first, seen = 0; t <= last; t++)
        {
            foreach (var (index, parcel, _) in bench.Played[t].Passages)
            {
                if (parcel < 0 || plant.Lines[index].To == tank || bench.Random.Next(++seen) > 0)
                    continue;
                foreach (var line in plant.Parcels[parcel].Lines)
                    chosen = line.To == tank ? (line, parcel) : chosen;
            }
        }
        if (chosen is not var (way, landed))
            return false;
        outline.Add(bench.FirstLanding(landed, way, plant.Vessels[way.Vessel].Vessel.Arrival));
        return true;
    }
}
