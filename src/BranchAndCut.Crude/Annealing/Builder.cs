using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Builds an outline forward. It lays runs and landings for a stride, as an operator would, and has the walk mend them
/// before the next. Where that fails, strides are taken back. So the work grows in step with the horizon.
/// </summary>
/// <param name="bench">What it works on.</param>
/// <param name="walk">What mends a stride.</param>
/// <param name="parameters">The strides and their tries.</param>
/// <param name="past">What has happened.</param>
/// <param name="changed">Called whenever the outline has changed.</param>
internal sealed class Builder(Bench bench, Walk walk, AnnealingParameters parameters, Draft past, Action changed)
{
    private const int Draws = 12,
        FirstLandings = 4,
        LeastStride = 4;

    /// <summary>Mending looks one stride back at first, and so many more by its last try.</summary>
    private const int FurtherStrides = 3;

    private readonly FlatPlant plant = bench.Plant;
    private readonly Outline outline = bench.Outline;

    /// <summary>Builds the whole horizon, and pauses after each round.</summary>
    public IEnumerable<bool> Build(bool keepsPure)
    {
        int stride = (int)Math.Max(LeastStride, parameters.Stride * plant.RunLength),
            rounds = parameters.StrideTries * stride / parameters.Round;
        past.LoadInto(bench.Played, bench.Start);
        walk.Penalties.Reset(isStrict: true, bench.KeepsPure = keepsPure);
        var (first, excused, furthest, retreats) = (bench.Start, 0, 0, 0);
        var laid = new List<(int First, Draft Before)>();
        while (first <= plant.Periods)
        {
            int horizon = first + stride * 3 / 2 > plant.Periods ? plant.Periods : first + stride - 1;
            // No series of retreats reaches further back.
            if (laid.Count > parameters.MostRetreats * parameters.MostRetreats)
                laid.RemoveAt(0);
            laid.Add((first, Draft.Of(outline)));
            Extend(first, horizon);
            for (int round = 0; round < rounds; round++)
            {
                bool minds = round <= parameters.PaceShare * rounds;
                if (!Misses(excused, trouble => minds || trouble.Kind != Strain.Pace))
                    break;
                bench.From = Math.Max(bench.Start, first - stride * (1 + FurtherStrides * round / rounds));
                walk.Round(parameters.Building, changed);
                yield return true;
            }
            (furthest, retreats) = horizon > furthest ? (horizon, 0) : (furthest, retreats);
            // What the whole horizon misses is no fault of its last strides.
            bool hasFailed = Misses(excused, trouble => !trouble.IsOverall);
            if (!hasFailed)
                first = horizon + 1;
            else if (retreats++ < parameters.MostRetreats)
                first = Retreat(laid, bench.Between(0, retreats));
            else
                (first, excused, laid) = (horizon + 1, horizon, []);
        }
    }

    /// <summary>Lays what a draft lacks, with no mending.</summary>
    public void Complete(Draft draft)
    {
        (draft.Batches.Count == 0 ? past : draft).LoadInto(bench.Played, bench.Start);
        Extend(bench.Start, plant.Periods);
    }

    private bool Misses(int after, Predicate<Trouble> counts)
    {
        for (int t = bench.End; t > after; t--)
        {
            if (bench.Played[t].Troubles.Exists(counts))
                return true;
        }
        return false;
    }

    /// <summary>Gives every unit and vessel something to do up to a period, which becomes the horizon.</summary>
    private void Extend(int first, int horizon)
    {
        (bench.From, bench.To) = (first, horizon);
        int vessel = 0;
        for (int t = first; t <= horizon; t++)
        {
            for (; vessel < plant.Vessels.Length && plant.Vessels[vessel].Vessel.Arrival <= t; vessel++)
            {
                for (int parcel = plant.Vessels[vessel].FirstParcel; parcel < plant.Vessels[vessel].EndParcel; parcel++)
                    Land(parcel, t);
            }
            for (int unit = 0; unit < plant.Units.Length; unit++)
            {
                if (plant.Units[unit].Runs[t] && outline.RunAt(unit, t) is null)
                    Lay(unit, t, horizon);
            }
        }
        PlayTo(horizon);
        foreach (int holder in bench.Played.Demands.Holders)
            bench.Balancer.Spread(holder, bench.Balancer.GapOf(holder), horizon);
        PlayTo(horizon);
        changed();
    }

    /// <summary>
    /// Takes back the last stride and some more, with what mending them did to earlier periods. Returns where to go on.
    /// </summary>
    private int Retreat(List<(int First, Draft Before)> laid, int more)
    {
        int index = Math.Max(0, laid.Count - 1 - more);
        var (first, before) = laid[index];
        laid.RemoveRange(index, laid.Count - index);
        before.LoadInto(bench.Played, first);
        bench.Played.Emphasis.Clear();
        return first;
    }

    private void PlayTo(int period) => bench.Played.Restart(outline.FirstChange(), period);

    private void Lay(int unit, int first, int horizon)
    {
        var flat = plant.Units[unit];
        int last = first;
        while (last < horizon && flat.Runs[last + 1] && outline.RunAt(unit, last + 1) is null)
            last++;
        PlayTo(first);
        int leastLast = (int)Math.Min(last, (long)first + flat.Unit.MinRun - 1);
        var run = bench.Chooser.Draw(unit, first, leastLast, last, flat.Duties[first].UsualRate, Draws)
            ?? bench.Chooser.Draw(unit, first, first, last, flat.Duties[first].UsualRate, Draws);
        if (run is null)
            return;
        outline.Add(run);
        PlayTo(run.Last);
        bench.Supplier.Serve(run);
    }

    /// <summary>Offers a parcel the tanks that have most room, and whose blends it disturbs least.</summary>
    private void Land(int parcel, int period)
    {
        if (outline.LandingsOf(parcel).Exists(landing => landing.Last >= bench.Start))
            return;
        PlayTo(period);
        var (state, (_, volume, assay, lines)) = (bench.Before(period), plant.Parcels[parcel]);
        double Worth(FlatLine line)
        {
            var tank = plant.Tanks[line.To];
            double room = Math.Min(volume, tank.Max - state.Level(line.To));
            return room * (outline.MayReceive(line.To, period) ? 1 : 0.3) * (1 + bench.Random.NextDouble() / 2)
                - 3 * Limit.Miss(tank.Limits, assay, room)
                - Limit.Miss(tank.SendLimits, assay, room)
                - (bench.KeepsPure ? 1.7 : 0.4)
                    * Math.Min(volume, state.Level(line.To))
                    * plant.Distance(assay, state.Assay(line.To));
        }
        foreach (var line in lines.OrderBy(Worth).TakeLast(FirstLandings))
            outline.Add(bench.FirstLanding(parcel, line, period));
    }
}
