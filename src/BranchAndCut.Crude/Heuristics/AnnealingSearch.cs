using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Heuristics;
using BranchAndCut.Lp;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Runs the <see cref="Annealer"/> before the first LP, and then for a share of the tree's work. Each cooling's
/// result has its volumes tuned by <see cref="SuccessiveLp"/>. Budgets are counted in tries, so a search repeats
/// exactly.
/// </summary>
internal sealed class AnnealingSearch(
    CrudeModel crude,
    Lazy<PlainModel> plain,
    Func<ILpEngine> createLp,
    double? timeLimit
) : IOpeningHeuristic, IHeuristic
{
    /// <summary>
    /// The opening's tries for each decision and period. Horizons under the second figure get fewer, as their trees
    /// are quick.
    /// </summary>
    private const double OpeningTries = 500,
        LongHorizon = 60;

    /// <summary>
    /// With fewer periods times charging tanks, a dive finds a schedule sooner. Annealing then waits for this much of
    /// the tree's work.
    /// </summary>
    private const int LeastSize = 110,
        WorkBeforeSmall = 150_000;

    /// <summary>
    /// The periods that are simulated in a second, roughly, and the opening's limit in such seconds and as a share of
    /// the time limit.
    /// </summary>
    private const double PeriodsASecond = 9e6,
        MostOpeningSeconds = 25,
        MostOpeningShare = 0.3;

    /// <summary>
    /// The tries that the tree grants for each of its pivots, before coolings that find nothing reduce them.
    /// </summary>
    private const double TriesAPivot = 20;

    /// <summary>The first cooling's tries for each decision. Later ones double, up to the second figure.</summary>
    private const long FirstTries = 500,
        MostTries = 32_000;

    /// <summary>
    /// A cooling that goes on from the best outline begins at this share of the highest temperature.
    /// </summary>
    private const double MarginZeal = 9,
        MarginShare = 0.5,
        MostFruitless = 3;

    private const double Reheat = 0.35;

    /// <summary>LPs are spent on an outline within so many typical costs of the best.</summary>
    private const double Promise = 1.5;

    /// <summary>The most work of one tuning, and what its unit is worth in tries.</summary>
    private const int MostPolls = 4000,
        TriesAPoll = 120;

    public const string Label = "annealing";

    private Annealer? annealer;
    private (Outline Outline, Score Score)? best;
    private long spent,
        opening,
        tries;
    private int coolings,
        fruitless,
        supplyMisses,
        supplyWait;

    public string Name => Label;

    private bool Applies => crude.Plan.Settings.FreezeUntil == 0 && Annealer.Suits(crude.Network);

    /// <summary>Dives know nothing of true mixing, which matters most in format 2.</summary>
    private bool IsSmall =>
        crude.Periods * crude.Tanks.Count < LeastSize
        && (crude.Instance.Format == 1 || crude.Plan.Blending == Blending.Linear);

    /// <summary>
    /// Under margins the tree's LPs un-mix the tanks and find few schedules, so annealing gets more tries.
    /// </summary>
    private double Zeal =>
        crude.Plan.Blending == Blending.Exact && crude.Instance.Crudes.Any(grade => grade.Margin != 0) ? MarginZeal : 1;

    public void Open(OpeningContext search)
    {
        if (IsSmall || !Applies)
            return;
        Begin(search.Seed);
        var host = new Host(point => search.Submit(point), () => search.Cutoff, () => search.ShouldStop);
        double seconds = Math.Min(
            MostOpeningSeconds,
            (Zeal > 1 ? MarginShare : MostOpeningShare) * (timeLimit ?? double.PositiveInfinity)
        );
        double whole = Math.Min(
            OpeningTries * Zeal * annealer.Size * crude.Periods * Math.Min(1, crude.Periods / LongHorizon),
            MostOpeningSeconds * PeriodsASecond / crude.Periods
        );
        double budget = Math.Min(whole, seconds * PeriodsASecond / crude.Periods);
        if (search.Incumbent.IsEmpty)
            Cool((long)Math.Max(whole, FirstTries * annealer.Size), untilValid: true, host);
        while (!search.ShouldStop && ((spent < budget && !IsNearEnough(search)) || search.IsBesideRoot))
        {
            // The last cooling takes all that is left, rather than leave too little for another.
            long next = search.IsBesideRoot || budget - spent > 3 * tries ? tries : (long)budget - spent;
            Cool(Math.Max(next, FirstTries * annealer.Size), untilValid: false, host);
        }
        opening = spent;
    }

    public void Run(HeuristicContext node)
    {
        long work = node.TreeWork - (IsSmall && !node.Incumbent.IsEmpty ? WorkBeforeSmall : 0);
        if (node.IsInNeighbourhood || work < 0 || (IsSmall && node.NodeNumber < crude.Periods) || !Applies)
            return;
        Begin(node.Random.Next());
        while (!node.ShouldStop && spent - opening + tries <= work * TriesAPivot / (1 + fruitless))
            Cool(tries, untilValid: false, new(point => node.Submit(point), () => node.Cutoff, () => node.ShouldStop));
    }

    /// <summary>Once the gap is less than a decision's typical cost, LPs gain more than further coolings.</summary>
    private bool IsNearEnough(OpeningContext search) =>
        search.Cutoff - search.GlobalBound < annealer!.TypicalCost / Zeal
        || (fruitless >= MostFruitless * Math.Sqrt(Zeal) && double.IsFinite(search.Cutoff));

    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(annealer))]
    private void Begin(int seed)
    {
        if (annealer is not null)
            return;
        annealer = new Annealer(new FlatPlant(crude.Network), seed);
        tries = 4 * FirstTries * annealer.Size;
    }

    private void Cool(long length, bool untilValid, Host host)
    {
        long triesBefore = annealer!.Tries;
        bool goesOn = best is not null && coolings++ % 2 == 1;
        var (outline, score) = annealer.Cool(
            goesOn ? best?.Outline : null,
            length,
            goesOn ? Reheat : 1,
            untilValid,
            host.ShouldStop
        );
        spent += annealer.Tries - triesBefore;
        if (!untilValid)
            tries = Math.Min(2 * tries, MostTries * annealer.Size);
        if (best is not { Score: var old } || score.IsBetterThan(old))
            best = (outline, score);
        var schedule = annealer.ScheduleOf(outline);
        double before = host.Cutoff();
        if (score.Breach == 0)
            host.Submit(crude.PointOf(schedule));
        bool isPromising =
            score.Breach == 0
                ? !untilValid && score.Cost <= best?.Score.Cost + Promise * annealer.TypicalCost
                : best?.Score.Breach > 0;
        if (isPromising)
            Tune(schedule, host);
        fruitless = host.Cutoff() < before ? 0 : fruitless + 1;
    }

    /// <summary>
    /// A search of the supply that finds nothing makes the next one rarer, as under margins its LP un-mixes the
    /// tanks.
    /// </summary>
    private void Tune(Schedule schedule, Host host)
    {
        bool IsBetter(Func<Func<bool>, Schedule?> improve)
        {
            if (host.ShouldStop())
                return false;
            // The LP engine polls every few pivots, so polls measure its work, and repeat exactly.
            long polls = 0;
            double cutoff = host.Cutoff();
            if (improve(() => ++polls > MostPolls || host.ShouldStop()) is { } found)
                host.Submit(crude.PointOf(found));
            spent += polls * TriesAPoll;
            return host.Cutoff() < cutoff;
        }
        if (crude.Plan.Blending == Blending.Exact)
            IsBetter(stop => new SuccessiveLp(plain.Value, createLp).Improve(schedule, stop)?.Schedule);
        if (supplyWait-- > 0)
            return;
        supplyMisses = IsBetter(stop =>
            new SupplySearch(plain.Value, createLp).Improve(schedule, host.Cutoff(), stop, host.ShouldStop)
        )
            ? 0
            : supplyMisses + 1;
        supplyWait = crude.Instance.Crudes.Count > 0 ? 2 * supplyMisses : supplyMisses / 4;
    }

    /// <summary>What the opening and a node have in common.</summary>
    private sealed record Host(Action<double[]> Submit, Func<double> Cutoff, Func<bool> ShouldStop);
}
