using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Heuristics;
using BranchAndCut.Lp;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Coarse;

/// <summary>
/// Bounds a plant by branch-and-cut on ever finer <see cref="CoarseModel"/>s, in turns with the plant's own tree. One
/// serves all threads, of which one at a time runs it. Work is in the tree's unit, a pivot times a row.
/// </summary>
internal sealed class CoarseSearch(CrudeModel crude, Func<ILpEngine> createLp) : IRecurringHeuristic
{
    public const string Label = Plan.CoarseSearch;

    /// <summary>
    /// A model with fewer columns first gets so much of the tree's work, which mostly proves it. The paper's trees are
    /// stronger, and have figures of their own.
    /// </summary>
    private const double LeastColumns = 1500,
        Wait = 2e7,
        LeastLiteralColumns = 2500,
        LiteralWait = 2e8;

    /// <summary>Beyond so many flows of lots in a span, even the first model is not small.</summary>
    private const double MostFlows = 100_000;

    /// <summary>With so many columns, the tree and the coarse models get like work.</summary>
    private const double EvenColumns = 3000;

    /// <summary>A model takes about this many times the work of the one before.</summary>
    private const double Growth = 3;

    /// <summary>The first model gets so many nodes under any node limit, which mostly settles the counts.</summary>
    private const long LeastNodes = 30;

    /// <summary>A bound is lowered by this share of its parts, which covers the verifier's tolerances.</summary>
    private const double Safety = 1e-6;

    /// <summary>Progress is a rise by this share of what is left of the gap.</summary>
    private const double Progress = 0.03;

    /// <summary>A model is left after this much work without progress, or as much as it took up to then.</summary>
    private const double LeastPatience = 2e7;

    /// <summary>While models gain, their work earns annealing only this share of its usual turns.</summary>
    private const double Discount = 0.1;

    private static readonly SearchSettings Settings = new() { Gap = 1e-5, Disabled = ["diving", "rins"] };

    private readonly Lock gate = new();
    private Grain? next =
        CoarseModel.HoldsFor(crude.Plan)
        && (double)crude.Stocks.Count * crude.Stocks.Sum(stock => stock.Outlets.Count) <= MostFlows
            ? new(1, Mixes: false)
            : null;
    private int lastSpans;

    /// <summary>Its work in all, on the last model, since one narrowed the gap, and as counted for the tree.</summary>
    private double work,
        lastWork,
        fruitless,
        counted;

    private double bound = double.NegativeInfinity;

    public string Name => Label;

    public void TakeTurn(OpeningContext search)
    {
        if (search.IsBesideRoot || !gate.TryEnter())
            return;
        try
        {
            while (next is { } grain && !search.ShouldStop && IsDue(search))
                next = Search(grain, search);
        }
        catch (OperationCanceledException) when (search.ShouldStop) { }
        finally
        {
            gate.Exit();
        }
    }

    private static bool IsProgress(double before, double after, double cutoff) =>
        after - before > Progress * Math.Min(cutoff - after, Math.Abs(after));

    /// <summary>
    /// It may run ahead of the tree by about what the tree's root costs, and the more the larger that is. After work
    /// that gained nothing, it keeps to a third of the tree's. It rests while the tree has the better bound.
    /// </summary>
    private bool IsDue(OpeningContext search)
    {
        double tree = search.TreeWork - counted,
            weight = Math.Pow(crude.Model.Columns.Count / EvenColumns, 2);
        var (least, wait) = crude.Plan.IsLiteral ? (LeastLiteralColumns, LiteralWait) : (LeastColumns, Wait);
        return (crude.Model.Columns.Count >= least || tree >= wait)
            && work + Growth * lastWork <= weight * (Wait + tree)
            && (fruitless == 0 || Growth * (fruitless + Growth * lastWork) <= Wait + tree)
            && (lastSpans == 0 || search.GlobalBound <= bound);
    }

