using System.Diagnostics;

namespace BranchAndCut.Cli.Files;

/// <summary>A finished solve of a crude instance or of a general model.</summary>
internal sealed record Outcome(
    string Name,
    SearchResult Search,
    CrudeSettings Settings,
    CrudeResult? Crude = null,
    Model? Model = null
);

/// <summary>An input file with its plug-ins: a crude instance or a general model.</summary>
internal sealed class Job
{
    private readonly List<Func<CrudeModel?, IPlugin>> plugins;

    /// <summary>Null for a crude instance, and for a general model whose reading was stopped.</summary>
    private readonly Problem? general;

    private readonly double readingSeconds;

    public Job(string path, string[]? pluginPaths, Terminal terminal, double? timeLimit = null)
    {
        plugins = PluginLoader.Load(pluginPaths);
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

    public Outcome Solve(
        CrudeSettings settings,
        Terminal? log,
        Action<SearchProgress>? progress,
        Action<SearchEvent>? trace,
        CancellationToken cancellation
    )
    {
        if (Instance is not null)
        {
            var result = new CrudeSolver
            {
                Plugins = plugins,
                Logger = log,
                Progress = progress,
                Trace = trace,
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
        var search = new Solver(HighsLp.Create)
        {
            Logger = log,
            Progress = progress,
            Trace = trace,
        }.Solve(GeneralProblem(settings), rest, cancellation);
        return new(Name, search with { Seconds = search.Seconds + readingSeconds }, settings, Model: Model);
    }

    public SearchResult Audit(string resultPath, CrudeSettings settings, CancellationToken cancellation)
    {
        if (Instance is not null)
            return new CrudeSolver { Plugins = plugins }
                .Audit(Instance, ResultFile.LoadSchedule(resultPath), settings, cancellation)
                .Search;
        var problem = GeneralProblem(settings);
        problem.KnownSolution = ResultFile.LoadValues(resultPath, problem.Model);
        return new Solver(HighsLp.Create).Solve(problem, settings, cancellation);
    }

    public SearchResult Relax(CrudeSettings settings, CancellationToken cancellation) =>
        Instance is null
            ? new Solver(HighsLp.Create).Relax(GeneralProblem(settings), settings, cancellation)
            : new CrudeSolver { Plugins = plugins }.Relax(Instance, settings, cancellation);

    public Model ToStaticModel(CrudeSettings settings) =>
        Instance is null
            ? GeneralProblem(settings).ToStaticModel(settings)
            : new CrudeSolver { Plugins = plugins }.ToStaticModel(Instance, settings);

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
        if (settings.Start is not null || settings.FreezeUntil > 0 || settings.Blending == Blending.Exact)
            throw new InvalidInputException(
                $"{Name}: --start, --freeze-until and --blending exact need a crude instance, not a general model"
            );
        var read = general ?? throw new InvalidInputException($"{Name}: the reading was interrupted");
        var problem = new Problem(read.Model);
        foreach (var make in read.Plugins)
            problem.Plugins.Add(make);
        foreach (var make in plugins)
            problem.Plugins.Add(() => make(null));
        return problem;
    }
}
