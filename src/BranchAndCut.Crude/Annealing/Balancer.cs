using BranchAndCut.Crude.Simulating;
using BranchAndCut.Crude.Simulating.Rules;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Changes the rates of some runs, so that what all of them should feed adds up to the demands again.
/// </summary>
internal sealed class Balancer(Bench bench)
{
    /// <summary>How far from an edit runs are changed, in run lengths.</summary>
    private const int Reach = 12;

    private const int MostPasses = 3;

    private readonly FlatPlant plant = bench.Plant;
    private readonly Outline outline = bench.Outline;
    private readonly DemandRule demands = bench.Played.Demands;
    private readonly List<Batch> runs = [];
    private readonly Blender blender = new(bench.Plant);

    /// <summary>Whether it matters how a run's feed is shared among its tanks.</summary>
    private readonly bool mindsShares =
        bench.Plant.BlendsOnUnits
        && bench.Played.Demands.Holders.Any(holder => bench.Played.Demands.TankOf(holder) >= 0);

    /// <summary>
    /// Balances the holders of the runs that were edited. That may pass a gap on to others, so it repeats.
    /// </summary>
    /// <param name="keepsTotals">Whether to return to the totals before the edits, rather than to the demands.</param>
    public void Balance(bool keepsTotals)
    {
        if (mindsShares)
            BlendEdited();
        for (int pass = 0, spread = 1; pass < MostPasses && spread > 0; pass++)
        {
            spread = 0;
            foreach (int holder in demands.Holders)
            {
                double gap = keepsTotals ? outline.WishedBefore(holder) - outline.Wished(holder) : GapOf(holder);
                if (
                    Math.Abs(gap) > plant.Dust / 4
                    && (Edited(outline.Added, holder) ?? Edited(outline.Removed, holder)) is { } edited
                )
                    spread += Spread(holder, gap, edited.First) ? 1 : 0;
            }
        }
    }

    /// <summary>What a holder's wishes lack, or would with a further volume; negative for a surplus.</summary>
    public double GapOf(int holder, double more = 0)
    {
        var (least, most) = demands.DueBy(holder, bench.End);
        double wished = outline.Wished(holder) + more;
        return Math.Max(least, Math.Min(most, wished)) - wished;
    }

    /// <summary>Adds a volume to a holder's runs near a period: to as few as can take it, or to all alike.</summary>
    public bool Spread(int holder, double volume, int period)
    {
        runs.Clear();
        var (tank, span) = (demands.TankOf(holder), demands.SpanOf(holder));
        period = Math.Clamp(period, span.First, span.Last);
        int first = Math.Max(Math.Max(bench.From, span.First), period - Reach * plant.RunLength),
            last = Math.Min(Math.Min(bench.End, span.Last), period + Reach * plant.RunLength);
        for (int unit = 0; unit < plant.Units.Length; unit++)
        {
            for (int t = first; t <= last && (unit == span.Unit || tank >= 0); t++)
            {
                if (outline.RunAt(unit, t) is not { } run)
                    continue;
                t = run.Last;
                if (Holds(run, holder))
                    runs.Insert(bench.Between(0, runs.Count), run);
            }
        }
        if (tank >= 0 && plant.BlendsOnUnits && Trade(tank, ref volume) && Math.Abs(volume) <= plant.Dust / 4)
            return true;
        double share = 1;
        if (bench.Chance(tank < 0 ? 0.4 : 0.15))
        {
            double room = 0;
            foreach (var run in runs)
                room += RoomOf(run, holder, Math.Sign(volume));
            share = room > Math.Abs(volume) ? Math.Abs(volume) / room : 1;
        }
        else if (bench.Chance(0.6))
        {
            for (int i = 0, front = 0; i < runs.Count; i++)
            {
                if (!outline.IsAdded(runs[i]))
                    continue;
                (runs[i], runs[front]) = (runs[front], runs[i]);
                front++;
            }
        }
        bool edited = false;
        foreach (var run in runs)
        {
            double taken =
                Math.Sign(volume) * Math.Min(Math.Abs(volume), share * RoomOf(run, holder, Math.Sign(volume)));
            if (Math.Abs(taken) <= plant.Dust / 8)
                continue;
            double before = outline.Wished(holder);
            outline.Replace(run, Enlarged(run, holder, taken));
            volume -= outline.Wished(holder) - before;
            edited = true;
        }
        return edited;
    }

    /// <summary>A run that feeds more for a holder: from one tank, or from all if the spec ties them.</summary>
    private Batch Enlarged(Batch run, int holder, double volume)
    {
        bool isUnit = demands.TankOf(holder) < 0;
        int part = isUnit ? Neediest(run, volume, except: -1) : run.PartOf(demands.TankOf(holder));
        if (part < 0)
            return run.AtRate(run.Rate + volume / run.Length);
        var (raised, duty) = (Raised(run, part, volume), plant.DutyOf(run));
        double own = run.Length * (isUnit ? run.Rate : run.Parts[part].Rate);
        return own <= plant.Dust || !IsReshared(raised)
            ? raised
            : run.AtRate(Fast.Clamp(run.Rate * (1 + volume / own), duty.MinRate, duty.MaxRate));
    }

