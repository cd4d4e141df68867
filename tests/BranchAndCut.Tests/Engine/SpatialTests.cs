using BranchAndCut.Cuts;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Engine;

/// <summary>Products of two columns, solved through the public interfaces alone.</summary>
public class SpatialTests
{
    [Fact]
    public void ABilinearModelReachesItsGlobalOptimum()
    {
        long splits = 0;
        Seeded.Check(40, random =>
        {
            var (problem, best) = Draw(random);
            var result = new Solver(HighsLp.Create).Solve(
                problem,
                new() { Threads = random.Pick(1, 2), NodeSelection = random.Pick("plunge", "best-bound") }
            );
            Assert.Equal(SearchStatus.Optimal, result.Status);
            Assert.Equal(problem.Model.ObjectiveAt(best), result.Objective!.Value, 2e-3);
            splits += result.Nodes - 1;
        });
        Assert.True(splits > 100, $"only {splits} nodes");
    }

    [Fact]
    public void TheAuditTellsLocalRowsFromGlobalOnes()
    {
        int caught = 0;
        Seeded.Check(40, random =>
        {
            int seed = random.Next();
            AuditFinding? Audit(bool writesLocally)
            {
                var (problem, best) = Draw(new Random(seed), writesLocally);
                problem.KnownSolution = best;
                return new Solver(HighsLp.Create).Solve(problem, new()).Finding;
            }
            Assert.Null(Audit(writesLocally: true));
            caught += Audit(writesLocally: false) is null ? 0 : 1;
        });
        Assert.True(caught > 10, $"only {caught} were caught");
    }

    [Fact]
    public void APluginCannotChangeTheModel()
    {
        var problem = Draw(new Random(1)).Problem;
        problem.Plugins.Add(() => new LambdaSeparator("meddler", rows => rows.Model.AddCost(1)));
        string? failure = new Solver(HighsLp.Create).Solve(problem, new()).Failure;
        Assert.Contains("cannot change", failure, StringComparison.Ordinal);
        Assert.Matches(@"SpatialTests\.cs, line \d+", failure);
    }

    /// <summary>Maximise x·y − a·x on the line x + b·y = c, with a choice of c.</summary>
    private static (Problem Problem, double[] Best) Draw(Random random, bool writesLocally = true)
    {
        var model = new Model { Maximizes = true };
        var (x, y, product) = (
            model.AddColumn(new("x", 0, 4)),
            model.AddColumn(new("y", 0, 4)),
            model.AddColumn(new("xy", 0, 16))
        );
        var more = model.AddColumn(new("more", 0, 1, true));
        double a = random.NextDouble(),
            b = 1 + random.NextDouble();
        model.AddCost(product - a * x - 2 * random.NextDouble() * more);
        model.AddRow("line", 3, x + b * y - more, 3);
        var problem = new Problem(model);
        problem.Plugins.Add(() => new Product(writesLocally));
        double[] Peak(int extra)
        {
            double first = (3 + extra - a * b) / 2,
                second = (3 + extra - first) / b;
            return [first, second, first * second, extra];
        }
        return (problem, new[] { Peak(0), Peak(1) }.MaxBy(point => model.ObjectiveAt(point))!);
    }

    private sealed class Product(bool writesLocally) : INonlinearSeparator
    {
        public string Name => "product";
        public IReadOnlyList<int> SplitColumns => [0, 1];

        public bool HoldsAt(ReadOnlySpan<double> point) => point[2] <= point[0] * point[1] + 1e-5;

        public ColumnSplit? Split(NodeContext node)
        {
            int column = node.Upper[0] - node.Lower[0] > node.Upper[1] - node.Lower[1] ? 0 : 1;
            return new(column, (node.Lower[column] + node.Upper[column]) / 2);
        }

        public void Separate(SeparationContext rows)
        {
            if (rows.Lp is not { } lp)
                return;
            foreach (var (x, y) in new[] { (lp.NodeUpper[0], lp.NodeLower[1]), (lp.NodeLower[0], lp.NodeUpper[1]) })
                (writesLocally ? rows.Locally() : rows).AddTerm(2, 1).AddTerm(0, -y).AddTerm(1, -x).AtMost(-x * y);
        }
    }
}
