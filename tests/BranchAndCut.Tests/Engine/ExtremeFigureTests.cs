using BranchAndCut.Cuts;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Engine;

public class ExtremeFigureTests
{
    private static readonly double Infinity = double.PositiveInfinity;

    [Fact]
    public void ARowOfAnyScaleKeepsTheOptimum() => AssertMostlyDecided(300, random =>
        {
            var mild = RandomMips.Draw(random, mixed: random.Chance(0.5));
            int row = random.Next(mild.Rows.Count);
            double scale = Math.ScaleB(1, random.Pick(-45, -35, -25, 25, 35, 45));
            return (RandomMips.Rebuilt(mild, rowScale: index => index == row ? scale : 1), RandomMips.Optimum(mild));
        });

    [Fact]
    public void AHugeOrTinyCostKeepsTheEnumeratedOptimum() => AssertMostlyDecided(400, random =>
        {
            var mild = RandomMips.Draw(random, mixed: false);
            int column = random.Next(mild.Columns.Count);
            double size = random.Pick(1, -1) * Math.Pow(10, random.Pick(-12, -7, 7, 9, 12, 15));
            var model = RandomMips.Rebuilt(mild, cost: (index, cost) => index == column ? size : cost);
            return (model, RandomMips.Optimum(model));
        });

    [Fact]
    public void KnapsacksOfHugeWeightsAreExact() => AssertMostlyDecided(150, random =>
        {
            var model = new Model { Maximizes = true };
            double unit = Math.Pow(10, random.Next(6, 13));
            var items = Enumerable.Range(0, 9).Select(i => model.AddColumn(new($"p{i}", 0, 1, true))).ToList();
            items.ForEach(item => model.AddCost(random.Next(1, 26) * item));
            double capacity = 10 * unit + random.Next(4);
            model.AddRow(
                "weight",
                random.Chance(0.3) ? capacity : -Infinity,
                Expression.Sum(items.Select(item => (random.Next(1, 10) * unit + random.Next(4)) * item)),
                capacity
            );
            return (model, RandomMips.Optimum(model));
        });

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e7)]
    [InlineData(1e9)]
    public void ABigMGivesTheOptimumOfItsMildTwin(double big) => AssertMostlyDecided(80, random =>
        {
            int seed = random.Next();
            var mild = new Solver(HighsLp.Create).Solve(
                new Problem(Network(seed, 100)) { GeneralCuts = SeparationMode.Off },
                new() { Gap = 0 }
            );
            return (Network(seed, big), mild.Objective);
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AMasterThatOnlyItsLazyRowsBoundIsSolved(bool canList)
    {
        var model = new Model();
        var (open, recourse) = (
            model.AddColumn(new("open", 0, 3, true)),
            model.AddColumn(new("recourse", -Infinity, Infinity))
        );
        model.AddCost(3 * open + recourse);
        var problem = new Problem(model);
        problem.Plugins.Add(() => new Benders(open, recourse, canList));
        var result = new Solver(HighsLp.Create).Solve(problem, new());
        Assert.Equal(SearchStatus.Optimal, result.Status);
        Assert.Equal(7, result.Objective!.Value, 1e-9);
    }

    [Theory]
    [InlineData(1e-13)]
    [InlineData(1e-11)]
    public void ATermThatIsMereRoundingFixesNothing(double residue)
    {
        var model = new Model();
        var (flow, excess) = (model.AddColumn(new("flow", 0, 2)), model.AddColumn(new("excess", 0, 1)));
        model.AddCost(flow + excess);
        model.AddRow("limit", -Infinity, residue * flow + excess, 0);
        model.AddRow("demand", 1, flow, Infinity);
        var result = new Solver(HighsLp.Create).Solve(new Problem(model), new());
        Assert.Equal(SearchStatus.Optimal, result.Status);
        Assert.Equal(1, result.Objective!.Value, 1e-9);
    }

    [Fact]
    public void WhatDoublesCannotDecideIsSaid()
    {
        var model = new Model { Maximizes = true };
        var (x, y) = (model.AddColumn(new("x", 0, Infinity)), model.AddColumn(new("y", 0, 1)));
        model.AddCost(x);
        model.AddRow("wide", -Infinity, 1e-19 * x + 1e19 * y, 1e3);
        var result = new Solver(HighsLp.Create).Solve(new Problem(model), new());
        Assert.Contains(result.Status, new[] { SearchStatus.Unknown, SearchStatus.Feasible });
        Assert.Contains("in row wide", result.Doubt, StringComparison.Ordinal);
    }

    /// <summary>Two layers of rectified units, each switched by a big M.</summary>
    private static Model Network(int seed, double big)
    {
        var random = new Random(seed);
        var model = new Model { Maximizes = true };
        double Weight() => Math.Round(3 * random.NextDouble() - 1.5, 3);
        var layer = Enumerable.Range(0, 3).Select(i => model.AddColumn(new($"u{i}", -1, 1))).ToList();
        for (int depth = 0; depth < 2; depth++)
        {
            layer =
            [
                .. Enumerable
                    .Range(0, 5)
                    .Select(_ =>
                    {
                        var input = Expression.Sum(layer.Select(unit => Weight() * unit)) + Weight();
                        var (output, isOn) = (
                            model.AddColumn(new("h", 0, Infinity)),
                            model.AddColumn(new("z", 0, 1, true))
                        );
                        model.AddRow("above", 0, output - input, Infinity);
                        model.AddRow("on", -Infinity, output - input + big * isOn, big);
                        model.AddRow("off", -Infinity, output - big * isOn, 0);
                        return output;
                    }),
            ];
        }
        layer.ForEach(unit => model.AddCost(Weight() * unit));
        return model;
    }

    /// <summary>No answer may be wrong, and few may be left in doubt.</summary>
    internal static void AssertMostlyDecided(int count, Func<Random, (Model Model, double? Optimum)> draw)
    {
        int runs = 0,
            doubts = 0;
        Seeded.Check(count, random =>
        {
            var (model, optimum) = draw(random);
            var result = new Solver(HighsLp.Create).Solve(new Problem(model), new() { Gap = 1e-5 });
            runs++;
            Assert.Null(result.Failure);
            double allowed = 2e-5 + 1e-5 * Math.Abs(optimum ?? 0);
            Assert.False(
                (model.Maximizes ? -1 : 1) * (result.Bound - optimum) > allowed,
                $"bound {result.Bound} passes {optimum}"
            );
            if (result.Doubt is not null)
                doubts++;
            else if (optimum is null)
                Assert.Equal(SearchStatus.Infeasible, result.Status);
            else
            {
                Assert.Equal(SearchStatus.Optimal, result.Status);
                Assert.Equal(optimum.Value, result.Objective!.Value, allowed);
            }
        });
        Assert.True(doubts <= 0.05 * runs, $"{doubts} of {runs} were left in doubt");
    }

    private sealed class Benders(Expression open, Expression recourse, bool canList) : ISeparator
    {
        public string Name => "benders";
        public bool DefinesModel => true;
        public bool CanList => canList;

        public void Separate(SeparationContext rows)
        {
            rows.Add(recourse).Add(open, 6).AtLeast(10);
            rows.Add(recourse).AtLeast(2);
        }
    }
}
