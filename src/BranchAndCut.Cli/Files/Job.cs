using System.Diagnostics;
using BranchAndCut.Cli.Options;
using BranchAndCut.Cli.Selecting;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Cli.Files;

/// <summary>A finished solve of a crude instance or of a general model.</summary>
internal sealed record Outcome(
    string Name,
    SearchResult Search,
    CrudeSettings Settings,
    CrudeResult? Crude = null,
    Model? Model = null
);

/// <summary>Who follows a solve.</summary>
internal sealed record Listeners(
    Terminal? Log = null,
    Action<SearchProgress>? Progress = null,
    Action<SearchEvent>? Trace = null,
    Action<CutRecord>? Cuts = null
);

/// <summary>An input file with its plug-ins: a crude instance or a general model.</summary>
internal sealed class Job
{
    private readonly List<Func<CrudeModel?, IPlugin>> plugins;

    /// <summary>Null for a crude instance, and for a general model whose reading was stopped.</summary>
    private readonly Problem? general;

    private readonly double readingSeconds;
    private readonly Action<string> warn;

    public Job(string path, string[]? pluginPaths, Terminal terminal, double? timeLimit = null)
    {
        plugins = PluginLoader.Load(pluginPaths);
        warn = terminal.Warn;
        if (ModelFile.IsModelPath(path) && !Directory.Exists(path))
        {
            var clock = Stopwatch.StartNew();
            general = ReadModel(path, terminal, timeLimit);
            readingSeconds = clock.Elapsed.TotalSeconds;
        }
        else
            Instance = InstanceForms.Load(path, terminal.Warn);
        Name = Instance?.Name
            ?? Path.GetFileNameWithoutExtension(InstanceForms.ExtensionOf(path) == ".gz" ? path[..^3] : path);
    }

    public string Name { get; }
    public Instance? Instance { get; }
    public Model? Model => general?.Model;

    /// <summary>For a general model: the solution to start from.</summary>
    public double[]? Start { get; set; }

    public IReadOnlyList<SelectorCommand> Selectors { get; init; } = [];

    private CrudeSolver CrudeSolver => new() { Plugins = plugins };

    public Outcome Solve(CrudeSettings settings, Listeners listeners, CancellationToken cancellation)
    {
        List<ProgramSelector> programs =
        [
            .. Selectors.Select(command => new ProgramSelector(command, settings.TimeLimit, warn)),
        ];
        try
        {
            if (settings.NodeLimit != 0)
                programs.FindLast(program => program.Name == (settings.Selection ?? program.Name))?.Start();
            return Solve(settings, listeners, programs, cancellation);
        }
        finally
        {
            programs.ForEach(program => program.Dispose());
        }
    }

    private Outcome Solve(
        CrudeSettings settings,
        Listeners listeners,
        IReadOnlyList<ICutSelector> selectors,
        CancellationToken cancellation
    )
    {
        var (log, progress, trace, cuts) = listeners;
        if (Instance is not null)
        {
            var result = new CrudeSolver
            {
                Plugins = plugins,
                Selectors = selectors,
                Logger = log,
                Progress = progress,
                Trace = trace,
                CutLog = cuts,
            }.Solve(Instance, settings, cancellation);
            return new(Name, result.Search, result.Settings, result);
        }
        if (general is null)
            return new(Name, new SearchResult { Seconds = readingSeconds }, settings);
        var rest = settings.TimeLimit is >= 0 and double limit
            ? settings with
            {
                TimeLimit = Math.Max(0, limit - readingSeconds),
            }
            : settings;
        var problem = GeneralProblem(settings);
        foreach (var selector in selectors)
            problem.Plugins.Add(() => selector);
        var search = new Solver(HighsLp.Create)
        {
            Logger = log,
            Progress = progress,
            Trace = trace,
            CutLog = cuts,
        }.Solve(problem, rest, cancellation);
        return new(Name, search with { Seconds = search.Seconds + readingSeconds }, settings, Model: Model);
    }

    /// <summary>With what the names in a finding mean.</summary>
    public (SearchResult Search, IReadOnlyList<string> Legend) Audit(
        string resultPath,
        CrudeSettings settings,
        CancellationToken cancellation
    )
    {
        if (Instance is not null)
        {
            var audited = CrudeSolver.Audit(
                Instance,
                ResultInputs.Load(resultPath, Instance, settings),
                settings,
                cancellation
            );
            return (audited.Search, audited.Legend);
        }
        var problem = GeneralProblem(settings);
        problem.KnownSolution = ResultInputs.LoadValues(resultPath, problem.Model);
        return (new Solver(HighsLp.Create).Solve(problem, settings, cancellation), []);
    }

    public SearchResult Relax(CrudeSettings settings, CancellationToken cancellation) =>
        Instance is null
            ? new Solver(HighsLp.Create).Relax(GeneralProblem(settings), settings, cancellation)
            : CrudeSolver.Relax(Instance, settings, cancellation);

    public FamilyGains Gains(string family, CrudeSettings settings, CancellationToken cancellation) =>
        Instance is null
            ? new Solver(HighsLp.Create).Gains(GeneralProblem(settings), family, settings, cancellation)
            : CrudeSolver.Gains(Instance, family, settings, cancellation);

    public (int Columns, int Rows) Export(CrudeSettings settings, Stream output, bool asLp)
    {
        if (Instance is not null)
            return CrudeSolver.Export(Instance, settings, output, asLp);
        var model = GeneralProblem(settings).ToStaticModel(settings);
        ModelFile.Write(model, output, asLp);
        return (model.Columns.Count, model.Rows.Count);
    }

    private static Problem? ReadModel(string path, Terminal terminal, double? timeLimit)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(terminal.Cancellation);
        if (timeLimit is >= 0 and < int.MaxValue / 1000)
            stop.CancelAfter(TimeSpan.FromSeconds(timeLimit.Value));
        try
        {
            return ModelFile.ReadProblem(path, terminal.Warn, stop.Token);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private Problem GeneralProblem(CrudeSettings settings)
    {
        if (settings.FreezeUntil > 0 || settings.Blending == Blending.Exact)
            throw new InvalidInputException(
                $"{Name}: --freeze-until and --blending exact need a crude instance, not a general model"
            );
        var read = general ?? throw new InvalidInputException($"{Name}: the reading was interrupted");
        var problem = new Problem(read.Model) { Start = Start };
        foreach (var make in read.Plugins)
            problem.Plugins.Add(make);
        foreach (var make in plugins)
            problem.Plugins.Add(() => make(null));
        return problem;
    }
}
