using BranchAndCut.Cli.Options;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Highs;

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

    public Job(string path, string[]? pluginPaths)
    {
        plugins = PluginLoader.Load(pluginPaths);
        if (ModelFile.IsModelPath(path) && !Directory.Exists(path))
            Model = ModelFile.Read(path);
        else
            Instance = InstanceForms.Load(path);
        Name = Instance?.Name
            ?? Path.GetFileNameWithoutExtension(InstanceForms.ExtensionOf(path) == ".gz" ? path[..^3] : path);
    }

    public string Name { get; }

    public Instance? Instance { get; }

    public Model? Model { get; }

    public Outcome Solve(
        CrudeSettings settings,
        Terminal? log,
        Action<SearchProgress>? progress,
        Action<SearchEvent>? trace,
        CancellationToken cancellation
    )
    {
        if (Instance is null)
            return new(
                Name,
                new Solver(HighsLp.Create)
                {
                    Logger = log,
                    Progress = progress,
                    Trace = trace,
                }.Solve(GeneralProblem(settings), settings, cancellation),
                settings,
                Model: Model
            );
        var result = new CrudeSolver
        {
            Plugins = plugins,
            Logger = log,
            Progress = progress,
            Trace = trace,
        }.Solve(Instance, settings, cancellation);
        return new(Name, result.Search, settings, result);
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

    private Problem GeneralProblem(CrudeSettings settings)
    {
        if (settings.Start is not null || settings.FreezeUntil > 0 || settings.Blending == Blending.Exact)
            throw new InvalidInputException(
                $"{Name}: --start, --freeze-until and --blending exact need a crude instance, not a general model"
            );
        var problem = new Problem(Model!);
        foreach (var make in plugins)
            problem.Plugins.Add(() => make(null));
        return problem;
    }
}
