using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Simulated annealing on outlines (Kirkpatrick, Gelatt and Vecchi, 1983). It mends a given schedule or builds one,
/// and improves that. Once nothing more is gained, it builds anew.
/// </summary>
internal sealed class Annealer
{
    /// <summary>Later attempts at a valid outline mend for up to so many times as long as the first.</summary>
    private const int MostMendingGrowth = 4;

    private readonly AnnealingParameters parameters;
    private readonly FlatPlant plant;
    private readonly Simulation played;

    private readonly Walk walk;
    private readonly Builder builder;
    private readonly Finds finds;
    private readonly Cooler cooler;
    private readonly Improver improver;
    private readonly Draft? start;

    /// <summary>Plays finds without disturbing the walk.</summary>
    private readonly Simulation printer;
    private IEnumerator<Find?>? steps;

    /// <param name="plant">The plant.</param>
    /// <param name="start">A schedule to begin from, valid or not.</param>
    /// <param name="frozen">How many of its periods must stay. It must be less than all.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="parameters">How to run.</param>
    /// <param name="secondsLeft">The time until it should have a result, if that is limited.</param>
    public Annealer(
        FlatPlant plant,
        Schedule? start,
        int frozen,
        int seed,
        AnnealingParameters parameters,
        Func<double?>? secondsLeft = null
    )
    {
        (this.plant, this.parameters, Seed) = (plant, parameters, seed);
        (played, printer) = (new(plant, frozen), new(plant, frozen));
        var bench = new Bench(played, new Random(seed));
        (walk, finds) = (new(bench, parameters), new(played));
        this.start = start is null ? null : Transcript.DraftOf(plant, start, frozen);
        builder = new(bench, walk, parameters, this.start?.Until(frozen) ?? Draft.Of(played.Outline), finds.Note);
        cooler = new(bench, walk, finds, parameters, secondsLeft ?? (() => null));
        improver = new(bench, walk, cooler, finds, parameters);
    }

    /// <summary>The cheapest valid outline so far, or else the one that misses least.</summary>
    public Find? Best => finds.Best;

    public IReadOnlyList<MoveTally> Tallies => walk.Tallies;
    public long Work => walk.Work;
    public int Seed { get; }

    public Schedule ScheduleOf(Find find)
    {
        find.Draft.LoadInto(printer, plant.Periods);
        return Transcript.ScheduleOf(printer);
    }

    /// <summary>The schedule as it stands, if it misses so little that other volumes might make it valid.</summary>
    public Schedule? NearMiss() =>
        played.Horizon == plant.Periods && Penalties.MissOf(played.Strained) < parameters.NearMiss * plant.PeriodFeed
            ? Transcript.ScheduleOf(played)
            : null;

    /// <summary>Has the next cooling begin from a schedule that was found elsewhere.</summary>
    public void Follow(Schedule schedule) => improver.Lead = schedule;

    /// <summary>Does one more round. At the end of a step, such as a cooling, returns the best that it met.</summary>
    public Find? Step()
    {
        steps ??= Search().GetEnumerator();
        steps.MoveNext();
        return steps.Current;
    }

    /// <summary>
    /// Lowers the misses rather than the cost, for some work, and ends the search. There is always an answer.
    /// </summary>
    public Find Nearest(double work, Func<bool> shouldStop)
    {
        walk.Penalties.Bends = true;
        double end = Work + work,
            half = end - work / 2;
        bool IsOver(double limit) => Work >= limit || shouldStop() || Best is { Miss: 0 };
        void Run(IEnumerable<bool> rounds, double limit)
        {
            using var round = rounds.GetEnumerator();
            while (!IsOver(limit) && round.MoveNext()) { }
        }
        for (int attempt = Best is null && start is not null ? 0 : 1; !IsOver(half); attempt++)
            Run(FindValid(attempt, parameters.FirstWork), half);
        if (Best is null)
            builder.Complete(played.Outline.Count == 0 && start is not null ? start : Draft.Of(played.Outline));
        Best!.Draft.LoadInto(played, plant.Periods);
        finds.Latest = null;
        Run(cooler.Cool(parameters.Building, end - Work, isStrict: true), end);
        return Best!;
    }

    private IEnumerable<Find?> Search()
    {
        for (int attempt = start is null ? 1 : 0; Best is not { Miss: 0 } && improver.Lead is null; attempt++)
        {
            double mending = parameters.MendingWork * Math.Min(attempt / 2 + 1, MostMendingGrowth);
            foreach (var find in finds.During(FindValid(attempt, mending).TakeWhile(_ => improver.Lead is null)))
                yield return find;
        }
        for (double hot = start is null ? parameters.Hot : parameters.Warm; ; hot = parameters.Hot)
        {
            foreach (var find in improver.Improve(hot))
                yield return find;
            finds.Home = null;
            foreach (var find in finds.During(FindValid(1, parameters.MendingWork)))
                yield return find;
            finds.Home = finds.Home is { Miss: 0 } ? finds.Home : Best;
        }
    }

    /// <summary>Attempt 0 mends the start. Later ones build anew, by turns with tanks kept pure and not.</summary>
    private IEnumerable<bool> FindValid(int attempt, double mendingWork)
    {
        finds.Latest = null;
        if (attempt == 0)
            builder.Complete(start!);
        bool keepsPure = attempt % 2 == (plant.HasNarrowSpec ? 1 : 0);
        foreach (bool round in attempt == 0 ? [] : builder.Build(keepsPure))
            yield return round;
        if (finds.Latest!.Miss == 0)
            yield break;
        finds.Latest.Draft.LoadInto(played, plant.Periods);
        double hot = attempt == 0 ? parameters.Warm : parameters.Hot;
        foreach (bool round in cooler.Cool(hot, mendingWork * cooler.Size, isStrict: true))
            yield return round;
    }
}
