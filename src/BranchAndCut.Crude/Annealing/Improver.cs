using BranchAndCut.Crude.Annealing.Sequencing;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Makes a valid outline cheaper. It cools again and again, and in between tries other sequences of runs and heats one
/// window of the horizon at a time. Each step starts from the best so far, so that gains in different places add up.
/// </summary>
internal sealed class Improver(Bench bench, Walk walk, Cooler cooler, Finds finds, AnnealingParameters parameters)
{
    private readonly FlatPlant plant = bench.Plant;

    /// <summary>A schedule that was found elsewhere, from which the next cooling begins.</summary>
    public Schedule? Lead { get; set; }

    /// <summary>Goes on until the best outline has long stood still.</summary>
    public IEnumerable<Find?> Improve(double firstHot)
    {
        bench.KeepsPure = false;
        var (begun, gained, cost) = (walk.Work, walk.Work, double.PositiveInfinity);
        foreach (var (hot, work, isGrown) in Coolings(firstHot))
        {
            Load(Lead is null ? finds.Home!.Draft : Transcript.DraftOf(plant, Lead, bench.Played.Frozen));
            var cooling = finds.During(cooler.Cool(Lead is null ? hot : parameters.Warm, work * cooler.Size));
            var windows = isGrown ? finds.During(HeatWindows(parameters.WindowShare * work * cooler.Size)) : [];
            Lead = null;
            foreach (var find in cooling.Concat(Resequence(work)).Concat(windows))
                yield return find;
            if (finds.Home!.Cost < cost - parameters.Cold * plant.TypicalCost)
                (gained, cost) = (walk.Work, finds.Home.Cost);
            else if (
                walk.Work - gained
                > parameters.Patience * Math.Max(gained - begun, parameters.MostWork * cooler.Size)
            )
                yield break;
        }
    }

    private void Load(Draft draft) => draft.LoadInto(bench.Played, plant.Periods);

    /// <summary>
    /// Coolings grow to their full length. Then the heat varies, as plants differ in what frees them, and cool ones are
    /// short.
    /// </summary>
    private IEnumerable<(double Hot, double Work, bool IsGrown)> Coolings(double hot)
    {
        for (double work = parameters.FirstWork; work < parameters.MostWork; work *= parameters.Growth)
        {
            yield return (hot, work, false);
            hot = parameters.Hot;
        }
        while (true)
        {
            yield return (hot, parameters.MostWork * Math.Pow(Math.Min(1, hot / parameters.Hot), 1.5), true);
            hot = parameters.LeastHot * Math.Pow(parameters.MostHot / parameters.LeastHot, bench.Random.NextDouble());
        }
    }

    /// <summary>Tries other sequences of runs, for as long as they come near the best outline.</summary>
    private IEnumerable<Find?> Resequence(double work)
    {
        var (own, gained, isPromising) = (parameters.Sequencing, walk.Work, Sequencer.Suits(bench));
        while (
            isPromising
            && walk.Work < gained + own.Patience * work * cooler.Size
            && Lead is null
            && finds.Home is { Miss: 0 } before
        )
        {
            Load(before.Draft);
            foreach (var find in finds.During(TrySequence(Math.Min(work, own.MostWork) * cooler.Size)))
                yield return find;
            gained = ReferenceEquals(finds.Home, before) ? gained : walk.Work;
            isPromising =
                finds.Latest is { Miss: 0, Cost: var cost } && cost <= before.Cost + own.Promise * plant.TypicalCost;
        }
    }

    private IEnumerable<bool> TrySequence(double work)
    {
        var (sequencer, begun) = (new Sequencer(bench, parameters), walk.Work);
        while (walk.Work < begun + work)
        {
            walk.Book(sequencer.Round((walk.Work - begun) / work));
            yield return true;
        }
        if (sequencer.Best is not { } runs)
            yield break;
        foreach (bool round in new Refitter(bench, walk, parameters, finds.Note).Refit(runs))
            yield return round;
        foreach (bool round in cooler.Cool(parameters.Cold, parameters.Sequencing.FinishingWork * cooler.Size))
            yield return round;
    }

    private IEnumerable<bool> HeatWindows(double work)
    {
        int periods = plant.Periods - bench.Played.Frozen,
            narrowest = (int)(parameters.LeastWindow * plant.RunLength),
            widest = (int)(parameters.MostWindow * plant.RunLength);
        double end = walk.Work + work;
        // When the time runs out they pause, so that their result can still be tuned.
        bool wasLate = cooler.IsLate;
        while (walk.Work < end && Lead is null && wasLate == cooler.IsLate && 2 * periods > 3 * narrowest)
        {
            int width = Math.Min(periods, bench.Between(narrowest, widest)),
                middle = bench.Between(bench.Start, plant.Periods),
                first = Math.Clamp(middle - width / 2, bench.Start, plant.Periods - width + 1);
            Load(finds.Home!.Draft);
            double windowWork = parameters.WindowWork * cooler.Size * width / plant.Periods;
            foreach (bool round in cooler.Cool(parameters.Hot, windowWork, window: (first, first + width - 1)))
                yield return round;
        }
    }
}
