namespace BranchAndCut.Experiments.Generation;

/// <summary>An instance and a valid schedule that a family's row removes.</summary>
internal sealed record Counterexample(Instance Instance, Schedule Schedule, AuditFinding Finding);

/// <summary>Audits a family on small random instances, against each one's built-in schedule and its optimum without the family.</summary>
internal static class CounterexampleHunt
{
    private const int NodeLimit = 200;

    /// <summary>Returns how many instances were tried, and the first counterexample.</summary>
    public static (int Tried, Counterexample? Found) Run(
        CrudeSolver solver,
        string family,
        CrudeSettings settings,
        int tries,
        CancellationToken cancellation
    )
    {
        var draw = new Sampler(settings.Seed);
        for (int tried = 0; tried < tries; tried++)
        {
            int tanks = draw.Between(2, 3);
            var (instance, builtIn) = Generator.Generate(
                new(tanks, draw.Between(1, tanks - 1), draw.Between(3, 12), draw.Between(0, 999_999))
                {
                    Tight = draw.Chance(70),
                }
            );
            var optimum = new CrudeSolver().Solve(instance, new() { NodeLimit = NodeLimit }, cancellation).Schedule;
            foreach (var schedule in new[] { builtIn, optimum }.OfType<Schedule>())
            {
                foreach (var mode in (SeparationMode[])[SeparationMode.Static, SeparationMode.Dynamic])
                {
                    var families = new Dictionary<string, FamilySettings>(settings.Families)
                    {
                        [family] = (settings.Families.GetValueOrDefault(family) ?? new()) with { Mode = mode },
                    };
                    var audit = solver
                        .Audit(
                            instance,
                            schedule,
                            settings with
                            {
                                Families = families,
                                NodeLimit = mode == SeparationMode.Static ? 0 : 10,
                            },
                            cancellation
                        )
                        .Search;
                    if (audit.Failure is { } failure)
                        throw new InvalidInputException(failure);
                    if (audit.Finding is { } finding)
                        return (tried + 1, new(instance, schedule, finding));
                }
            }
            if (cancellation.IsCancellationRequested)
                return (tried, null);
        }
        return (tries, null);
    }
}
