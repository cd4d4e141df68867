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
            var (problem, best) = Draw(
                random,
                offer: random.Chance(0.5) ? null : split => (split, random.NextDouble())
            );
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
    public void OffersAreHeardAtFractionalPointsUnlessEarlySplitsAreOff()
    {
        int Asked(params string[] disabled)
        {
            int fractional = 0;
            for (int seed = 0; seed < 5; seed++)
            {
                var (problem, best) = Draw(
                    new Random(seed),
                    offer: split => (split, 100),
                    onFraction: () => fractional++
                );
                double optimum = problem.Model.ObjectiveAt(best);
                // A subset sum that costs nothing keeps the points fractional.
                int[] weights = [23, 37, 41, 59, 67, 73, 89, 97];
                var sum = Expression.Sum(weights.Select(w => w * problem.Model.AddColumn(new($"w{w}", 0, 1, true))));
                problem.Model.AddRow("sum", 23 + 59 + 73 + 89, sum, 23 + 59 + 73 + 89);
                var result = new Solver(HighsLp.Create).Solve(problem, new() { Disabled = disabled });
                Assert.True(result.Status == SearchStatus.Optimal, result.Failure);
                Assert.Equal(optimum, result.Objective!.Value, 2e-3);
            }
            return fractional;
        }
        Assert.NotEqual(0, Asked());
        Assert.Equal(0, Asked("early-splits"));
    }

    [Theory]
    [InlineData(0, 2, 0, "no positive number")]
    [InlineData(0, 2, double.NaN, "no positive number")]
    [InlineData(0, 9, 1, "does not lie inside")]
    [InlineData(3, 0.5, 1, "does not lie inside")]
    public void ABadOfferIsThePluginsFailure(int column, double value, double promise, string cause)
    {
        var problem = Draw(new Random(1), offer: _ => (new(column, value), promise)).Problem;
        string? failure = new Solver(HighsLp.Create).Solve(problem, new()).Failure;
        Assert.Contains(cause, failure, StringComparison.Ordinal);
        Assert.Contains("product", failure, StringComparison.Ordinal);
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
    private static (Problem Problem, double[] Best) Draw(
        Random random,
        bool writesLocally = true,
        Func<ColumnSplit, (ColumnSplit, double)>? offer = null,
        Action? onFraction = null
    )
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
        problem.Plugins.Add(() => new Product(writesLocally, offer, onFraction));
        double[] Peak(int extra)
        {
            double first = (3 + extra - a * b) / 2,
                second = (3 + extra - first) / b;
            return [first, second, first * second, extra];
        }
        return (problem, new[] { Peak(0), Peak(1) }.MaxBy(point => model.ObjectiveAt(point))!);
    }

    private sealed class Product(
        bool writesLocally,
        Func<ColumnSplit, (ColumnSplit, double)>? offer,
        Action? onFraction
    ) : INonlinearSeparator
    {
        public string Name => "product";
        public IReadOnlyList<int> SplitColumns => [0, 1];

        public bool HoldsAt(ReadOnlySpan<double> point) => point[2] <= point[0] * point[1] + 1e-5;

        public ColumnSplit? Split(NodeContext node)
        {
            int column = node.Upper[0] - node.Lower[0] > node.Upper[1] - node.Lower[1] ? 0 : 1;
            return new(column, (node.Lower[column] + node.Upper[column]) / 2);
        }

        public IEnumerable<(ColumnSplit Split, double Promise)> Offers(NodeContext node)
        {
            if (node.Point[3..].ToArray().Any(value => value is > 0.01 and < 0.99))
                onFraction?.Invoke();
            bool isWide = node.Upper[0] - node.Lower[0] > 1e-6;
            return offer is null || !isWide || HoldsAt(node.Point) ? [] : [offer(Split(node)!.Value)];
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
