using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Presolve;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Engine;

/// <summary>Integer columns with no bounds, on which plain branching never ends.</summary>
public class UnboundedIntegerTests
{
    private const double Infinity = double.PositiveInfinity;
    private const string Free = "Bounds\n x free\n y free\n z free\n w free\n s free\n t free\n";

    [Theory]
    [InlineData("0 x", "2 x - 2 y = 1", Free, null)]
    [InlineData("x + y", "2 x - 2 y = 1", "", null)]
    [InlineData("0 x", "0.2 x - 0.6 y = 0.1", Free, null)]
    [InlineData("0 x", "2 x - 2 y >= 1\n 2 x - 2 y <= 1.5", Free, null)]
    [InlineData("0 x", "x + y - 2 z = 0\n x - y - 2 w = 1", Free, null)]
    [InlineData("0 x", "x - s = 0\n y - t = 0\n 2 s - 2 t = 1", Free, null)]
    [InlineData("0 x", "4 x - 4 y + s = 2", "Bounds\n x free\n y free\n s <= 1\n", null)]
    [InlineData("0 x", "x - z >= 0.1\n y - z >= 0.1\n x + y - 2 z <= 1.9", Free, null)]
    [InlineData("0 x", "2 x - 2 y = 1", "Bounds\n x <= 1e9\n y <= 1e9\n", null)]
    [InlineData("0 x", "2 x - 2 y + 3 z = 1", Free, 0.0)]
    [InlineData("0 x", "6 x + 10 y + 15 z = 1", Free, 0.0)]
    [InlineData("z", "2 x - 2 y + z = 1", "Bounds\n x free\n y free\n", 1.0)]
    [InlineData("x", "1000003 x - 999983 y = 1", "", 649989.0)]
    public void AThinRowIsSettled(string cost, string rows, string bounds, double? optimum)
    {
        using var scratch = new Scratch();
        string text =
            $"Minimize\n {cost} + 0 x + 0 y + 0 z + 0 w + 0 s + 0 t\nSubject To\n {rows}\n{bounds}Generals\n x y z w\nEnd\n";
        var result = Shell.Run("solve", scratch.Write("m.lp", text), "--json", "--node-limit", "20000").Json;
        Assert.Equal(
            (optimum is null ? "infeasible" : "optimal", optimum),
            ((string?)result["status"], (double?)result["objective"])
        );
    }

    /// <summary>
    /// Equations are solved by a planted point, or are known to fail modulo a divisor that mixing then hides.
    /// </summary>
    [Fact]
    public void RandomEquationsAreSettled() => Seeded.Check(300, random =>
        {
            var model = new Model();
            bool isFeasible = random.Chance(0.5),
                isSigned = random.Chance(0.7);
            int count = random.Next(2, 7),
                divisor = isFeasible ? 1 : random.Next(2, 6),
                size = random.Pick(9, count < 6 ? 60 : 20, count < 4 ? 1000 : 3);
            var columns = Enumerable
                .Range(0, count)
                .Select(i => model.AddColumn(new($"x{i}", isSigned ? -Infinity : 0, Infinity, true)))
                .ToList();
            double[] planted = [.. columns.Select(_ => (double)random.Next(200))];
            Expression Equation(int factor)
            {
                var sum = Expression.Sum([.. columns.Select(column => factor * random.Next(-size, size + 1) * column)]);
                return sum - sum.ValueAt(planted);
            }
            List<Expression> others = [.. Enumerable.Range(0, random.Next(count - 1)).Select(_ => Equation(1))];
            others.ForEach(sum => model.AddRow("other", 0, sum, 0));
            model.AddRow("mixed", 0, Equation(divisor) + (isFeasible ? 0 : 1) + Expression.Sum(others), 0);
            var result = new Solver(HighsLp.Create).Solve(new Problem(model), new() { NodeLimit = 200_000 });
            Assert.Equal(
                (isFeasible ? SearchStatus.Optimal : SearchStatus.Infeasible, null),
                (result.Status, result.Failure)
            );
            Assert.All(model.Rows, row => Assert.Equal(0, isFeasible ? row.ViolationAt([.. result.Solution!]) : 0));
        });

    [Fact]
    public void RebasingKeepsEverySolutionAndTheOptimum() => Seeded.Check(200, random =>
        {
            var model = RandomMips.Draw(random, mixed: random.Chance(0.5));
            // The bounds become rows, so that the columns count as wide.
            var wide = RandomMips.Rebuilt(model, (_, column) => column with { Lower = -Infinity, Upper = Infinity });
            foreach (var (index, column) in model.Columns.Index())
                wide.AddRow("bounds", column.Lower, Expression.Of(index), column.Upper);
            var rebased = new RebasedModel(wide, 0);
            foreach (double[] point in RandomMips.Enumerate(model).Select(point => rebased.Extend(point)!))
            {
                Assert.All(point[model.Columns.Count..], step => Assert.Equal(Math.Round(step), step));
                Assert.All(rebased.Model.Rows, row => Assert.True(row.ViolationAt(point) <= 1e-6));
            }
            var result = new Solver(HighsLp.Create).Solve(new Problem(rebased.Model), new() { Gap = 0 });
            Assert.Equal(RandomMips.Optimum(model) ?? Infinity, result.Objective ?? Infinity, 1e-4);
        });

    [Fact]
    public void ASearchThatCannotBeRebasedEndsInDoubt()
    {
        var problem = new Problem(ModelFile.Read(Repo.Sample("faults/models/parity.lp")))
        {
            GeneralCuts = Cuts.SeparationMode.Off,
        };
        problem.Plugins.Add(() => new LambdaHeuristic(_ => { }));
        var result = new Solver(HighsLp.Create).Solve(problem, new() { Disabled = ["diving"] });
        Assert.Equal(SearchStatus.Unknown, result.Status);
        Assert.Contains("give them bounds", result.Doubt, StringComparison.Ordinal);
    }
}
