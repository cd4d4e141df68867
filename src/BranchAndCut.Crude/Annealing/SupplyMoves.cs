namespace BranchAndCut.Crude.Annealing;

/// <summary>Random changes to an outline that leave its tanks and periods of feed as they are.</summary>
internal sealed class SupplyMoves(FlatPlant plant, Random random)
{
    private const int PlainLead = 2;

    /// <summary>The weights of a run must not all be 0.</summary>
    private const double LeastWeight = 1e-6;

    private readonly Recipes[] recipes = [.. plant.Tanks.Select((_, tank) => new Recipes(plant, tank, random))];

    public Refill PlainRefill(int tank) => new(recipes[tank].Plain, 0, PlainLead);

    public Landing PlainLanding(FlatParcel parcel) =>
        new([.. parcel.Lines.OrderBy(line => Limit.Excess(plant.Tanks[line.To].Limits, parcel.Assay))], 1, 0);

    /// <summary>Null if the change that was drawn does not apply.</summary>
    public Outline? Vary(Outline outline, int period)
    {
        int kind = random.Next(10);
        if (kind < (plant.Refilled.Length == 0 ? 6 : 2))
        {
            if (outline.Landings.Length == 0)
                return null;
            int parcel = period == 0 ? random.Next(outline.Landings.Length) : ParcelBefore(period);
            return Vary(outline.Landings[parcel], plant.Parcels[parcel].Lines) is { } landing
                ? outline with
                {
                    Landings = Outline.Replaced(outline.Landings, parcel, landing),
                }
                : null;
        }
        if (kind == 2 && random.Next(2) == 0)
        {
            int tank = plant.Refilled[random.Next(plant.Refilled.Length)];
            return Vary(outline.LastRefills[tank], tank) is { } refill
                ? outline with
                {
                    LastRefills = Outline.Replaced(outline.LastRefills, tank, refill),
                }
                : null;
        }
        int lane = random.Next(outline.Lanes.Length),
            index = outline.PickRun(plant, lane, period, random);
        return Vary(outline.Lanes[lane][index]) is { } run
            ? outline.WithLane(lane, Outline.Replaced(outline.Lanes[lane], index, run))
            : null;
    }

    private int ParcelBefore(int period)
    {
        int last = Array.FindLastIndex(plant.Vessels, ship => ship.Vessel.Arrival <= period);
        var ship = plant.Vessels[Math.Max(0, last - random.Next(1 + random.Next(4)))];
        return random.Next(ship.FirstParcel, ship.EndParcel);
    }

    /// <summary>A figure from 0 to 1: an end, or a step of any size.</summary>
    private double Nudged(double value) =>
        random.Next(5) == 0
            ? random.Next(2)
            : Math.Clamp(value + (2 * random.NextDouble() - 1) * random.NextDouble() * random.NextDouble(), 0, 1);

    private int Nudged(int periods) =>
        random.Next(4) switch
        {
            0 => random.Next(2) * PlainLead,
            1 => random.Next(1 + random.Next(Math.Min(plant.Periods, 48))),
            _ => Math.Max(0, periods + (2 * random.Next(2) - 1) * (1 + random.Next(2))),
        };

    private FeedRun? Vary(FeedRun run)
    {
        if (random.Next(4) == 0)
            return run with { Pace = Nudged(run.Pace) };
        int index = random.Next(run.Draws.Length);
        var draw = run.Draws[index];
        var changed =
            run.Draws.Length > 1 && (draw.Refill.Recipe is null || random.Next(3) == 0)
                ? draw with
                {
                    Weight = Math.Max(LeastWeight, Nudged(draw.Weight)),
                }
            : Vary(draw.Refill, draw.Line.From) is { } refill ? draw with { Refill = refill }
            : null;
        return changed is null ? null : run with { Draws = Outline.Replaced(run.Draws, index, changed) };
    }

    private Refill? Vary(Refill refill, int tank) =>
        refill.Recipe is null
            ? null
            : random.Next(5) switch
            {
                0 => refill with { Extra = Nudged(refill.Extra) },
                1 or 2 => refill with { Lead = Nudged(refill.Lead) },
                _ => recipes[tank].Vary(refill.Recipe) is { } recipe ? refill with { Recipe = recipe } : null,
            };

    private Landing? Vary(Landing landing, FlatLine[] all)
    {
        int kind = all.Length < 2 ? 0 : random.Next(8);
        if (kind == 0)
            return landing with { Delay = Nudged(landing.Delay) };
        if (kind == 1)
            return landing.Lines.Length > 1 ? landing with { Share = Nudged(landing.Share) } : null;
        var lines = new List<FlatLine>(landing.Lines);
        if (kind < 5)
            lines.RemoveAt(random.Next(lines.Count));
        if (kind > 2 || lines.Count == 0)
        {
            var line = all[random.Next(all.Length)];
            lines.RemoveAll(other => other.Index == line.Index);
            lines.Insert(random.Next(Math.Min(lines.Count, 2) + 1), line);
        }
        return landing with { Lines = [.. lines] };
    }
}
