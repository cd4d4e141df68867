using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>An outline of the whole horizon, with its cost and how far it is from valid.</summary>
internal sealed record Find(Draft Draft, double Cost, double Miss)
{
    /// <summary>Costs that differ by less than this share are the same.</summary>
    private const double Same = 1e-9;

    public static bool Beats(double cost, double miss, Find? other) =>
        other is null || miss < other.Miss || (miss == other.Miss && cost < other.Cost - Same * Math.Abs(other.Cost));
}

/// <summary>
/// Simulated annealing on outlines (Kirkpatrick, Gelatt and Vecchi, 1983). It mends a given schedule or builds one.
/// Then it cools again and again, each time for longer, and in between heats one window of the horizon at a time.
/// </summary>
internal sealed class Annealer
{
    /// <summary>Later attempts at a valid outline mend for up to so many times as long as the first.</summary>
    private const int MostMendingGrowth = 4;

    private readonly AnnealingParameters parameters;
    private readonly FlatPlant plant;
    private readonly Simulation played;
    private readonly Bench bench;
    private readonly Walk walk;
    private readonly Builder builder;
    private readonly Action note;
    private readonly Draft? start;

    /// <summary>Plays finds without disturbing the walk.</summary>
    private readonly Simulation printer;
    private IEnumerator<Find?>? steps;
    private Find? latest;
    private Schedule? lead;

    /// <param name="plant">The plant.</param>
    /// <param name="start">A schedule to begin from, valid or not.</param>
    /// <param name="frozen">How many of its periods must stay. It must be less than all.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="parameters">How to run.</param>
    public Annealer(FlatPlant plant, Schedule? start, int frozen, int seed, AnnealingParameters parameters)
    {
        (this.plant, this.parameters, note) = (plant, parameters, Note);
        (played, printer) = (new(plant, frozen), new(plant, frozen));
        bench = new(played, new Random(seed));
        walk = new(bench, parameters);
        this.start = start is null ? null : Transcript.DraftOf(plant, start, frozen);
        builder = new(bench, walk, parameters, this.start?.Until(frozen) ?? Draft.Of(played.Outline), note);
    }

    /// <summary>The time by which a cooling should have ended. One that would take longer cools faster.</summary>
    public Func<double?> SecondsLeft { private get; init; } = () => null;

    /// <summary>The cheapest valid outline so far, or else the one that misses least.</summary>
    public Find? Best { get; private set; }

    public IReadOnlyList<MoveTally> Tallies => walk.Tallies;
    public long Work => walk.Work;

    private int Size => played.Outline.Count + plant.Parcels.Length;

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
    public void Follow(Schedule schedule) => lead = schedule;

    /// <summary>Does one more round. At the end of a cooling, returns the best that it met.</summary>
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
        latest = null;
        Run(Cool(parameters.Building, end - Work, isStrict: true), end);
        return Best;
    }

    private IEnumerable<Find?> Search()
    {
        for (int attempt = start is null ? 1 : 0; Best is not { Miss: 0 } && lead is null; attempt++)
        {
            double mending = parameters.MendingWork * Math.Min(attempt / 2 + 1, MostMendingGrowth);
            foreach (var find in Paused(FindValid(attempt, mending).TakeWhile(_ => lead is null)))
                yield return find;
        }
        bench.KeepsPure = false;
        double work = parameters.FirstWork;
        for (bool isFirst = true; ; isFirst = false, work = Math.Min(parameters.Growth * work, parameters.MostWork))
        {
            double hot = lead is not null || (isFirst && start is not null) ? parameters.Warm : parameters.Hot;
            var draft = lead is null ? Best!.Draft : Transcript.DraftOf(plant, lead, played.Frozen);
            draft.LoadInto(played, plant.Periods);
            lead = null;
            foreach (var find in Paused(Cool(hot, work * Size)))
                yield return find;
            if (work < parameters.MostWork)
                continue;
            foreach (var find in Paused(HeatWindows(parameters.WindowShare * work * Size)))
                yield return find;
        }
    }

    private IEnumerable<Find?> Paused(IEnumerable<bool> rounds)
    {
        latest = null;
        foreach (bool _ in rounds)
            yield return null;
        yield return latest;
    }

    /// <summary>Attempt 0 mends the start. Later ones build anew, by turns with tanks kept pure and not.</summary>
    private IEnumerable<bool> FindValid(int attempt, double mendingWork)
    {
        latest = null;
        if (attempt == 0)
            builder.Complete(start!);
        bool keepsPure = attempt % 2 == (plant.HasNarrowSpec ? 1 : 0);
        foreach (bool round in attempt == 0 ? [] : builder.Build(keepsPure))
            yield return round;
        if (latest!.Miss == 0)
            yield break;
        latest.Draft.LoadInto(played, plant.Periods);
        foreach (
            bool round in Cool(attempt == 0 ? parameters.Warm : parameters.Hot, mendingWork * Size, isStrict: true)
        )
            yield return round;
    }

    /// <summary>Each window starts from the best outline, so that gains in different places add up.</summary>
    private IEnumerable<bool> HeatWindows(double work)
    {
        int periods = plant.Periods - played.Frozen,
            narrowest = (int)(parameters.LeastWindow * plant.RunLength),
            widest = (int)(parameters.MostWindow * plant.RunLength);
        double end = Work + work;
        // When the time runs out they pause, so that their result can still be tuned.
        bool wasLate = SecondsLeft() < 0;
        while (Work < end && lead is null && wasLate == SecondsLeft() < 0 && 2 * periods > 3 * narrowest)
        {
            int width = Math.Min(periods, bench.Between(narrowest, widest)),
                middle = bench.Between(bench.Start, plant.Periods),
                first = Math.Clamp(middle - width / 2, bench.Start, plant.Periods - width + 1);
            Best!.Draft.LoadInto(played, plant.Periods);
            double windowWork = parameters.WindowWork * Size * width / plant.Periods;
            foreach (bool round in Cool(parameters.Hot, windowWork, window: (first, first + width - 1)))
                yield return round;
        }
    }

    /// <summary>Cools the outline as it stands, or a window of it. A strict cooling ends once it is valid.</summary>
    private IEnumerable<bool> Cool(double hot, double work, bool isStrict = false, (int First, int Last)? window = null)
    {
        (bench.From, bench.To) = window ?? (bench.Start, plant.Periods);
        walk.Penalties.Reset(isStrict);
        Note();
        long begun = Work;
        double? seconds = SecondsLeft() is > 0 and var left ? left : null;
        double progress = 0;
        while (progress < 1 && !(isStrict && latest is { Miss: 0 }))
        {
            walk.Round(hot * Math.Pow(parameters.Cold / hot, progress), note);
            yield return true;
            progress = Math.Max((Work - begun) / work, 1 - SecondsLeft() / seconds ?? 0);
        }
    }

    private void Note()
    {
        double miss = Penalties.MissOf(played.Strained);
        if (played.Horizon < plant.Periods || !Find.Beats(played.Cost, miss, latest))
            return;
        latest = new(Draft.Of(played.Outline), played.Cost, miss);
        if (Find.Beats(played.Cost, miss, Best))
            Best = latest;
    }
}
