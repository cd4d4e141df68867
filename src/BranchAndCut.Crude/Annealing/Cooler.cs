namespace BranchAndCut.Crude.Annealing;

/// <summary>Lowers a walk's temperature, and pauses after each round.</summary>
/// <param name="bench">What it works on.</param>
/// <param name="walk">The walk.</param>
/// <param name="finds">What keeps the best outlines.</param>
/// <param name="parameters">The temperatures.</param>
/// <param name="secondsLeft">The time by which a cooling should have ended. One that would take longer cools
/// faster.</param>
internal sealed class Cooler(
    Bench bench,
    Walk walk,
    Finds finds,
    AnnealingParameters parameters,
    Func<double?> secondsLeft
)
{
    private readonly Action note = finds.Note;

    /// <summary>How many batches and parcels there are to decide about.</summary>
    public int Size => bench.Outline.Count + bench.Plant.Parcels.Length;

    public bool IsLate => secondsLeft() < 0;

    /// <summary>Cools the outline as it stands, or a window of it. A strict cooling ends once it is valid.</summary>
    public IEnumerable<bool> Cool(double hot, double work, bool isStrict = false, (int First, int Last)? window = null)
    {
        (bench.From, bench.To) = window ?? (bench.Start, bench.Plant.Periods);
        walk.Penalties.Reset(isStrict);
        note();
        long begun = walk.Work;
        double? seconds = secondsLeft() is > 0 and var left ? left : null;
        double progress = 0;
        while (progress < 1 && !(isStrict && finds.Latest is { Miss: 0 }))
        {
            // Early on, the best that it has met is where it began, which has been tuned already.
            if (progress < parameters.Leaving && !isStrict && window is null && hot > parameters.Warm)
                finds.Latest = null;
            walk.Round(hot * Math.Pow(parameters.Cold / hot, progress), note);
            yield return true;
            progress = Math.Max((walk.Work - begun) / work, 1 - secondsLeft() / seconds ?? 0);
        }
    }
}
