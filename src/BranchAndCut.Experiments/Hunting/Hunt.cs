using BranchAndCut.Crude;
using BranchAndCut.Crude.Coarse;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Heuristics;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Experiments.Generation;
using BranchAndCut.Highs;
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

/// <summary>
/// Audits a family on small random plants or models, each against several valid solutions that were found without
/// it.
/// </summary>
internal sealed class Hunt(
    string family,
    CrudeSettings settings,
    IReadOnlyList<Func<CrudeModel?, IPlugin>> plugins,
    CancellationToken cancellation
)
{
    private const int SolutionsPerCase = 4,
        SearchedPerCase = 2,
        TightPerCase = 8,
        NodesPerSearch = 5,
        TangledEvery = 5,
        MaxPeriods = 10;

    /// <summary>The family's rows that were held against a solution.</summary>
    public long RowsTested { get; private set; }

    public int Tried { get; private set; }

    /// <summary>Is told after each case.</summary>
    public Action? Progress { get; set; }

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

    /// <summary>Plants and models take turns where both are wanted.</summary>
    public Counterexample? Run(int tries, bool onPlants, bool onModels)
    {
        var random = new Random(settings.Seed);
        while (Tried < tries && !cancellation.IsCancellationRequested)
        {
            Tried++;
            var found = onModels && (!onPlants || Tried % 2 == 0) ? TryModel(random) : TryPlant(random);
            Progress?.Invoke();
            if (found is not null)
                return found;
        }
        return null;
    }

    /// <summary>
    /// A case is one plant of any kind with several schedules, and a few that are drawn tightly around a schedule of
    /// many short runs, which no search would choose. Those need no search, so they cost next to nothing.
    /// </summary>
    private Counterexample? TryPlant(Random random)
    {
        for (int i = 0; i < TightPerCase; i++)
        {
            int tanks = random.Next(2, 4);
            var (tight, builtIn) = Generator.Generate(
                new(tanks, random.Next(1, tanks), random.Next(3, MaxPeriods + 3), random.Next()) { Tight = true }
            );
            if (
                Shrunk(tight, plant =>
                    Verifier.Check(plant, builtIn).Violations.Count == 0
                        ? Test(plant, builtIn, isSearched: i == 0)
                        : null
                ) is
                { } found
            )
                return found;
        }
        int seed = random.Next();
        var drawn = Tried % TangledEvery == 0 ? Tangled(random) : RandomPlants.DrawAny(random, MaxPeriods);
        return Shrunk(drawn, plant => TestSchedules(plant, new Random(seed)));
    }

    private static Instance Tangled(Random random) =>
        TangledPlants.Draw(random, random.Next(3, 6)) is var plant && random.Chance(0.35)
            ? RandomPractice.AddTo(random, plant)
            : plant;

    private static Counterexample? Shrunk(Instance plant, Func<Instance, Counterexample?> test) =>
        test(plant) is null ? null : test(PlantShrinker.Shrink(plant, smaller => test(smaller) is not null));

    private Counterexample? TestSchedules(Instance plant, Random random)
    {
        if (settings.Formulation != Formulation.Strong && plant.Units.Any(unit => unit.MaxTanks > 1))
            return null;
        for (
            int i = 0;
            i < SolutionsPerCase && RandomPlants.AnySchedule(random, plant, cancellation) is { } schedule;
            i++
        )
        {
            if (Test(plant, schedule, isSearched: i < SearchedPerCase) is { } found)
                return found;
        }
        return null;
    }

    private Counterexample? Test(Instance plant, Schedule schedule, bool isSearched)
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

    private Counterexample? TryModel(Random random)
    {
        var model = random.Chance(0.25)
            ? RandomMips.DrawPacking(random)
            : RandomMips.Draw(random, mixed: random.Chance(0.6));
        double[][] points = [.. RandomMips.Enumerate(model, [.. model.Costs.Select(_ => random.NextDouble() - 0.5)])];
        random.Shuffle(points);
        foreach (double[] point in points.Take(2 * SolutionsPerCase))
        {
            if (Test(model, point) is not { } found)
                continue;
            // A point stays valid when a row goes.
            for (int row = model.Rows.Count - 1; row >= 0; row--)
                found = Test(RandomMips.Rebuilt(found.Model!, rowScale: index => index == row ? 0 : 1), point) ?? found;
            return found;
        }
        return null;
    }

    private Counterexample? Test(Model model, double[] point)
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
        CrudeSettings In(SeparationMode mode, int nodes) =>
            settings with
            {
                NodeLimit = nodes,
                Families = new Dictionary<string, FamilySettings>(settings.Families)
                {
                    [family] = (settings.Families.GetValueOrDefault(family) ?? new()) with
                    {
                        Mode = mode,
                        Frequency = 1,
                    },
                },
            };
        yield return In(SeparationMode.Static, 0);
        if (isSearched)
            yield return In(SeparationMode.Dynamic, NodesPerSearch);
    }

    private AuditFinding? Finding(SearchResult audit)
    {
        if (audit.Failure is { } failure)
            throw new InvalidInputException(failure);
        RowsTested += audit.Families.FirstOrDefault(other => other.Name == family)?.Found ?? 0;
        return audit.Finding;
    }
}
