using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Cuts;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Tests.Engine;

public class TrialTests
{
    [Fact]
    public void ATrialOfARoundsCutsGivesTheBoundThatTheRoundThenReaches()
    {
        int rounds = 0;
        Seeded.Check(150, random =>
        {
            var model = RandomMips.Draw(random, mixed: true);
            double? promised = null;
            var problem = new Problem(model) { GeneralCuts = SeparationMode.Dynamic };
            problem.Plugins.Add(() =>
                new LambdaSelector(cuts =>
                {
                    cuts.TrialBound(cuts.Count - 1);
                    cuts.Take(0);
                    cuts.Take(cuts.Count / 2);
                    promised = cuts.TrialBound(cuts.Taken);
                })
            );
            problem.Plugins.Add(() => new LambdaSeparator("observer", rows =>
                {
                    if (promised is { } bound && rows.Depth == 0)
                    {
                        Assert.Equal(bound, rows.Lp!.Bound, 1e-6);
                        rounds++;
                    }
                    promised = null;
                }));
            var settings = new SearchSettings
            {
                NodeLimit = 1,
                Permute = random.Chance(0.5),
                RowAge = 1000,
                Disabled = ["diving"],
            };
            string? failure = new Solver(HighsLp.Create).Solve(problem, settings).Failure;
            Assert.True(failure is null, failure);
        });
        Assert.True(rounds > 50, $"only {rounds} rounds were checked");
    }

    [Fact]
    public void InTheTreeATrialStartsFromTheNodesBoundsAndBasis()
    {
        int deep = 0;
        var problem = new Problem(
            new CrudeSolver().ToStaticModel(Repo.Load("lee-1"), new() { Formulation = Formulation.Su })
        );
        problem.Plugins.Add(() => new LambdaSeparator("trying", rows =>
            {
                var harmless = Expression.Of(0) - 1e6;
                Assert.Equal(rows.Lp!.Bound, rows.Lp.TrialBound(harmless), 1e-6);
                deep += rows.Depth > 2 ? 1 : 0;
            }));
        problem.GeneralCuts = SeparationMode.Off;
        var result = new Solver(HighsLp.Create).Solve(problem, new() { Permute = true, NodeLimit = 50 });
        Assert.True(result.Failure is null && deep > 10, result.Failure);
        Assert.InRange(result.Profile.Single(entry => entry.Name == "lp: trial").Pivots, 0, deep);
    }

    [Fact]
    public void ASeparatorCanTryRowsOfItsOwn()
    {
        var model = new Model { Maximizes = true };
        Expression x = model.AddColumn(new("x", 0, 9, IsInteger: true)),
            y = model.AddColumn(new("y", 0, 9, IsInteger: true));
        model.AddCost(2 * x + y + 10);
        model.AddRow("sum", 1, 2 * x + 2 * y, 7);
        double[] bounds = [];
        var problem = new Problem(model);
        problem.Plugins.Add(() =>
            new LambdaSeparator("trying", rows =>
                bounds = [
                    rows.Lp!.TrialBound(),
                    rows.Lp.TrialBound(x - 1),
                    rows.Lp.TrialBound(x + x - 2, y - 1),
                    rows.Lp.TrialBound(x, y),
                    rows.Lp.TrialBound(1),
                ]
            )
        );
        new Solver(HighsLp.Create).Relax(problem, new());
        Assert.Equal(
            [-17, -14.5, -13, double.PositiveInfinity, double.PositiveInfinity],
            bounds.Select(bound => Math.Round(bound, 6))
        );
    }

    [Fact]
    public void TrialsLeaveTheSearchStepForStepAsItWas()
    {
        (List<SearchEvent> Steps, double Work) Search(bool tries)
        {
            var steps = new List<SearchEvent>();
            var usual = ScoreSelector.Hybrid();
            void Select(CutCandidates cuts)
            {
                for (int i = 0; tries && i < Math.Min(3, cuts.Count); i++)
                    Assert.True(cuts.TrialBound(i) >= cuts.TrialBound());
                usual.Select(cuts);
            }
            var solver = new CrudeSolver
            {
                Plugins = [_ => new LambdaSelector(Select)],
                Trace = step => steps.Add(step with { Seconds = 0 }),
            };
            return (
                steps,
                solver.Solve(Repo.Load("lee-2"), new() { Formulation = Formulation.Su, NodeLimit = 60 }).Search.Work
            );
        }
        var (plain, trying) = (Search(tries: false), Search(tries: true));
        Assert.Equal(plain.Steps, trying.Steps);
        Assert.True(trying.Work > plain.Work && plain.Steps.Count > 60);
    }

    [Fact]
    public void LookingAheadPicksAFirstCutThatNoRuleBeats()
    {
        int better = 0;
        Seeded.Check(100, random =>
        {
            var model = RandomMips.Draw(random, mixed: true);
            double? Gain(string rule)
            {
                var settings = new SearchSettings
                {
                    Selection = rule,
                    CutsPerRound = 1,
                    NodeLimit = 1,
                };
                var steps = new List<SearchEvent>();
                var result = new Solver(HighsLp.Create) { Trace = steps.Add }.Solve(new Problem(model), settings);
                Assert.All(steps, step => Assert.InRange(step.Added, 0, 1));
                return result.RootRounds is [var first, var second, ..] ? Math.Abs(second.Bound - first.Bound) : null;
            }
            var (expert, usual) = (Gain("look-ahead"), Gain("hybrid"));
            Assert.False(expert < usual - 1e-6);
            better += expert > usual + 1e-6 ? 1 : 0;
        });
        Assert.True(better > 3, $"it was better only {better} times");
    }
}
