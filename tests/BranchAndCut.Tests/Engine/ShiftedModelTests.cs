using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Modeling;
using BranchAndCut.Presolve;

namespace BranchAndCut.Tests.Engine;

/// <summary>
/// A small model whose solutions are known is moved far from zero, where sums cancel. Its figures are multiples of 1/8,
/// so the move itself rounds nothing.
/// </summary>
public class ShiftedModelTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void PresolveKeepsEverySolution()
    {
        int shrunk = 0,
            tightened = 0;
        Seeded.Check(3000, random =>
        {
            var (near, far, shift) = Draw(random, digits: 13);
            var points = RandomMips.Enumerate(near, [.. near.Costs.Select(_ => random.NextDouble() - 0.5)]);
            // Read from decimals, a row is rounded, and its solutions are still meant.
            double scale = random.Pick(1, 1, 0.1, 0.37);
            far = RandomMips.Rebuilt(far, rowScale: _ => scale);
            var space = new SearchSpace(far, [.. far.Rows], []).Narrow([], presolve: true);
            Assert.True(space is not null || points.Count == 0, "presolve leaves nothing");
            foreach (double[] point in points)
            {
                foreach (var (column, value) in point.Index())
                    Assert.InRange(
                        value,
                        space!.Lower[column] - shift[column] - 1e-6,
                        space.Upper[column] - shift[column] + 1e-6
                    );
                foreach (var row in space!.Rows)
                {
                    Assert.True(Excess(row, row.Upper, point, shift) <= 1e-6, "an upper side removes a solution");
                    Assert.True(Excess(row, row.Lower, point, shift) >= -1e-6, "a lower side removes a solution");
                }
            }
            var given = far.Rows.SelectMany(row => row.Terms.ToArray()).ToHashSet();
            shrunk += space?.Rows.Count(row => !given.IsSupersetOf(row.Terms.ToArray())) ?? 0;
            tightened += space?.Upper.Where((upper, column) => upper < far.Columns[column].Upper).Count() ?? 0;
        });
        Assert.True(shrunk > 300 && tightened > 300, $"{shrunk} rows were shrunk and {tightened} bounds tightened");
    }

    [Fact]
    public void TheOptimumIsThatOfTheModelNearZero() => ExtremeFigureTests.AssertMostlyDecided(1500, random =>
        {
            var (near, far, _) = Draw(random, digits: 10);
            return (far, RandomMips.Optimum(near));
        });

    /// <summary>The row's sum less a side, beyond what the rounding of its own figures explains.</summary>
    private static double Excess(Row row, double side, double[] point, double[] shift)
    {
        if (double.IsInfinity(side))
            return -side;
        PreciseSum sum = default;
        sum.Add(-1, side);
        foreach (var (column, coefficient) in row.Terms)
        {
            sum.Add(coefficient, shift[column]);
            sum.Add(coefficient, point[column]);
        }
        return Math.CopySign(Math.Max(0, Math.Abs(sum.Value) - sum.Error), sum.Value);
    }

    /// <summary>The sums in its rows have up to about so many digits.</summary>
    private static (Model Near, Model Far, double[] Shift) Draw(Random random, int digits)
    {
        Model near = new() { Maximizes = random.Chance(0.5) },
            far = new() { Maximizes = near.Maximizes };
        double big = random.Pick(1, 1e3, 1e6),
            reach = Math.Pow(10, random.Next(6, digits + 1)) / big;
        double[] shift =
        [
            .. Enumerable.Range(0, random.Next(2, 6)).Select(_ => random.Pick(0, 1, 1, -1) * reach + random.Next(3)),
        ];
        foreach (double by in shift)
        {
            var column = new Column($"x{near.Columns.Count}", 0, random.Pick(1, 1, 3), random.Chance(0.75));
            int cost = random.Next(-9, 10);
            near.AddCost(cost * near.AddColumn(column));
            far.AddCost(cost * (far.AddColumn(column with { Lower = by, Upper = column.Upper + by }) - by));
        }
        double[] anchor = [.. near.Columns.Select(column => (double)random.Next((int)column.Upper + 1))];
        for (int rows = random.Next(1, 4); rows > 0; rows--)
        {
            var sum = Expression.Sum([
                .. shift.Select(
                    (_, column) =>
                        random.Pick(
                            0,
                            1,
                            -1,
                            random.Next(-40, 41) / 8.0,
                            near.Columns[column].IsInteger ? random.Pick(big, -big) : 2
                        ) * Expression.Of(column)
                ),
            ]);
            double side = sum.ValueAt(anchor) + random.Pick(0, 0, 0, 0.125, -0.5, 1);
            var (lower, upper) = random.Pick(
                (-Infinity, side),
                (side, Infinity),
                (-Infinity, side),
                (side - 1, side),
                (side, side)
            );
            near.AddRow("row", lower, sum, upper);
            far.AddRow("row", lower, sum - sum.ValueAt(shift), upper);
        }
        return (near, far, shift);
    }
}
