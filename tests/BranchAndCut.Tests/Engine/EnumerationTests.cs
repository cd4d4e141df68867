using BranchAndCut.Cuts;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Search;
using BranchAndCut.Settings;

namespace BranchAndCut.Tests.Engine;

public class EnumerationTests
{
    private static readonly string[] GeneralFamilies =
    [
        "gomory",
        "mir",
        "flow-cover",
        "implied-bound",
        "knapsack-cover",
        "clique",
        "zero-half",
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnyStrategyFindsTheEnumeratedOptimum(bool mixed) => Seeded.Check(300, random =>
        {
            var model = RandomMips.Draw(random, mixed);
            var problem = new Problem(model) { GeneralCuts = random.Pick(Enum.GetValues<SeparationMode>()) };
            var result = new Solver(HighsLp.Create).Solve(
                problem,
                new()
                {
                    Gap = 0,
                    Seed = random.Next(),
                    Permute = random.Chance(0.5),
                    Threads = random.Pick(1, 1, 1, 3),
                    Selection = random.Pick("hybrid", "efficacy", "most-violated", "random", "look-ahead"),
                    CutsPerRound = random.Pick<int?>(null, 1),
                    Branching = random.Pick("reliability", "pseudocost"),
                    NodeSelection = random.Pick("plunge", "best-bound", "depth-first"),
                    RowAge = random.Pick(1, 10),
                    LpMethod = random.Pick(Enum.GetValues<LpMethod>()),
                    Disabled = [.. Techniques.All.Append("diving").Where(_ => random.Chance(0.3))],
                }
            );
            AssertAgrees(RandomMips.Optimum(model), result);
        });

    [Fact]
    public void LazyDefiningRowsGiveTheOptimumOfTheWholeModel() => Seeded.Check(150, random =>
        {
            var whole = RandomMips.Draw(random, mixed: true);
            var bare = new Model { Maximizes = whole.Maximizes };
            for (int i = 0; i < whole.Columns.Count; i++)
                bare.AddCost(whole.Costs[i] * bare.AddColumn(whole.Columns[i]));
            bare.AddCost(whole.CostOffset);
            var problem = new Problem(bare);
            problem.Plugins.Add(() =>
                new LambdaSeparator(
                    "rows",
                    rows =>
                    {
                        foreach (var row in whole.Rows)
                        {
                            var sum = Expression.Sum(
                                row.Terms.ToArray().Select(term => term.Coefficient * Expression.Of(term.Column))
                            );
                            if (double.IsFinite(row.Lower))
                                rows.Add(sum).AtLeast(row.Lower);
                            if (double.IsFinite(row.Upper))
                                rows.Add(sum).AtMost(row.Upper);
                        }
                    },
                    definesModel: true
                )
            );
            // This heuristic offers points that ignore the lazy rows.
            problem.Plugins.Add(() =>
                new LambdaHeuristic(node =>
                    node.Submit([
                        .. whole.Columns.Select(
                            (column, i) => whole.Costs[i] > 0 ^ whole.Maximizes ? column.Lower : column.Upper
                        ),
                    ])
                )
            );
            var strategy = new FamilySettings
            {
                Mode = random.Pick(SeparationMode.Root, SeparationMode.Dynamic),
                Rounds = random.Next(2),
                RootRounds = random.Next(2),
                CutsPerRound = 1,
            };
            AssertAgrees(
                RandomMips.Optimum(whole),
                new Solver(HighsLp.Create).Solve(
                    problem,
                    new()
                    {
                        Gap = 0,
                        Families = new Dictionary<string, FamilySettings> { ["rows"] = strategy },
                    }
                )
            );
        });

    [Fact]
    public void NoCutReductionOrFixingRemovesAFeasiblePoint()
    {
        var added = GeneralFamilies.ToDictionary(name => name, _ => 0L);
        Seeded.Check(500, random =>
        {
            var model = random.Chance(0.4)
                ? RandomMips.DrawPacking(random)
                : RandomMips.Draw(random, mixed: random.Chance(0.7));
            double[][] points =
            [
                .. RandomMips.Enumerate(model, [.. model.Costs.Select(_ => random.NextDouble() - 0.5)]),
            ];
            random.Shuffle(points);
            foreach (double[] point in points.Take(4))
            {
                var settings = new SearchSettings
                {
                    Families = GeneralFamilies.ToDictionary(
                        name => name,
                        _ => new FamilySettings { Mode = SeparationMode.Dynamic, Frequency = 1 }
                    ),
                };
                var result = new Solver(HighsLp.Create).Solve(new Problem(model) { KnownSolution = point }, settings);
                Assert.Null(result.Finding);
                Assert.Null(result.Failure);
                foreach (var family in result.Families)
                    added[family.Name] += family.Found;
            }
        });
        Assert.All(added, family => Assert.True(family.Value > 20, $"{family.Key} was hardly exercised"));
    }

    [Fact]
    public void AnUnreliableLpNeverGivesAWrongAnswer()
    {
        int runs = 0,
            settled = 0;
        Seeded.Check(400, random =>
        {
            var model = RandomMips.Draw(random, mixed: true);
            double? optimum = RandomMips.Optimum(model);
            var result = new Solver(() => new UnreliableLp(random, random.Pick(0.1, 0.5))).Solve(
                new Problem(model),
                new() { Gap = 0 }
            );
            int sign = model.Maximizes ? -1 : 1;
            Assert.False(sign * (result.Bound - optimum) > 1e-5, "the bound passes the optimum");
            Assert.False(sign * (optimum - result.Objective) > 1e-5, "the objective beats the optimum");
            runs++;
            if (result.Status is SearchStatus.Feasible or SearchStatus.Unknown)
                return;
            AssertAgrees(optimum, result);
            settled++;
        });
        Assert.True(settled > 0.9 * runs, $"only {settled} of {runs} were settled");
    }

    private static void AssertAgrees(double? optimum, SearchResult result)
    {
        Assert.Null(result.Failure);
        Assert.Equal(optimum is null ? SearchStatus.Infeasible : SearchStatus.Optimal, result.Status);
        if (optimum is null)
            return;
        Assert.Equal(optimum.Value, result.Objective!.Value, 1e-4);
        Assert.Equal(optimum.Value, result.Bound!.Value, 1e-4);
    }
}