    /// <summary>Returns the next grain, or null where the plant's own model would serve as well.</summary>
    private Grain? Search(Grain grain, OpeningContext plant)
    {
        long? nodeLimit = crude.Plan.Settings.NodeLimit;
        var finer = new Grain(grain.Mixes ? 2 * grain.Spans : grain.Spans);
        if (lastSpans > 0 && (nodeLimit <= LeastNodes || 2 * grain.Spans > crude.Periods))
            return null;
        var model = new CoarseModel(crude, grain, () => plant.ShouldStop);
        if (model.SpanCount == lastSpans && (grain.Spans > 1 || !model.HasFills))
            return finer;
        if (grain.Spans > 1 && model.Model.Columns.Count > crude.Model.Columns.Count)
            return null;
        lastSpans = model.SpanCount;

        double before = plant.GlobalBound;
        var pace = new Pace(this, model, plant);
        var problem = model.ToProblem();
        problem.Plugins.Add(() => pace);
        var result = new Solver(createLp) { ShouldStop = () => plant.ShouldStop || pace.HasStalled }.Solve(
            problem,
            Settings with
            {
                NodeLimit = nodeLimit is { } limit ? Math.Max(limit, LeastNodes) : null,
                Seed = plant.Seed,
                LpMethod = crude.Plan.Settings.LpMethod,
                Permute = crude.Plan.Settings.Permute,
                Separation = crude.Plan.Settings.Separation,
            }
        );
        if (result.Failure is { } failure)
            throw new InvalidOperationException(failure);
        Pass(result.Bound ?? double.NaN, model, plant);
        fruitless = IsProgress(before, plant.GlobalBound, plant.Cutoff) ? 0 : fruitless + pace.Work;
        work += lastWork = pace.Work;
        return result.Status == SearchStatus.Infeasible ? null : finer;
    }

    /// <summary>That a plant has no schedule is left for its own model to prove.</summary>
    private void Pass(double proved, CoarseModel model, OpeningContext plant)
    {
        proved -= Safety * (Math.Abs(proved) + Math.Abs(model.Model.CostOffset));
        if (double.IsFinite(proved) && proved > bound)
            plant.RaiseBound(bound = proved);
    }

    private Schedule BestOf(OpeningContext plant) => ScheduleReader.ReadVolumes(crude, plant.Incumbent.ToArray());

    /// <summary>
    /// Ties a model's search to the plant's: bounds pass out, schedules pass in as cutoffs, and the plant's heuristics
    /// keep their turns.
    /// </summary>
    private sealed class Pace(CoarseSearch owner, CoarseModel model, OpeningContext plant) : IRecurringHeuristic
    {
        private double cutoff = double.PositiveInfinity,
            boundAtProgress = double.NegativeInfinity;
        private long workAtProgress;

        public string Name => "pace";

        public long Work { get; private set; }

        public bool HasStalled => Work - workAtProgress > Math.Max(LeastPatience, workAtProgress);

        public void TakeTurn(OpeningContext search)
        {
            owner.Pass(Math.Min(search.GlobalBound, search.Cutoff), model, plant);
            bool isPreferred = owner.fruitless == 0 && !plant.Incumbent.IsEmpty;
            long share = (long)((search.TreeWork - Work) * (isPreferred ? Discount : 1));
            owner.counted += share;
            plant.CountAsTree(share);
            Work = search.TreeWork;
            if (plant.Cutoff < cutoff)
            {
                cutoff = plant.Cutoff;
                search.Submit(model.PointOf(owner.BestOf(plant)));
            }
            // Below the bound that is known, a rise counts only for as long as this model was expected to take.
            bool counts = search.GlobalBound >= plant.GlobalBound || Work < Growth * owner.lastWork;
            if (counts && IsProgress(boundAtProgress, search.GlobalBound, cutoff))
                (boundAtProgress, workAtProgress) = (search.GlobalBound, Work);
        }
    }
}
