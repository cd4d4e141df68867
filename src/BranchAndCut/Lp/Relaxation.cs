using BranchAndCut.Modeling;
using BranchAndCut.Presolve;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Lp;

/// <summary>What a solve has established, after checking.</summary>
internal enum LpOutcome
{
    Optimal,

    /// <summary>Proved infeasible, or proved no better than the cutoff.</summary>
    Excluded,
    IterationLimit,
    Unbounded,
    Stopped,
    Failed,
}

/// <summary>One worker's LP. It passes on only what the duals prove, and retries what they do not.</summary>
internal sealed class Relaxation : IDisposable
{
    private readonly SearchSpace space;
    private readonly Profiler profiler;
    private readonly Func<bool> shouldStop;
    private readonly Func<ILpEngine> createEngine;
    private readonly double[] lower,
        upper,
        changedLower,
        changedUpper,
        scaledReducedCosts;
    private readonly int[] changed;
    private readonly Action<int> stepped;
    private double[] duals = [];
    private int steps;

    public Relaxation(Func<ILpEngine> createEngine, SearchSpace space, Profiler profiler, Func<bool> shouldStop)
    {
        this.createEngine = createEngine;
        this.space = space;
        this.profiler = profiler;
        this.shouldStop = shouldStop;
        stepped = Step;
        var engine = Engine = MappedLp.For(space, createEngine());
        lower = [.. space.Lower];
        upper = [.. space.Upper];
        Point = new double[lower.Length];
        scaledReducedCosts = new double[lower.Length];
        int integers = space.Branchable.Length;
        changed = new int[integers];
        changedLower = new double[integers];
        changedUpper = new double[integers];
        using var section = profiler.Enter(Phase.LpEdits);
        engine.Load(space.Objective.Scaled, lower, upper);
        Rows = new LpRows(engine, space.Rows, lower.Length, profiler);
    }

    public ILpEngine Engine { get; }

    public LpRows Rows { get; }

    public Func<double?>? SecondsLeft { private get; init; }

    public LpMethod Method { private get; init; }

    /// <summary>Is told of the work as it goes, in pivots times rows.</summary>
    public Action<long>? Worked { private get; init; }

    /// <summary>All of its work, in pivots times rows.</summary>
    public long Work { get; private set; }

    /// <summary>How often it has been solved, by which a copy knows that it is stale.</summary>
    public long Solves { get; private set; }

    /// <summary>The bounds that the engine has.</summary>
    public double[] Lower => lower;

    public double[] Upper => upper;

    public double[] Point { get; }

    /// <summary>
    /// The proved bound of the last solve: positive infinity if infeasible, negative infinity if nothing is known.
    /// </summary>
    public double Bound { get; private set; }

    /// <summary>The objective at <see cref="Point"/>. Not a proved bound.</summary>
    public double Estimate { get; private set; }

    public double ReducedCost(int column) => scaledReducedCosts[column] * space.Objective.Unit;

    public double Dual(int row) => duals[row] * space.Objective.Unit;

    public void AgeCuts() => Rows.Age(duals);

    /// <summary>
    /// Only the bounds of columns that are branched on go to the LP: implied ones would add degeneracy and little
    /// else.
    /// </summary>
    public void SetBounds(Domain domain)
    {
        int count = 0;
        foreach (int column in space.Branchable)
        {
            if (lower[column] == domain.Lower[column] && upper[column] == domain.Upper[column])
                continue;
            changedLower[count] = lower[column] = domain.Lower[column];
            changedUpper[count] = upper[column] = domain.Upper[column];
            changed[count++] = column;
        }
        if (count == 0)
            return;
        using var section = profiler.Enter(Phase.LpEdits);
        Engine.SetBounds(changed.AsSpan(0, count), changedLower.AsSpan(0, count), changedUpper.AsSpan(0, count));
    }

    public LpOutcome Solve(
        Phase purpose,
        double cutoff,
        int iterationLimit = int.MaxValue,
        LpStart first = LpStart.Warm
    )
    {
        Solves++;
        Rows.Flush();
        if (duals.Length < Rows.All.Length)
            duals = new double[2 * Rows.All.Length];
        var outcome = Attempt(
            purpose,
            new(first, iterationLimit, space.Objective.ToScaled(cutoff), shouldStop),
            cutoff
        );
        if (outcome is not (LpOutcome.Failed or LpOutcome.Unbounded) || iterationLimit != int.MaxValue)
            return outcome;
        for (var start = first; start <= LpStart.Primal; start++)
        {
            outcome = Attempt(purpose, new(start, iterationLimit, double.PositiveInfinity, shouldStop), cutoff);
            if (outcome is not (LpOutcome.Failed or LpOutcome.Unbounded))
                return outcome;
        }
        using var spare = createEngine();
        if (!IsInfeasibleWithoutCosts(spare))
        {
            bool isUnbounded =
                space.HasUnboundedColumn
                && RayCertificate.ProvesUnbounded(spare, Rows.All, space.Objective.Scaled, lower, upper, shouldStop);
            return isUnbounded ? LpOutcome.Unbounded
                : shouldStop() ? LpOutcome.Stopped
                : LpOutcome.Failed;
        }
        Bound = Estimate = double.PositiveInfinity;
        return LpOutcome.Excluded;
    }

