using System.Diagnostics;
using System.Runtime.InteropServices;
using BranchAndCut.Auditing;
using BranchAndCut.Cuts;
using BranchAndCut.Hosting;
using BranchAndCut.Modeling;
using BranchAndCut.Objectives;
using BranchAndCut.Plugins;
using BranchAndCut.Presolve;
using BranchAndCut.Search;
using BranchAndCut.Settings;
using BranchAndCut.Statistics;

namespace BranchAndCut.Tree;

/// <summary>One search: what its workers share, from set-up to result.</summary>
internal sealed class TreeSearch
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Problem problem;
    private readonly TreeSearch? parent;
    private readonly PluginSet firstPlugins;
    private readonly List<Profiler> profilers = [];

    /// <summary>The families to separate if only the relaxation is wanted; null for a search.</summary>
    private readonly Predicate<Family>? relaxation;
    private SearchSpace? space;
    private volatile bool halted;
    private string? failure;
    private long nodes,
        lpRows,
        work;

    public TreeSearch(
        SearchHooks hooks,
        Problem problem,
        SearchSettings settings,
        Predicate<Family>? relaxation,
        CancellationToken cancellation
    )
        : this(hooks, problem, settings, null)
    {
        this.relaxation = relaxation;
        if (problem.Start is { } start && start.Count != Model.Columns.Count)
            throw new InvalidInputException("start: it needs one value for each column");
        Reporter = RelaxesOnly ? null : new ProgressReporter(this, hooks);
        if (problem.KnownSolution is { } known)
        {
            if (known.Count != problem.Model.Columns.Count)
                throw new InvalidInputException("known solution: it needs one value for each column");
            Audit = new Audit(problem.Model, [.. known], Incumbent, Objective);
        }
        var stall = settings.StallLimit is null || RelaxesOnly ? null : new StallWatch(settings);
        ShouldStop = () =>
            halted
            || cancellation.IsCancellationRequested
            || hooks.ShouldStop?.Invoke() == true
            || Audit?.Finding is not null
            || (settings.TimeLimit is { } limit && Seconds >= limit)
            || Spent >= settings.WorkLimit
            || stall?.HasStalled(Seconds, Objective.Reported(Incumbent.Value)) == true;
    }

    private TreeSearch(SearchHooks hooks, Problem problem, SearchSettings settings, TreeSearch? parent)
    {
        Hooks = hooks;
        this.problem = problem;
        Settings = settings;
        this.parent = parent;
        firstPlugins = new PluginSet(problem, settings);
        Families = firstPlugins.ResolveFamilies(settings);
        Objective = parent?.Objective ?? new Objective(problem.Model);
        Incumbent = parent?.Incumbent ?? new Incumbent(Objective, settings.Gap);
        Pseudocosts = parent?.Pseudocosts ?? new Pseudocosts(problem.Model.Columns.Count);
        SplitGains = parent?.SplitGains ?? new SplitGains(problem.Model.Columns.Count);
        Integers = parent?.Integers ?? IntegersOf(problem.Model);
        Pool = new CutPool(settings.PoolAge);
        Queue = new NodeQueue(settings.Threads);
        ShouldStop = () => halted || parent!.ShouldStop();
        SecondsLeft = parent?.SecondsLeft
            ?? (() => settings.TimeLimit is { } limit ? Math.Max(0, limit - Seconds) : null);
    }

    public SearchHooks Hooks { get; }

    public SearchSettings Settings { get; }

    public SearchSpace Space => space ?? throw new InvalidOperationException("The search is not set up yet.");

    public Model Model => problem.Model;
    public int[] Integers { get; }
    public Objective Objective { get; }

    public Family[] Families { get; }

    public CutPool Pool { get; }

    public NodeQueue Queue { get; }

    public Incumbent Incumbent { get; }

    public Pseudocosts Pseudocosts { get; }

    public SplitGains SplitGains { get; }

    public Audit? Audit { get; }

    public ProgressReporter? Reporter { get; }

    public Func<bool> ShouldStop { get; }

    public Func<double?> SecondsLeft { get; }

    public bool IsNeighbourhood => parent is not null;

    public bool LivesOnGeneralCuts => problem.GeneralCuts != SeparationMode.Off;

    public RootRecord Root { get; } = new();

    public Strays Strays { get; } = new();

    /// <summary>
    /// Whether the caller would rebase the model. Plug-ins that make or judge whole points rule that out.
    /// </summary>
    public bool MayRebase
    {
        init => Strays.CanRebase = value && !firstPlugins.HandlesWholePoints;
    }

    /// <summary>Whether a node was left open because its LP could not be trusted.</summary>
    public bool IsInDoubt { get; set; }

    /// <summary>Whether the first worker has found no more nodes to work on.</summary>
    public bool HasLeftTree { get; private set; }

    public double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    public long Nodes => Math.Min(nodes, Settings.NodeLimit ?? long.MaxValue);

    public long Pivots
    {
        get
        {
            long sum = 0;
            lock (profilers)
            {
                foreach (var profiler in profilers)
                    sum += profiler.Pivots;
            }
            return sum;
        }
    }

    private double Spent => Interlocked.Read(ref work) / 1e6;

    private bool RelaxesOnly => relaxation is not null;

    public void Halt() => halted = true;

    /// <summary>The next node's number, or null once the node limit is spent.</summary>
    public long? NextNodeNumber()
    {
        long number = Interlocked.Increment(ref nodes);
        if (number > Settings.NodeLimit)
            return null;
        // The margin leaves room for the dives still to come.
        if (
            number % 64 == 1
            && Settings.MemoryLimit is { } limit
            && !Queue.IsDepthFirst
            && Environment.WorkingSet > 0.9 * limit * (1 << 20)
        )
            Queue.TurnDepthFirst();
        return number;
    }

    public void CountLpRows(int rows) => Interlocked.Add(ref lpRows, rows);

    /// <summary>Adds pivots times rows.</summary>
    public void CountWork(long amount) => Interlocked.Add(ref (parent ?? this).work, amount);

    public SearchProgress Snapshot() =>
        new(
            Seconds,
            Objective.Reported(Math.Min(Queue.Bound, Incumbent.Value)),
            Objective.Reported(Incumbent.Value),
            Nodes,
            Queue.Count
        );

    public SearchResult Run()
    {
        var profiler = NewProfiler();
        Guard(() =>
        {
            if (relaxation is null)
                SearchTree(profiler);
            else
                Relax(profiler, relaxation);
        });
        profiler.Settle();
        return Result();
    }

    /// <summary>
    /// A small search of its own on the worker's thread. It shares the incumbent and the pseudocosts, but not the
    /// bound.
    /// </summary>
    public bool SolveNeighbourhood(Worker worker, IReadOnlyList<BoundChange> bounds, long nodeLimit)
    {
        if (IsNeighbourhood || ShouldStop() || Space.Narrow(bounds, presolve: true) is not { } narrowed)
            return false;
        int before = Incumbent.Count;
        var inner = new TreeSearch(
            Hooks,
            problem,
            Settings with
            {
                NodeLimit = nodeLimit,
                Threads = 1,
                Seed = worker.Random.Next(),
                TailingRounds = LivesOnGeneralCuts ? 1 : Settings.TailingRounds,
            },
            this
        )
        {
            space = narrowed,
        };
        inner.Queue.Add(new Node(), 0);
        worker.Profiler.InHeuristic = true;
        try
        {
            inner.Work(0, inner.firstPlugins, worker.Profiler, worker.Worked);
        }
        finally
        {
            worker.Profiler.InHeuristic = false;
        }
        if (Incumbent.Count == before)
            return false;
        worker.TraceSolution(Incumbent.Value);
        Reporter?.Report(always: true);
        return true;
    }

    private static int[] IntegersOf(Model model)
    {
        var integers = new List<int>();
        for (int column = 0; column < model.Columns.Count; column++)
        {
            if (model.Columns[column].IsInteger)
                integers.Add(column);
        }
        return [.. integers];
    }

    private void Relax(Profiler profiler, Predicate<Family> chosen)
    {
        using (profiler.Enter(Phase.Setup))
            space = SetUp();
        if (space is null)
            return;
        using var worker = new Worker(this, 0, firstPlugins, profiler, CountWork);
        worker.SolveRelaxation(chosen);
    }

    private void SearchTree(Profiler profiler)
    {
        Queue.Add(
            new Node { Bound = problem.KnownBound is { } known ? Objective.Signed(known) : double.NegativeInfinity },
            0
        );
        var opening = new Opening(this, firstPlugins, profiler);
        if (problem.Start is { } start)
            opening.OfferStart(start);
        if (Settings.Threads == 1)
            opening.Begin(opens: true, besideRoot: false);

        using (profiler.Enter(Phase.Setup))
            space = SetUp();
        if (space is null)
        {
            // A solution in hand that presolve denies lies within the tolerances alone.
            IsInDoubt = Incumbent.Values is not null;
            if (!IsInDoubt)
                Queue.RaiseFloor(double.PositiveInfinity);
            return;
        }
        var helpers = new List<Thread>();
        for (int index = 1; index < Settings.Threads; index++)
            helpers.Add(StartHelper(index));
        Guard(() =>
        {
            if (Settings.Threads > 1)
                opening.Begin(opens: false, besideRoot: false);
            Work(0, firstPlugins, profiler, opening.Count);
        });
        HasLeftTree = true;
        foreach (var helper in helpers)
            helper.Join();
    }

    /// <summary>Lists the static families and presolves. Null if that proves the model infeasible.</summary>
    private SearchSpace? SetUp()
    {
        var model = problem.Model;
        List<Row> rows = [.. model.Rows],
            lazyRows = [];
        Audit?.CheckRows(rows, "row");
        foreach (var family in Families)
        {
            // No valid family finds a row at a valid point, so that point is its hardest test.
            if (Audit is not null && family.IsSeparated && !family.CanList)
                Audit.CheckRows(firstPlugins.List(family, model, ShouldStop, [.. problem.KnownSolution!]), "cut");
            if (!family.IsListed && (RelaxesOnly || !family.DefinesModel || !family.CanList))
                continue;
            var listed = firstPlugins.List(family, model, ShouldStop);
            Audit?.CheckRows(listed, "cut");
            (family.IsListed ? rows : lazyRows).AddRange(listed);
            if (!family.IsListed)
                continue;
            family.CountCall(listed.Count);
            family.CountAdded(listed.Count);
        }
        if (ShouldStop())
            throw new OperationCanceledException();
        if (model.Columns.Any(column => column.Lower > column.Upper))
            return null;
        int[]? columnOrder = Settings.Permute ? Shuffle(rows, lazyRows) : null;
        var whole = new SearchSpace(
            model,
            rows,
            lazyRows,
            firstPlugins.Nonlinear.SelectMany(family => family.SplitColumns)
        )
        {
            ColumnOrder = columnOrder,
        };
        if (RelaxesOnly)
            return whole;
        Audit?.CheckBounds(whole.Lower, whole.Upper, "column bounds", 0);
        var narrowed = whole.Narrow([], Settings.Uses(Techniques.Presolve));
        if (narrowed is null)
        {
            Audit?.CheckPruning(double.PositiveInfinity, Techniques.Presolve, 0);
            return null;
        }
        Audit?.CheckBounds(narrowed.Lower, narrowed.Upper, Techniques.Presolve, 0);
        Audit?.CheckRows(narrowed.Rows, Techniques.Presolve);
        return narrowed;
    }

    /// <summary>
    /// Shuffles the rows, and returns an order of the columns. That is drawn first, so that modes which list different
    /// rows share it.
    /// </summary>
    private int[] Shuffle(List<Row> rows, List<Row> lazyRows)
    {
        var random = new Random(Settings.Seed);
        int[] columns = [.. Enumerable.Range(0, Model.Columns.Count)];
        random.Shuffle(columns);
        random.Shuffle(CollectionsMarshal.AsSpan(rows));
        random.Shuffle(CollectionsMarshal.AsSpan(lazyRows));
        return columns;
    }

    private Profiler NewProfiler()
    {
        var profiler = new Profiler(Families.Length);
        lock (profilers)
            profilers.Add(profiler);
        return profiler;
    }

    private Thread StartHelper(int index)
    {
        var thread = new Thread(() =>
            Guard(() =>
            {
                var profiler = NewProfiler();
                var plugins = new PluginSet(problem, Settings);
                var opening = new Opening(this, plugins, profiler);
                opening.Begin(opens: index == 1, besideRoot: true);
                Work(index, plugins, profiler, opening.Count);
                profiler.Settle();
            })
        );
        thread.Start();
        return thread;
    }

    private void Work(int index, PluginSet plugins, Profiler profiler, Action<long>? worked)
    {
        using var worker = new Worker(this, index, plugins, profiler, worked);
        worker.Run();
    }

    /// <summary>
    /// Whatever goes wrong, the incumbent must reach the caller. An interrupted node stays active, so the bound holds
    /// too.
    /// </summary>
    public void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
            when (error is not InvalidInputException || Nodes > 0 || space is not null && Settings.Threads > 1)
        {
            if (!(error is OperationCanceledException && ShouldStop()))
                Interlocked.CompareExchange(
                    ref failure,
                    error is PluginException or InvalidInputException ? error.Message : error.ToString(),
                    null
                );
            if (space is null || RelaxesOnly)
                Queue.Close(double.NegativeInfinity);
            Halt();
        }
    }

    private FamilyStatistics StatisticsOf(Family family)
    {
        var (selected, efficacy, nonzeros, solves, tightSolves) = family.Totals;
        return new(
            family.Name,
            family.Mode,
            family.Calls,
            family.Found,
            family.Added,
            Profiler.SeparatorSeconds(profilers, family)
        )
        {
            Cuts = new(selected, efficacy, nonzeros, solves, tightSolves),
        };
    }

    private SearchResult Result()
    {
        double bound = Math.Min(Queue.Bound, Incumbent.Value);
        Reporter?.Report(always: true);
        Reporter?.PublishMetrics();
        var status =
            Root.IsUnbounded ? SearchStatus.Unbounded
            : Audit?.Finding is not null ? SearchStatus.Unknown
            : double.IsPositiveInfinity(bound) ? SearchStatus.Infeasible
            : Root.IsRelaxationSolved ? SearchStatus.Optimal
            : Incumbent.Values is null ? SearchStatus.Unknown
            : bound >= Incumbent.GoodEnough ? SearchStatus.Optimal
            : SearchStatus.Feasible;
        var result = new SearchResult
        {
            Status = status,
            Solution = Incumbent.Values,
            Objective = Objective.Reported(Incumbent.Value),
            Bound = Objective.Reported(bound),
            FirstBound = Objective.Reported(Math.Min(Root.FirstBound, Incumbent.Value)),
            RootBound = Objective.Reported(Math.Min(Root.Bound, bound)),
            Nodes = Nodes,
            LpIterations = Pivots,
            Work = Spent,
            MeanLpRows = (double)lpRows / Math.Max(1, Nodes),
            Families = [.. Families.Select(StatisticsOf)],
            RootRounds = Root.Rounds,
            Profile = Profiler.Summarize(profilers, Families),
            Timeline = Reporter?.Timeline ?? [],
            Failure = failure,
            Finding = Audit?.Finding,
            Seconds = Seconds,
        };
        if (status == SearchStatus.Optimal && !RelaxesOnly && !result.IsWithin(Settings.Gap))
            result = result with { Status = SearchStatus.Feasible };
        bool isOpen = result.Status is SearchStatus.Feasible or SearchStatus.Unknown;
        if (isOpen && Strays.Column is { } stray)
            return result with
            {
                Doubt =
                    $"branching on the integer columns, such as {Model.Columns[stray].Name}, may never end; give them bounds",
            };
        return isOpen && (IsInDoubt || status == SearchStatus.Optimal)
            ? result with
            {
                Doubt = $"double precision cannot settle this model; {Extremes.Describe(problem.Model)}",
            }
            : result;
    }
}
