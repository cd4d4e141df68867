using BranchAndCut.Crude;
using BranchAndCut.Crude.Families;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Hosting;
using BranchAndCut.Modeling;
using BranchAndCut.Search;
using Peers;

namespace BranchAndCut.Tests.Plants;

public class FormulationTests
{
    [Theory]
    [InlineData(Formulation.Orig, null, SeparationMode.Static)]
    [InlineData(Formulation.Orig, SeparationMode.Dynamic, SeparationMode.Dynamic)]
    [InlineData(Formulation.A2, null, SeparationMode.Dynamic)]
    [InlineData(Formulation.Su, null, SeparationMode.Dynamic)]
    public void OnlyOrigTakesItsChangeoverRowsStaticUnlessTold(
        Formulation formulation,
        SeparationMode? separation,
        SeparationMode expected
    )
    {
        var result = new CrudeSolver().Solve(
            Repo.Load("lee-1"),
            new() { Formulation = formulation, Separation = separation }
        );
        Assert.Equal(expected, result.Search.Families.Single(family => family.Name == "changeover").Mode);
    }

    [Fact]
    public void AllFormulationsAndModesAgreeWithTheOracle()
    {
        int feasible = 0,
            infeasible = 0;
        Seeded.Check(40, random =>
        {
            using var scratch = new Scratch();
            var plant = RandomPlants.Draw(random, maxPeriods: 5);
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
                new()
                {
                    Families = plainStock,
                    Permute = true,
                    Seed = plant.Periods,
                },
                new() { Disabled = ["unit-merging", "count-branching"], InOut = 0.5 },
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
                    .Solve(plant, settings with { Gap = 0, NodeLimit = 20_000 }, null, explain: false, default)
                    .Search;
                Assert.Null(result.Failure);
                Assert.Equal(optimum is null ? SearchStatus.Infeasible : SearchStatus.Optimal, result.Status);
                Assert.Equal(optimum ?? 0, result.Objective ?? 0, 1e-3);
            }
        });
        Assert.True(feasible > 17 && infeasible > 1, $"{feasible} feasible, {infeasible} infeasible");
    }

    [Fact]
    public void NoRowCutOrFixingRemovesAValidSchedule()
    {
        var found = FamilyCatalog
            .All.Where(info => info.Kind != FamilyKind.Invalid)
            .ToDictionary(info => info.Name, _ => 0L);
        Seeded.CheckPlants(
            170,
            random => RandomPlants.DrawAny(random, maxPeriods: 10),
            (plant, random) =>
            {
                var formulation = AnyFormulation(random, plant);
                if (RandomPlants.AnySchedule(random, plant) is not { } schedule)
                    return;
                var solver = new CrudeSolver { Plugins = [crude => new WindowCuts.WindowSeparator(crude)] };
                (CrudeSolver, CrudeSettings)[] audits =
                [
                    (
                        solver,
                        new()
                        {
                            Formulation = formulation,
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
                            NodeLimit = 25,
                            InOut = plant.Periods % 2 * 0.5,
                            Disabled = ["diving", "time-dive", "annealing"],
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
            }
        );
        Assert.All(found, family => Assert.True(family.Value > 20, $"{family.Key} was hardly exercised"));
    }

    [Fact]
    public void OnFormat2EveryFormulationAgreesWithThePlainRules()
    {
        int feasible = 0,
            infeasible = 0;
        Seeded.CheckPlants(
            75,
            random => RandomPlants.DrawFormat2(random, maxPeriods: 4),
            (plant, random) =>
            {
                CrudeResult Solve(CrudeSettings settings) =>
                    new CrudeSolver().Solve(plant, settings with { NodeLimit = 1500 }, null, explain: false, default);
                var cutsOff = FamilyCatalog
                    .All.Where(info => info.Kind != FamilyKind.Defining)
                    .ToDictionary(info => info.Name, _ => new FamilySettings { Mode = SeparationMode.Off });
                var plain = Solve(
                    new()
                    {
                        Families = cutsOff,
                        Disabled = [.. Reformulations.All.Select(reformulation => reformulation.Name)],
                    }
                ).Search;
                _ = plain.Objective is null ? infeasible++ : feasible++;

                var paper = plant.Units.Any(unit => unit.MaxTanks > 1)
                    ? Formulation.Strong
                    : random.Pick(Formulation.Orig, Formulation.A2, Formulation.Su);
                foreach (
                    var settings in new CrudeSettings[]
                    {
                        new(),
                        new()
                        {
                            Formulation = paper,
                            Separation = random.Pick(
                                SeparationMode.Static,
                                SeparationMode.Root,
                                SeparationMode.Dynamic
                            ),
                        },
                    }
                )
                {
                    var result = Solve(settings).Search;
                    Assert.Null(result.Failure);
                    Assert.Null(result.Doubt);
                    AssertConsistent(plain, result);
                    AssertConsistent(result, plain);
                }
                var linear = Solve(new() { Blending = Blending.Linear }).Search;
                Assert.Null(linear.Doubt);
                AssertConsistent(linear, plain);
            }
        );
        Assert.True(feasible > 24 && infeasible > 3, $"{feasible} feasible, {infeasible} infeasible");
    }

    [Fact]
    public void StaticAndDynamicRelaxationsHaveOneBoundInFormat2()
    {
        int feasible = 0;
        Seeded.CheckPlants(
            120,
            random => RandomPlants.DrawFormat2(random, maxPeriods: 8),
            (plant, random) =>
            {
                var settings = new CrudeSettings
                {
                    Formulation = AnyFormulation(random, plant),
                    Blending = random.Pick(Blending.Linear, Blending.Exact),
                };
                SearchResult Relax(SeparationMode mode) =>
                    new CrudeSolver().Relax(plant, settings with { Separation = mode });
                var (listed, separated) = (Relax(SeparationMode.Static), Relax(SeparationMode.Dynamic));
                Assert.Equal((listed.Status, null), (separated.Status, listed.Failure ?? separated.Failure));
                Assert.Equal(listed.Bound ?? 0, separated.Bound ?? 0, 1e-3);
                feasible += listed.Status == SearchStatus.Optimal ? 1 : 0;
            }
        );
        Assert.True(feasible > 50, $"only {feasible} were feasible");
    }

    private static Formulation AnyFormulation(Random random, Instance plant) =>
        plant.Units.Any(unit => unit.MaxTanks > 1) ? Formulation.Strong : random.Pick(Enum.GetValues<Formulation>());

    private static void AssertConsistent(SearchResult prover, SearchResult finder)
    {
        if (finder.Objective is not { } cost)
            return;
        Assert.NotEqual(SearchStatus.Infeasible, prover.Status);
        Assert.True(prover.Bound <= cost + 1e-3, $"bound {prover.Bound} passes {cost}");
    }

    [Fact]
    public void ASeparatorFindsExactlyTheViolatedRowsOfItsList() => Seeded.Check(150, random =>
        {
            var plant = RandomPlants.DrawAny(random, maxPeriods: 12);
            var settings = new CrudeSettings { Formulation = AnyFormulation(random, plant) };
            var crude = CrudeSolver.ModelOf(plant, settings);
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