    /// <summary>
    /// Leaves in <see cref="Point"/> the optimum with every infinite bound cut to this size. It proves nothing.
    /// </summary>
    public bool TrySolveInBox(double size)
    {
        int[] all = [.. Enumerable.Range(0, lower.Length)];
        double[] boxLower = Array.ConvertAll(all, column =>
            double.IsFinite(lower[column]) ? lower[column] : Math.Min(upper[column], 0) - size
        );
        double[] boxUpper = Array.ConvertAll(all, column =>
            double.IsFinite(upper[column]) ? upper[column] : Math.Max(lower[column], 0) + size
        );
        Engine.SetBounds(all, boxLower, boxUpper);
        bool isSolved =
            Engine.Solve(new(LpStart.Cold, int.MaxValue, double.PositiveInfinity, shouldStop)) == LpStatus.Optimal;
        if (isSolved)
            Engine.GetSolution(Point, duals.AsSpan(0, Rows.All.Length));
        Engine.SetBounds(all, lower, upper);
        return isSolved;
    }

    public void Dispose() => Engine.Dispose();

    private void Step(int count)
    {
        steps += count;
        Work += (long)count * Rows.All.Length;
        Worked?.Invoke((long)count * Rows.All.Length);
    }

    private LpOutcome Attempt(Phase purpose, LpRequest request, double cutoff)
    {
        Bound = double.NegativeInfinity;
        Estimate = double.NegativeInfinity;
        if (shouldStop())
            return LpOutcome.Stopped;
        var multipliers = duals.AsSpan(0, Rows.All.Length);
        LpStatus status;
        using (profiler.EnterLp(purpose))
        {
            steps = 0;
            status = Engine.Solve(
                request with
                {
                    SecondsLeft = SecondsLeft?.Invoke(),
                    Stepped = stepped,
                    Method = Method,
                }
            );
            profiler.CountSolve(Engine.Iterations);
            Step(Profiler.SolveOverhead + Math.Max(0, Engine.Iterations - steps));
            if (status == LpStatus.Stopped && shouldStop())
                return LpOutcome.Stopped;
            if (status == LpStatus.Unbounded && space.HasUnboundedColumn)
                return LpOutcome.Unbounded;
            if (status is LpStatus.Failed or LpStatus.Stopped or LpStatus.Unbounded)
                return LpOutcome.Failed;
            if (status != LpStatus.Infeasible)
                Engine.GetSolution(Point, multipliers);
            else if (!Engine.TryGetDualRay(multipliers))
                multipliers.Clear();
        }
        if (status == LpStatus.Infeasible)
        {
            if (
                !DualCertificate.ProvesInfeasible(Rows.All, multipliers, lower, upper, scaledReducedCosts)
                && !SomeCannotHold(Rows.All)
            )
                return LpOutcome.Failed;
            Bound = Estimate = double.PositiveInfinity;
            return LpOutcome.Excluded;
        }

        Bound = space.Objective.FromScaled(
            DualCertificate.Bound(Rows.All, multipliers, space.Objective.Scaled, lower, upper, scaledReducedCosts)
        );
        Estimate = space.Objective.ValueAt(Point);
        if (Bound >= cutoff)
            return LpOutcome.Excluded;
        if (!double.IsFinite(Estimate))
            return LpOutcome.Failed;
        if (status == LpStatus.IterationLimit && request.IterationLimit != int.MaxValue)
            return LpOutcome.IterationLimit;
        if (status != LpStatus.Optimal)
            return LpOutcome.Failed;
        foreach (int column in space.Integers)
            Point[column] = Math.Clamp(Point[column], lower[column], upper[column]);
        // After the retries a loose bound is still a bound, and the point still serves to branch on.
        bool agree = Math.Abs(Estimate - Bound) <= 10 * space.Objective.LpNoise(Estimate);
        return agree || request.Start >= LpStart.Careful ? LpOutcome.Optimal : LpOutcome.Failed;
    }

    /// <summary>
    /// An LP with an unbounded direction has no dual solution to start from, and so gives no ray. Without costs it
    /// has one.
    /// </summary>
    private bool IsInfeasibleWithoutCosts(ILpEngine plain)
    {
        plain.Load(new double[lower.Length], lower, upper);
        plain.AddRows(Rows.All);
        var ray = duals.AsSpan(0, Rows.All.Length);
        return plain.Solve(new(LpStart.Careful, int.MaxValue, double.PositiveInfinity, shouldStop))
                == LpStatus.Infeasible
            && plain.TryGetDualRay(ray)
            && DualCertificate.ProvesInfeasible(Rows.All, ray, lower, upper, scaledReducedCosts);
    }

    /// <summary>Engines give no ray for an infeasibility that they see without a pivot.</summary>
    public bool SomeCannotHold(ReadOnlySpan<Row> rows)
    {
        foreach (var row in rows)
        {
            var range = ActivityRange.Of(row.Terms, lower, upper);
            if (range.Excludes(row) || row.Lower > row.Upper + Tolerances.Feasibility)
                return true;
        }
        return false;
    }
}
