using Peers;

namespace BranchAndCut.Tests.Plants;

public class FormulationTests
{
    [Fact]
    public void AllFormulationsAndModesAgreeWithTheOracle()
    {
        int feasible = 0,
            infeasible = 0;
        Seeded.Check(60, random =>
        {
            using var scratch = new Scratch();
            var plant = RandomPlants.Draw(random);
            using (var file = File.Create(scratch["m.mps"]))
                ModelFile.Write(
                    new CrudeSolver().ToStaticModel(plant, new() { Formulation = Formulation.Orig }),
                    file,
                    asLp: false
                );
            double? optimum = HighsMip.Solve(scratch["m.mps"], 600, 0, presolve: false).Objective;
            _ = optimum is null ? infeasible++ : feasible++;
            var plainStock = new Dictionary<string, FamilySettings>
            {
                ["stock-by-state"] = new() { Mode = SeparationMode.Off },
            };
            IEnumerable<CrudeSettings> variants =
            [
                new(),
                new() { Families = plainStock },
                new() { Disabled = ["unit-merging", "count-branching"] },
                .. Enum.GetValues<Formulation>()
                    .Select(formulation => new CrudeSettings
                    {
                        Formulation = formulation,
                        Separation = random.Pick(SeparationMode.Static, SeparationMode.Root, SeparationMode.Dynamic),
                    }),
            ];
            foreach (var settings in variants)
            {
                var result = new CrudeSolver()
                    .Solve(plant, settings with { Gap = 0 }, null, explain: false, default)
                    .Search;
                Assert.Null(result.Failure);
                Assert.Equal(optimum is null ? SearchStatus.Infeasible : SearchStatus.Optimal, result.Status);
                Assert.Equal(optimum ?? 0, result.Objective ?? 0, 1e-3);
            }
        });
        Assert.True(feasible > 25 && infeasible > 2, $"{feasible} feasible, {infeasible} infeasible");
    }

    [Fact]
    public void NoRowCutOrFixingRemovesAValidSchedule()
    {
        var found = new Dictionary<string, long>();
        Seeded.Check(80, random =>
        {
            var plant = RandomPlants.Draw(random, maxPeriods: 12);
            if (RandomPlants.AnySchedule(random, plant) is not { } schedule)
                return;
            var solver = new CrudeSolver { Plugins = [crude => new WindowCuts.WindowSeparator(crude)] };
            (CrudeSolver, CrudeSettings)[] audits =
            [
                (
                    solver,
                    new()
                    {
                        Formulation = random.Pick(Enum.GetValues<Formulation>()),
                        Separation = SeparationMode.Static,
                        NodeLimit = 0,
                    }
                ),
                (solver, new() { Separation = SeparationMode.Static, NodeLimit = 0 }),
                (
                    new CrudeSolver(),
                    new()
                    {
                        Separation = SeparationMode.Dynamic,
                        NodeLimit = 15,
                        Disabled = ["diving", "time-dive"],
                    }
                ),
            ];
            foreach (var (auditor, settings) in audits)
            {
                var result = auditor.Audit(plant, schedule, settings).Search;
                Assert.Null(result.Finding);
                Assert.Null(result.Failure);
                foreach (var family in result.Families.Where(family => family.Mode != SeparationMode.Off))
                    found[family.Name] = found.GetValueOrDefault(family.Name) + family.Found;
            }
        });
        Assert.All(found, family => Assert.True(family.Value > 20, $"{family.Key} was hardly exercised"));
    }

    [Fact]
    public void ASeparatorFindsExactlyTheViolatedRowsOfItsList() => Seeded.Check(60, random =>
        {
            var settings = new CrudeSettings { Formulation = random.Pick(Enum.GetValues<Formulation>()) };
            var crude = new CrudeModel(RandomPlants.Draw(random, maxPeriods: 12), settings, () => false);
            var plugins = new PluginSet(
                new CrudeSolver { Plugins = [model => new WindowCuts.WindowSeparator(model)] }.ProblemOf(crude),
                settings
            );
            double[] point =
            [
                .. crude.Model.Columns.Select(column =>
                    column.Lower + Math.Pow(random.NextDouble(), 3) * (column.Upper - column.Lower)
                ),
            ];
            static string Text(Row row) =>
                Invariant($"{row.Lower} {string.Join(' ', row.Terms.ToArray())} {row.Upper}");
            foreach (var family in plugins.ResolveFamilies(settings).Where(family => family.CanList))
            {
                var separated = new CutCandidates(plugins.Separators.Length, [], random);
                new SeparationContext(crude.Model, separated, () => false).Run(
                    plugins.Separators[family.Index],
                    family,
                    point,
                    1e-6,
                    null,
                    0
                );
                var violated = plugins
                    .List(family, crude.Model, () => false)
                    .Where(row => row.ViolationAt(point) > 1e-6);
                Assert.Equal(
                    violated.Select(Text),
                    Enumerable.Range(0, separated.Count).Select(separated.ToRow).Select(Text)
                );
            }
        });

    [Theory]
    [InlineData("no vessels")]
    [InlineData("no components")]
    [InlineData("one period")]
    [InlineData("zero demand")]
    [InlineData("zero width")]
    [InlineData("huge limits")]
    [InlineData("empty plant")]
    public void DegenerateInstancesSolve(string kind)
    {
        var plant = Repo.Load("lee-1");
        Instance WithTanks(Func<Tank, Tank> change) =>
            plant with
            {
                StorageTanks = [.. plant.StorageTanks.Select(change)],
                ChargingTanks = [.. plant.ChargingTanks.Select(change)],
            };
        Instance WithoutVessels(double first, double second) =>
            plant with
            {
                Vessels = [],
                Lines = [.. plant.Lines.Where(line => line.From[0] != 'V')],
                ChargingTanks =
                [
                    plant.ChargingTanks[0] with
                    {
                        Demand = first,
                    },
                    plant.ChargingTanks[1] with
                    {
                        Demand = second,
                    },
                ],
            };
        var variant = kind switch
        {
            "no vessels" => WithoutVessels(60, 60),
            "one period" => WithoutVessels(20, 0) with { Periods = 1 },
            "zero demand" => WithoutVessels(0, 45) with { Periods = 4 },
            "zero width" => WithTanks(tank =>
                tank with
                {
                    Spec = tank.Spec.ToDictionary(
                        entry => entry.Key,
                        entry => new Spec(tank.Quality[entry.Key], tank.Quality[entry.Key])
                    ),
                }
            ),
            "huge limits" => WithTanks(tank => tank with { Max = 1e12 }) with
            {
                Lines = [.. plant.Lines.Select(line => line with { MaxRate = 1e12 })],
            },
            "empty plant" => new Instance { Periods = 3 },
            _ => WithTanks(tank =>
                tank with
                {
                    Quality = new Dictionary<string, double>(),
                    Spec = new Dictionary<string, Spec>(),
                }
            ) with
            {
                Components = [],
                Vessels =
                [
                    .. plant.Vessels.Select(vessel => vessel with { Quality = new Dictionary<string, double>() }),
                ],
            },
        };
        var results = Enum.GetValues<Formulation>()
            .Select(formulation =>
                new CrudeSolver().Solve(variant, new() { Formulation = formulation, Gap = 0 }).Search
            )
            .ToList();
        Assert.All(results, result => Assert.Equal(SearchStatus.Optimal, result.Status));
        Assert.All(results, result => Assert.Equal(results[0].Objective!.Value, result.Objective!.Value, 1e-4));
    }
}
