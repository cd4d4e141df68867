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
        NodesPerSearch = 5,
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
    /// Every third plant is drawn tightly around a schedule of many short runs, which no search would choose.
    /// </summary>
    private Counterexample? TryPlant(Random random)
    {
        int tanks = random.Next(2, 4),
            seed = random.Next();
        var (plant, builtIn) =
            random.Next(3) == 0
                ? Generator.Generate(
                    new(tanks, random.Next(1, tanks), random.Next(3, MaxPeriods + 3), random.Next()) { Tight = true }
                )
                : (RandomPlants.DrawAny(random, MaxPeriods), (Schedule?)null);
        return Test(plant, builtIn, seed) is null
            ? null
            : Test(PlantShrinker.Shrink(plant, smaller => Test(smaller, builtIn, seed) is not null), builtIn, seed);
    }

    private IEnumerable<Schedule> SchedulesOf(Instance plant, Schedule? builtIn, Random random)
    {
        if (builtIn is not null && Verifier.Check(plant, builtIn).Violations.Count == 0)
            yield return builtIn;
        while (RandomPlants.AnySchedule(random, plant, cancellation) is { } schedule)
            yield return schedule;
    }

    private Counterexample? Test(Instance plant, Schedule? builtIn, int seed)
    {
        if (settings.Formulation != Formulation.Strong && plant.Units.Any(unit => unit.MaxTanks > 1))
            return null;
        var solver = new CrudeSolver { Plugins = plugins };
        foreach (
            var (solution, schedule) in SchedulesOf(plant, builtIn, new Random(seed)).Take(SolutionsPerCase).Index()
        )
        {
            // The schedules are valid under each format's own blending.
            foreach (var audit in AuditsOf(solution))
            {
                var result = solver.Audit(plant, schedule, audit with { ChosenBlending = null }, cancellation);
                if (Finding(result.Search) is { } finding)
                    return new(finding, result.Legend) { Instance = plant, Schedule = schedule };
            }
        }
        return null;
    }

    private Counterexample? TryModel(Random random)
    {
        var model = RandomMips.Draw(random, mixed: random.Chance(0.6));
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
            AuditsOf(0)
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
    private IEnumerable<CrudeSettings> AuditsOf(int solution)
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
        if (solution < SearchedPerCase)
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