    private void BlendEdited()
    {
        Outline.RunsAmong(outline.Added, runs);
        foreach (var run in runs)
        {
            if (IsReshared(run))
                outline.Replace(run, WithBlendersShares(run));
        }
    }

    /// <summary>
    /// Whether its unit's spec will force other shares on a run, which the blender then holds. Its own might add up to
    /// the demands, but would not be fed.
    /// </summary>
    private bool IsReshared(Batch run)
    {
        if (run.Parts.Length == 1)
            return false;
        blender.Meet(bench.Before(run.First), run);
        for (int i = 0; i < run.Parts.Length; i++)
        {
            if (IsShifted(run, i))
                return true;
        }
        return false;
    }

    private bool IsShifted(Batch run, int part) => Math.Abs(blender.Volumes[part] - run.Parts[part].Rate) > plant.Dust;

    private Batch WithBlendersShares(Batch run)
    {
        for (int i = 0; i < run.Parts.Length; i++)
        {
            if (IsShifted(run, i))
                run = run.WithPart(i, run.Parts[i] with { Rate = blender.Volumes[i] });
        }
        return run;
    }

    private static Batch Raised(Batch run, int part, double volume) =>
        run.WithPart(part, run.Parts[part] with { Rate = run.Parts[part].Rate + volume / run.Length });

    /// <summary>
    /// The part whose tank's own demand calls most for a volume, or minds it least; −1 if none has one.
    /// </summary>
    private int Neediest(Batch run, double volume, int except)
    {
        (int Part, double Need) best = (-1, double.NegativeInfinity);
        bool anyHasDemand = false;
        for (int part = 0; part < run.Parts.Length; part++)
        {
            int holder = demands.HolderOf(run.Parts[part].Line.From);
            anyHasDemand |= demands.Has(holder);
            double need = demands.Has(holder)
                ? Math.Sign(volume) * GapOf(holder) + plant.Dust * bench.Random.NextDouble()
                : 2 * plant.Dust;
            if (part != except && need > best.Need && RoomOf(run, run.Parts[part], Math.Sign(volume)) > 0)
                best = (part, need);
        }
        return anyHasDemand ? best.Part : -1;
    }

    /// <summary>
    /// Shifts volume between a tank and those that share its runs, which leaves the units' rates alone.
    /// </summary>
    private bool Trade(int tank, ref double volume)
    {
        bool edited = false;
        for (int i = 0; i < runs.Count && Math.Abs(volume) > plant.Dust / 4; i++)
        {
            var run = runs[i];
            int own = run.PartOf(tank),
                sign = Math.Sign(volume);
            if (Neediest(run, -volume, except: own) is not (>= 0 and var other))
                continue;
            double wanted = -sign * GapOf(demands.HolderOf(run.Parts[other].Line.From)),
                room = run.Length * Math.Min(RoomOf(run, run.Parts[own], sign), RoomOf(run, run.Parts[other], -sign)),
                traded =
                    sign
                    * Math.Min(
                        Math.Min(Math.Abs(volume), room),
                        wanted > plant.Dust ? wanted
                            : bench.Chance(0.4) ? room
                            : 0
                    );
            if (sign * traded <= plant.Dust / 8)
                continue;
            var wished = Raised(Raised(run, own, traded), other, -traded);
            var blended = IsReshared(wished) ? WithBlendersShares(wished) : wished;
            traded = run.Length * (blended.Parts[own].Rate - run.Parts[own].Rate);
            if (sign * traded <= plant.Dust / 8)
                continue;
            outline.Replace(run, runs[i] = blended);
            (volume, edited) = (volume - traded, true);
        }
        return edited;
    }

    /// <summary>How much more, or less, a part could feed in each period.</summary>
    private double RoomOf(Batch run, Part part, int sign) =>
        sign < 0
            ? part.Rate - part.Line.Min
            : Math.Min(part.Line.Top, bench.MostReady(part.Line.From, run.First) / run.Length) - part.Rate;

    private bool Holds(Batch batch, int holder) =>
        batch.Unit >= 0
        && (
            demands.TankOf(holder) is >= 0 and var tank
                ? batch.PartOf(tank) >= 0
                : batch.Unit == holder || plant.DutyOf(batch).Holder == holder
        );

    private Batch? Edited(IReadOnlyList<Batch> batches, int holder)
    {
        for (int i = 0; i < batches.Count; i++)
        {
            if (Holds(batches[i], holder))
                return batches[i];
        }
        return null;
    }

    /// <summary>
    /// How much more, or less, a run could feed for a holder. A unit leaves its campaign's demand met.
    /// </summary>
    private double RoomOf(Batch run, int holder, int sign)
    {
        var (duty, tank) = (plant.DutyOf(run), demands.TankOf(holder));
        double room = 0;
        foreach (var part in run.Parts)
            room += tank < 0 || tank == part.Line.From ? RoomOf(run, part, sign) : 0;
        room = run.Length * Math.Min(room, sign < 0 ? run.Rate - duty.MinRate : duty.MaxRate - run.Rate);
        if (duty.Holder >= 0 && duty.Holder != holder && tank < 0)
        {
            var (least, most) = demands.DueBy(duty.Holder, bench.End);
            room = Math.Min(room, sign < 0 ? outline.Wished(duty.Holder) - least : most - outline.Wished(duty.Holder));
        }
        return Math.Max(0, room);
    }
}
