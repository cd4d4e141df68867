namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// The shares of a tank's inlets in a refill, with the least and the most that can flow in a period at those
/// shares.
/// </summary>
internal sealed record Recipe(double[] Shares, double LeastStep, double MostStep);

/// <summary>How a tank is filled before it feeds.</summary>
/// <param name="Recipe">From where; null if no tank can fill it.</param>
/// <param name="Extra">The share of its spare room that it takes beyond its need.</param>
/// <param name="Lead">How many periods sooner than it must the refill begins.</param>
internal sealed record Refill(Recipe? Recipe, double Extra, int Lead);

/// <summary>One tank's part in a run. Weight is its share of the feed beyond the lines' least rates.</summary>
internal sealed record Draw(FlatLine Line, double Weight, Refill Refill);

/// <summary>
/// Periods in which a unit has the same tanks at the same rates. Pace runs from 0, its least rate, to 1.
/// </summary>
internal sealed record FeedRun(Draw[] Draws, int Length, double Pace)
{
    public ulong Tanks
    {
        get
        {
            ulong set = 0;
            foreach (var draw in Draws)
                set |= 1UL << draw.Line.From;
            return set;
        }
    }
}

/// <summary>How a parcel is unloaded.</summary>
/// <param name="Lines">Where it may go, best first.</param>
/// <param name="Share">The most of it that the first line takes, if there are others.</param>
/// <param name="Delay">How many periods it waits once its turn has come.</param>
internal sealed record Landing(FlatLine[] Lines, double Share, int Delay);

/// <summary>
/// The decisions from which a whole schedule follows by simulation. Its arrays are never changed.
/// </summary>
/// <param name="Lanes">The runs of each lane, in order.</param>
/// <param name="Landings">One for each parcel.</param>
/// <param name="LastRefills">For each tank, what it takes after its last run, to make room for vessels or to meet a
/// target.</param>
internal sealed record Outline(FeedRun[][] Lanes, Landing[] Landings, Refill[] LastRefills)
{
    public static T[] Replaced<T>(T[] items, int index, T item)
    {
        var copy = items.AsSpan().ToArray();
        copy[index] = item;
        return copy;
    }

    /// <summary>A run of a lane: any, or if a period is given, one that ends there or shortly before.</summary>
    public int PickRun(FlatPlant plant, int lane, int period, Random random)
    {
        var runs = Lanes[lane];
        if (period == 0)
            return random.Next(runs.Length);
        int index = 0;
        for (int t = plant.Lanes[lane].First; index < runs.Length - 1 && t + runs[index].Length <= period; index++)
            t += runs[index].Length;
        return Math.Clamp(index + 1 - random.Next(2 + random.Next(6)), 0, runs.Length - 1);
    }

    public Outline WithLane(int lane, FeedRun[] runs) => this with { Lanes = Replaced(Lanes, lane, runs) };
}

/// <summary>A cost, and the volume by which the rules are broken.</summary>
internal readonly record struct Score(double Cost, double Breach)
{
    /// <summary>A period in which a rule is broken, or 0 if none is known.</summary>
    public int Trouble { get; init; }

    public double At(double penalty) => Cost + penalty * Breach;

    public bool IsBetterThan(Score other) => Breach < other.Breach || (Breach == other.Breach && Cost < other.Cost);
}
