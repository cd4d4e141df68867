using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Generation;
using BranchAndCut.Search;

namespace BranchAndCut.Experiments.Hunting;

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
        TightPerCase = 4,
        AimedPerCase = 6,
        TangledEvery = 5,
        MaxPeriods = 10;

    private readonly FamilyAudit audit = new(family, settings, plugins, cancellation);

    public long RowsTested => audit.RowsTested;

    public bool SuitsModels => audit.SuitsModels;

    public int Tried { get; private set; }

    /// <summary>Is told after each case.</summary>
    public Action? Progress { get; set; }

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
    /// A case is a few plants that are drawn tightly around a schedule of many short runs, which no search would
    /// choose; a few tiny ones with schedules aimed at the family's rows; and one of any kind with several schedules.
    /// </summary>
    private Counterexample? TryPlant(Random random)
    {
        for (int i = 0; i < TightPerCase; i++)
        {
            int tanks = random.Next(2, 4);
            var (tight, builtIn) = Generator.Generate(
                new(tanks, random.Next(1, tanks), random.Next(3, MaxPeriods + 3), random.Next()) { Tight = true }
            );
            if (TestAndShrink(tight, builtIn, isSearched: i == 0) is { } found)
                return found;
        }
        for (int i = 0; i < AimedPerCase; i++)
        {
            if (TryAimed(LoosePlants.Draw(random), random) is { } found)
                return found;
        }
        int seed = random.Next();
        var drawn = Tried % TangledEvery == 0 ? Tangled(random) : RandomPlants.DrawAny(random, MaxPeriods);
        return Shrunk(drawn, plant => TestSchedules(plant, new Random(seed)));
    }

    private Counterexample? TryAimed(Instance plant, Random random)
    {
        if (audit.AimOn(plant, random) is not { } aim)
            return null;
        foreach (var schedule in aim.Schedules(cancellation))
        {
            Counterexample? TryFitted() =>
                FittedPlants.Around(random, plant, schedule) is var fitted && InstanceValidator.IsValid(fitted)
                    ? TestAndShrink(fitted, schedule, isSearched: false)
                    : null;
            if ((TestAndShrink(plant, schedule, isSearched: false) ?? TryFitted() ?? TryFitted()) is { } found)
                return found;
        }
        return null;
    }

    private Counterexample? TestAndShrink(Instance plant, Schedule schedule, bool isSearched) =>
        Shrunk(plant, smaller =>
            PlantShrinker.Remainder(smaller, schedule) is { } valid ? audit.Test(smaller, valid, isSearched) : null
        );

    private static Instance Tangled(Random random) =>
        TangledPlants.Draw(random, random.Next(3, 6)) is var plant && random.Chance(0.35)
            ? RandomPractice.AddTo(random, plant)
            : plant;

    private static Counterexample? Shrunk(Instance plant, Func<Instance, Counterexample?> test) =>
        test(plant) is null ? null : test(PlantShrinker.Shrink(plant, smaller => test(smaller) is not null));

    private Counterexample? TestSchedules(Instance plant, Random random)
    {
        if (!audit.CanState(plant))
            return null;
        for (
            int i = 0;
            i < SolutionsPerCase && RandomPlants.AnySchedule(random, plant, cancellation) is { } schedule;
            i++
        )
        {
            if (audit.Test(plant, schedule, isSearched: i < SearchedPerCase) is { } found)
                return found;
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
            if (audit.Test(model, point) is not { } found)
                continue;
            // A point stays valid when a row goes.
            for (int row = model.Rows.Count - 1; row >= 0; row--)
                found = audit.Test(RandomMips.Rebuilt(found.Model!, rowScale: index => index == row ? 0 : 1), point)
                    ?? found;
            return found;
        }
        return null;
    }
}
