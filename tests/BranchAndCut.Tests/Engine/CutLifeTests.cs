using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Cuts;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;
using BranchAndCut.Search;
using BranchAndCut.Settings;
using BranchAndCut.Statistics;

namespace BranchAndCut.Tests.Engine;

public class CutLifeTests
{
    [Fact]
    public void TheLogAgreesWithTheTotalsAndSharesTheGain()
    {
        var log = new List<CutRecord>();
        var model = new CrudeSolver().ToStaticModel(Repo.Load("lee-2"), new() { Formulation = Formulation.Su });
        var result = new Solver(HighsLp.Create) { CutLog = log.Add }.Solve(
            new Problem(model),
            new() { NodeLimit = 1, Disabled = ["diving"] }
        );

        Assert.Contains(log, cut => !cut.IsSelected && cut.Parallelism > 0.9);
        Assert.All(log, cut => Assert.InRange(cut.TightSolves, 0, cut.IsSelected ? cut.Solves : 0));
        Assert.All(result.Families, family =>
            Assert.Equal(family.Cuts.Selected, log.Count(cut => cut.IsSelected && cut.Family == family.Name))
        );
        Assert.Equal(1, log.Sum(cut => cut.DualShare), 1e-9);
        Assert.Equal(
            result.RootRounds[^1].Bound - result.FirstBound!.Value,
            result.RootRounds[^1].Gains.Values.Sum(),
            1e-6
        );
        Assert.True(result.RootRounds[^1].Bound > result.FirstBound + 1);
    }

    [Theory]
    [InlineData(0, new[] { 1.0, 3, 8 })]
    [InlineData(0.5, new[] { 8.0 })]
    [InlineData(0.9, new[] { 1.0, 3, 8 })]
    public void InOutKeepsTheRowsThatCutOffThePointBetweenIfThereAreAny(double share, double[] violations)
    {
        // The LP's point is x = 10.5, and the start is x = 0.
        var model = new Model { Maximizes = true };
        var x = model.AddColumn(new("x", 0, 20, IsInteger: true));
        model.AddCost(x);
        model.AddRow("cap", double.NegativeInfinity, 2 * x, 21);
        var problem = new Problem(model) { GeneralCuts = SeparationMode.Off, Start = [0] };
        problem.Plugins.Add(() =>
            new LambdaSeparator("caps", rows => Array.ForEach([9.5, 7.5, 2.5], side => rows.Add(x).AtMost(side)))
        );
        var log = new List<CutRecord>();
        new Solver(HighsLp.Create) { CutLog = log.Add }.Solve(
            problem,
            new()
            {
                InOut = share,
                NodeLimit = 1,
                Disabled = ["presolve", "propagation", "free-rounding"],
            }
        );
        Assert.Equal(violations, log.Where(cut => cut.Round == 0).Select(cut => cut.Violation).Order());
    }

    [Fact]
    public void ThePoolOffersACutUntilItHasIdledTooLong()
    {
        var family = new Family(0, "f", definesModel: false, canList: false, new(), new());
        var candidates = new CutCandidates(1, [0], new Random(0));
        using var engine = HighsLp.Create();
        var rows = new LpRows(engine, [], 1, new Profiler(1));
        int OffersAfter(int idleScans)
        {
            var pool = new CutPool(ageLimit: 3);
            candidates.Clear();
            candidates.Add(family, [new(0, 1)], double.NegativeInfinity, 1, 1);
            pool.Intern(candidates, 0);
            candidates.Clear();
            for (int scan = 0; scan < idleScans; scan++)
                pool.Propose([0], rows, 0, 0, candidates);
            pool.Propose([2], rows, 0, 0, candidates);
            return candidates.Count;
        }
        Assert.Equal((1, 0), (OffersAfter(3), OffersAfter(4)));
    }

    [Fact]
    public void AValidStartIsTheIncumbentBeforeAnyLp() => Seeded.Check(30, random =>
        {
            var model = RandomMips.Draw(random, mixed: true);
            double[]? start = RandomMips.Enumerate(model).FirstOrDefault();
            var result = new Solver(HighsLp.Create).Solve(
                new Problem(model) { Start = start },
                new() { TimeLimit = 0 }
            );
            Assert.Equal(start is null ? 0 : model.ObjectiveAt(start), result.Objective ?? 0, 1e-6);
            Assert.Equal(0, result.LpIterations);
        });
}
