using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Heuristics;
using BranchAndCut.Lp;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Runs an <see cref="Annealer"/> in turns with the tree. It takes up the schedules that others find, has LPs tune the
/// volumes of its own, and has <see cref="WindowTrees"/> polish the best. All budgets are in the tree's unit of work,
/// of which a second holds some twenty million.
/// </summary>
internal sealed class AnnealingSearch(
    CrudeModel crude,
    AnnealingTeam team,
    Lazy<VolumeModel> volumes,
    Func<ILpEngine> createLp
) : IRecurringHeuristic
{
    /// <summary>The first turn's work for each tank and period, and its multiple while there is no schedule.</summary>
    private const double OpeningWork = 6000,
        Perseverance = 30;

    /// <summary>Shorter horizons get less, as their trees are quick.</summary>
    private const double LongHorizon = 40;

    /// <summary>
    /// With fewer periods times charging tanks, a dive finds a schedule sooner. Annealing then waits for so much of the
    /// tree's work: the second figure with no schedule, and the third with one.
    /// </summary>
    private const double LeastSize = 110,
        WaitWithNothing = 2e7,
        Wait = 2e8;

    /// <summary>
    /// LPs are spent on an outline within so many typical costs of the best, up to this share of the work.
    /// </summary>
    private const double Promise = 0.7,
        TuningShare = 0.3;

    /// <summary>
    /// Polishing gets this share of the work once the best schedule has stood for longer than it took to find. Before
    /// that, annealing gains more and would make it void.
    /// </summary>
    private const double PolishingShare = 0.25;

    /// <summary>
    /// The work between two schedules that are handed in, for each column. That keeps their checks cheap.
    /// </summary>
    private const double SubmitWork = 300;

    public const string Label = "annealing";

    private readonly TimeShare share = new(
        crude.Model.Columns.Count,
        () => team.Plant.TypicalCost,
        IsSmall(crude) || crude.Periods <= Priorities.ShortHorizon
    );
    private Annealer? annealer;
    private WindowTrees? windows;
    private Find? submitted;

    /// <summary>Whether the time limit's last cooling is over, so that the rest is for polishing.</summary>
    private bool isClosing;

    /// <summary>The search as this last saw it.</summary>
    private double treeWork,
        cutoff = double.PositiveInfinity,
        bound = double.NegativeInfinity,
        treeBound = double.NegativeInfinity;
    private double tuning,
        nextSubmit,
        lastGain;

    public string Name => Label;

    private double Opening =>
        OpeningWork * crude.Stocks.Count * crude.Periods * Math.Min(1, crude.Periods / LongHorizon);
    private Annealer Annealer => annealer ??= team.Join();
    private WindowTrees Windows => windows ??= new(volumes.Value, createLp, team.Plant.RunLength, Annealer.Seed);
    private double Polishing => windows?.Work ?? 0;
    private double Spent => AnnealingTeam.WorkRate * Annealer.Work + tuning + Polishing;

    public void TakeTurn(OpeningContext search)
    {
        bool isFirst = annealer is null;
        if (isFirst && (!team.HasWork || (!search.IsBesideRoot && Waits(search))))
            return;

        if (search.IsBesideRoot)
            team.HasFullTimer = true;
        if (isFirst)
            share.Grant(Opening);
        else
            share.NoteTree(
                search.TreeWork - treeWork,
                cutoff - search.Cutoff,
                BoundGain(search),
                search.Cutoff - search.GlobalBound
            );
        // Before the first LP the best schedule can only be the start, with which the annealer begins anyway.
        if (search.TreeWork == 0 && !search.IsBesideRoot)
            cutoff = search.Cutoff;

        while (!search.ShouldStop && HasTurn(search))
            Step(search);
        Submit(search);
        (treeWork, cutoff, bound, treeBound) = (search.TreeWork, search.Cutoff, search.GlobalBound, search.TreeBound);
        if (search.IsBesideRoot)
            team.HasFullTimer = false;
    }

    /// <summary>
    /// Below a coarse model's bound, branching earns the share of the gap that it closes of its own. The root's rounds
    /// earn nothing there, as they gain fast and yet mostly end below that bound.
    /// </summary>
    private double BoundGain(OpeningContext search) =>
        double.MaxNumber(
            search.GlobalBound - bound,
            (search.Cutoff - search.GlobalBound) * (search.TreeBound - treeBound) / (search.Cutoff - treeBound)
        );

    /// <summary>With more threads, one is about to anneal beside the root even before the first LP.</summary>
    private bool Waits(OpeningContext search) =>
        team.HasFullTimer
        || (crude.Plan.Settings.Threads > 1 && search.TreeWork == 0)
        || (IsSmall(crude) && search.TreeWork < (search.Incumbent.IsEmpty ? WaitWithNothing : Wait));

    /// <summary>Dives know nothing of true mixing, which matters most in format 2.</summary>
    private static bool IsSmall(CrudeModel crude) =>
        crude.Periods * crude.Tanks.Count < LeastSize
        && (crude.Instance.Format == 1 || crude.Plan.Blending == Blending.Linear);

    private bool HasTurn(OpeningContext search) =>
        share.Credit > 0
        || search.IsBesideRoot
        || (search.Incumbent.IsEmpty ? Spent < Perseverance * Opening : isClosing && CanPolish(search));

    private bool CanPolish(OpeningContext search) =>
        !search.Incumbent.IsEmpty
        && !crude.Plan.Settings.Disabled.Contains(Plan.WindowTrees)
        && Windows.HasUntried(search.Cutoff);

    private void Step(OpeningContext search)
    {
        if (search.Cutoff < cutoff)
            Annealer.Follow(BestOf(search));
        var (spent, before) = (Spent, search.Cutoff);
        bool isDue = isClosing || Polishing < PolishingShare * (Spent - 2 * lastGain - Perseverance * Opening);
        if (isDue && CanPolish(search))
            SubmitIfCheaper(Windows.Improve(BestOf(search), () => search.ShouldStop), search);
        else
            Anneal(search);
        cutoff = search.Cutoff;
        share.NoteAnnealing(Spent - spent, before - cutoff);
    }

    private Schedule BestOf(OpeningContext search) => ScheduleReader.ReadVolumes(crude, search.Incumbent.ToArray());

    private void Anneal(OpeningContext search)
    {
        var cooled = Annealer.Step();
        if (Spent >= nextSubmit || cooled is not null)
            Submit(search);
        if (
            tuning <= TuningShare * Spent
            && !search.ShouldStop
            && WorthTuning(cooled, search.Incumbent.IsEmpty) is { } schedule
        )
            Tune(schedule, search);
        lastGain = search.Cutoff < cutoff ? Spent : lastGain;
        isClosing |= cooled is not null && team.IsLate;
    }

    private Schedule? WorthTuning(Find? cooled, bool hasNothing) =>
        cooled is not null
        && (cooled.Miss == 0 ? cooled.Cost <= Annealer.Best!.Cost + Promise * team.Plant.TypicalCost : hasNothing)
            ? Annealer.ScheduleOf(cooled)
        // Most plants get a valid outline sooner than the LP could be built.
        : hasNothing && Spent > Opening ? Annealer.NearMiss()
        : null;

    private void Submit(OpeningContext search)
    {
        if (Annealer.Best is not { Miss: 0 } best || ReferenceEquals(best, submitted) || best.Cost >= search.Cutoff)
            return;
        search.Submit(crude.PointOf(Annealer.ScheduleOf(submitted = best)));
        nextSubmit = Spent + SubmitWork * crude.Model.Columns.Count;
    }

    private void Tune(Schedule schedule, OpeningContext search)
    {
        var tuner = new SuccessiveLp(volumes.Value, createLp);
        SubmitIfCheaper(tuner.Improve(schedule, () => search.ShouldStop), search);
        tuning += tuner.Work + SubmitWork / 10 * crude.Model.Columns.Count;
    }

    private void SubmitIfCheaper((Schedule Schedule, double Cost)? found, OpeningContext search)
    {
        if (found is var (schedule, cost) && cost < search.Cutoff)
            search.Submit(crude.PointOf(schedule));
    }
}
