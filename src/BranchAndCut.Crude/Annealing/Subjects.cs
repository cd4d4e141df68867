using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>Picks the batch that a move works on: any, or one that leads to a missed limit.</summary>
internal sealed class Subjects(Bench bench, double runWeight)
{
    private readonly FlatPlant plant = bench.Plant;
    private readonly Outline outline = bench.Outline;

    private readonly List<Batch> batches = [];
    private readonly List<Trouble> troubles = [];
    private bool knowsTroubles;

    /// <summary>How much there is to decide about runs, transfers and landings.</summary>
    private double runs,
        transfers,
        landings;

    /// <summary>Weighs the kinds of batch in the window, and drops the transfers that do nothing.</summary>
    public void Survey()
    {
        batches.Clear();
        outline.Collect(bench.From, bench.To, batches);
        runs = transfers = landings = 0;
        foreach (var batch in batches)
        {
            if (batch.Kind == BatchKind.Run)
                runs += bench.KeepsRuns ? 0 : runWeight;
            else if (batch.Kind == BatchKind.Landing)
                landings +=
                    Math.Min(2, plant.Parcels[batch.Parcel].Lines.Length / 2.0)
                    / outline.LandingsOf(batch.Parcel).Count;
            else if (batch.Last <= bench.End && bench.Played.IsIdle(batch))
                outline.Remove(batch);
            else
                transfers++;
        }
        bench.Played.Keep();
        Forget();
    }

    /// <summary>To be called when the outline has changed.</summary>
    public void Forget() => knowsTroubles = false;

    public Trouble? AnyTrouble()
    {
        if (!knowsTroubles)
        {
            troubles.Clear();
            for (int t = bench.From; t <= bench.End; t++)
                troubles.AddRange(bench.Played[t].Troubles);
            knowsTroubles = true;
        }
        return troubles.Count == 0 ? null : bench.Any(troubles);
    }

    public Batch? Any()
    {
        int period = bench.Between(bench.From, bench.To);
        double share = bench.Random.NextDouble() * (runs + transfers + landings);
        if (share <= runs)
            return RunNear(bench.Random.Next(plant.Units.Length), period);
        if (share <= runs + landings)
        {
            int first = Math.Max(0, bench.Played.Vessels.Called(bench.Played[bench.From - 1]) - 1),
                end = bench.Played.Vessels.Called(bench.Played[bench.To]);
            return first < end
                ? LandingOf(bench.Between(plant.Vessels[first].FirstParcel, plant.Vessels[end - 1].EndParcel - 1))
                : null;
        }
        for (int t = period; t <= Math.Min(bench.End, period + plant.RunLength); t++)
        {
            if (outline.TransfersAt(t) is { Count: > 0 } active)
                return bench.Any(active);
        }
        return null;
    }

    /// <summary>A batch at the trouble's place, or some steps upstream of it.</summary>
    public Batch? Behind(Trouble trouble)
    {
        var (_, first, last) = trouble.Holder < 0 ? (0, 1, bench.End) : bench.Played.Demands.SpanOf(trouble.Holder);
        int period = trouble.IsOverall
            ? bench.Between(Math.Max(bench.From, first), Math.Min(bench.End, last))
            : trouble.Period;
        var batch = trouble switch
        {
            { Parcel: >= 0 } when bench.Chance(0.5) => LandingOf(trouble.Parcel),
            { Parcel: >= 0 } => UseOf(trouble.Parcel),
            { Unit: >= 0 } => RunNear(trouble.Unit, period),
            { Tank: >= 0, Kind: Strain.Demand or Strain.Pace } => Before(period + plant.RunLength, line =>
                line.From == trouble.Tank
            ),
            { Tank: >= 0 } => Before(period, line =>
                line.To == trouble.Tank || (line.From == trouble.Tank && bench.Chance(0.1))
            ),
            { Line: >= 0 } => Before(period, line =>
                line.Index == trouble.Line
                || (line.Pipeline >= 0 && line.Pipeline == plant.Lines[trouble.Line].Pipeline)
            ),
            _ => RunNear(bench.Random.Next(plant.Units.Length), period),
        };
        while (batch is { Parcel: < 0 } && bench.Chance(0.45))
        {
            int tank = bench.Any(batch.Parts).Line.From;
            bool isRival = bench.Chance(0.25);
            if (
                Before(batch.First - (isRival ? 1 : 0), line => (isRival ? line.From : line.To) == tank)
                is not { } earlier
            )
                break;
            batch = earlier;
        }
        return batch;
    }

    private Batch? RunNear(int unit, int period) =>
        bench.OpenRun(unit, period) is not { } run ? null
        : bench.Chance(0.6) ? run
        : bench.OpenRun(unit, bench.Chance(0.5) ? run.First - 1 : run.Last + 1) ?? run;

    /// <summary>Those of low rank do most of the work.</summary>
    private Batch? LandingOf(int parcel) =>
        outline.LandingsOf(parcel) is { Count: > 0 } ranked
            ? ranked[bench.Random.Next(bench.Between(1, ranked.Count))]
            : null;

    /// <summary>A batch that takes from a tank to which the parcel may go, about when it is in port.</summary>
    private Batch? UseOf(int parcel)
    {
        if (plant.Parcels[parcel].Lines is not { Length: > 0 } lines)
            return null;
        int tank = bench.Any(lines).To,
            arrival = plant.Vessels[plant.Parcels[parcel].Vessel].Vessel.Arrival;
        return Before(arrival + bench.Random.Next(plant.RunLength), line => line.From == tank || line.To == tank);
    }

    /// <summary>The batch of one of the last passages on some lines.</summary>
    private Batch? Before(int period, Predicate<FlatLine> chosen)
    {
        Batch? found = null;
        for (int t = Math.Min(period, bench.End); t >= Math.Max(bench.Start, period - 4 * plant.RunLength); t--)
        {
            foreach (var passage in bench.Played[t].Passages)
            {
                if (!chosen(plant.Lines[passage.Line]))
                    continue;
                found = bench.BatchOf(passage, t) ?? found;
                if (bench.Chance(0.5))
                    return found;
            }
        }
        return found;
    }
}
