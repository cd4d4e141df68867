using BranchAndCut.Crude;
using BranchAndCut.Crude.Coarse;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Heuristics;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Highs;
using BranchAndCut.Hosting;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Experiments.Hunting;

/// <summary>A valid solution that a family's row removes: of a plant, or of a general model.</summary>
internal sealed record Counterexample(AuditFinding Finding, IReadOnlyList<string> Legend)
{
    public Instance? Instance { get; init; }
    public Schedule? Schedule { get; init; }
    public Model? Model { get; init; }
    public double[]? Values { get; init; }
}

/// <summary>Holds one family's rows against valid solutions.</summary>
internal sealed class FamilyAudit(
    string family,
    CrudeSettings settings,
    IReadOnlyList<Func<CrudeModel?, IPlugin>> loaded,
    CancellationToken cancellation
)
{
    private const int NodesPerSearch = 5;

    /// <summary>
    /// Other cuts of the same assembly stay silent unless they are named, or their faults would end the hunt.
    /// </summary>
    private readonly List<Func<CrudeModel?, IPlugin>> plugins =
    [
        .. loaded.Select<Func<CrudeModel?, IPlugin>, Func<CrudeModel?, IPlugin>>(make =>
            crude =>
                make(crude) switch
                {
                    ISeparator { DefinesModel: false, Name: var name }
                        when name != family && !settings.Families.ContainsKey(name) => new Silent(name),
                    var plugin => plugin,
                }
        ),
    ];

    /// <summary>The family's rows that were held against a solution.</summary>
    public long RowsTested { get; private set; }

    /// <summary>Whether the family can be made without a plant.</summary>
    public bool SuitsModels
    {
        get
        {
            try
            {
                return new Solver(HighsLp.Create)
                    .Solve(ProblemOf(new Model()), new() { NodeLimit = 0 }, cancellation)
                    .Families.Any(other => other.Name == family);
            }
            catch (InvalidInputException)
            {
                return false;
            }
        }
    }

    public bool CanState(Instance plant) =>
        settings.Formulation == Formulation.Strong || plant.Units.All(unit => unit.MaxTanks == 1);

    /// <summary>
    /// Null if the plant has no such family. The coarse search has no rows to aim at, but gets schedules too.
    /// </summary>
    public Aim? AimOn(Instance plant, Random random)
    {
        if (!CanState(plant))
            return null;
        if (family == CoarseSearch.Label)
            return new(CrudeSolver.ModelOf(plant, settings with { ChosenBlending = null }), null, random);
        var crude = CrudeSolver.ModelOf(plant, In(SeparationMode.Dynamic, 0) with { ChosenBlending = null });
        var all = new PluginSet(new CrudeSolver { Plugins = plugins }.ProblemOf(crude), crude.Plan.ForEngine);
        return Array.Find(all.Separators, other => other.Name == family) is { } hunted
            ? new(crude, hunted, random)
            : null;
    }

    public Counterexample? Test(Instance plant, Schedule schedule, bool isSearched)
    {
        if (family == CoarseSearch.Label)
        {
            var (flaw, rows) = CoarseAudit.Run(
                CrudeSolver.ModelOf(plant, settings with { ChosenBlending = null }),
                schedule,
                new(HighsLp.CreateUnscaled),
                isSearched ? NodesPerSearch : 0
            );
            RowsTested += rows;
            return flaw is null ? null : new(flaw, []) { Instance = plant, Schedule = schedule };
        }
        foreach (var audit in AuditsOf(isSearched))
        {
            // The schedules are valid under each format's own blending.
            var result = new CrudeSolver { Plugins = plugins }.Audit(
                plant,
                schedule,
                audit with
                {
                    ChosenBlending = null,
                    Disabled = [.. audit.Disabled, AnnealingSearch.Label, CoarseSearch.Label],
                },
                cancellation
            );
            if (Finding(result.Search) is { } finding)
                return new(finding, result.Legend) { Instance = plant, Schedule = schedule };
        }
        return null;
    }

    public Counterexample? Test(Model model, double[] point)
    {
        var problem = ProblemOf(model);
        problem.KnownSolution = point;
        return
            AuditsOf(isSearched: true)
                .Select(audit => Finding(new Solver(HighsLp.Create).Solve(problem, audit, cancellation)))
                .FirstOrDefault(finding => finding is not null)
                is { } first
            ? new(first, []) { Model = model, Values = point }
            : null;
    }

    private Problem ProblemOf(Model model)
    {
        var problem = new Problem(model) { GeneralCuts = SeparationMode.Off };
        foreach (var make in plugins)
            problem.Plugins.Add(() => make(null));
        return problem;
    }

    /// <summary>
    /// All of its listed rows, and for the first solutions also those that a short search separates.
    /// </summary>
    private IEnumerable<CrudeSettings> AuditsOf(bool isSearched)
    {
        yield return In(SeparationMode.Static, 0);
        if (isSearched)
            yield return In(SeparationMode.Dynamic, NodesPerSearch);
    }

    private CrudeSettings In(SeparationMode mode, int nodes) =>
        settings with
        {
            NodeLimit = nodes,
            Families = new Dictionary<string, FamilySettings>(settings.Families)
            {
                [family] = (settings.Families.GetValueOrDefault(family) ?? new()) with { Mode = mode, Frequency = 1 },
            },
        };

    private AuditFinding? Finding(SearchResult audit)
    {
        if (audit.Failure is { } failure)
            throw new InvalidInputException(failure);
        RowsTested += audit.Families.FirstOrDefault(other => other.Name == family)?.Found ?? 0;
        return audit.Finding;
    }

    private sealed record Silent(string Name) : ISeparator
    {
        public void Separate(SeparationContext rows) { }
    }
}
