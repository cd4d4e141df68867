using BranchAndCut.Highs;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Experiments.Hunting;

/// <summary>Small models whose solutions can all be listed.</summary>
internal static class RandomMips
{
    private const double Rounding = 1e-9;

    /// <summary>A few bounded integers, with flows that binaries switch if <paramref name="mixed"/>.</summary>
    public static Model Draw(Random random, bool mixed)
    {
        var model = new Model { Maximizes = random.Chance(0.3) };
        var anchor = new List<double>();
        Expression Add(double lower, double upper, bool integer, double at)
        {
            anchor.Add(at);
            var column = model.AddColumn(new($"x{anchor.Count}", lower, upper, integer, random.Next(2)));
            model.AddCost((random.Next(-9, 10) + (mixed ? random.NextDouble() : 0)) * column);
            return column;
        }
        for (int i = random.Next(3, mixed ? 6 : 8); i > 0; i--)
        {
            var (lower, upper) = random.Pick((0, 1), (0, 1), (0, 1), (-1, 2), (1, 3));
            int at = random.Next(lower, upper + 1),
                size = random.Next(2, 9);
            var integer = Add(lower, upper, true, at);
            if (mixed && lower == 0)
                model.AddRow(
                    "switch",
                    double.NegativeInfinity,
                    Add(0, random.Pick(size, 20), false, at * size * random.NextDouble()) - size * integer,
                    0
                );
            else if (mixed)
                Add(-3, 5, false, random.NextDouble());
        }
        model.AddCost(random.Next(-20, 20));
        for (int i = random.Next(1, 6); i > 0; i--)
        {
            var sum = Expression.Sum(
                Enumerable
                    .Range(0, anchor.Count)
                    .Where(_ => random.Chance(0.7))
                    .Select(column => random.Pick(1, 1, -1, random.Next(-9, 10)) * Expression.Of(column))
            );
            double at = Math.Round(sum.ValueAt([.. anchor]), 1),
                below = at - random.Next(-1, 6),
                above = at + 5 * random.NextDouble();
            var (lower, upper) = random.Pick(
                (below, double.PositiveInfinity),
                (double.NegativeInfinity, above),
                (double.NegativeInfinity, above),
                (Math.Min(below, above), above),
                (at, at)
            );
            model.AddRow("row", lower, sum, upper);
        }
        return model;
    }

    /// <summary>Binaries under knapsacks, conflicts and parity rows, some with huge weights.</summary>
    public static Model DrawPacking(Random random)
    {
        var model = new Model { Maximizes = true };
        var binaries = Enumerable
            .Range(1, random.Next(5, 11))
            .Select(number => model.AddColumn(new($"x{number}", 0, 1, true)))
            .ToList();
        foreach (var binary in binaries)
            model.AddCost(random.Next(1, 20) * binary);
        for (int i = random.Next(2, 9); i > 0; i--)
        {
            int heaviest = random.Pick(1, 1, 2, 30);
            double scale = random.Pick(1, 1, 1, 0.1, 1e7);
            var chosen = binaries
                .OrderBy(_ => random.Next())
                .Take(heaviest == 1 ? random.Next(2, 4) : random.Next(3, 10));
            var parts = chosen
                .Select(binary =>
                    (Weight: random.Next(1, heaviest + 1), Literal: random.Chance(0.15) ? 1 - binary : binary)
                )
                .ToList();
            model.AddRow(
                "row",
                double.NegativeInfinity,
                Expression.Sum(parts.Select(part => scale * part.Weight * part.Literal)),
                scale * (parts.Sum(part => part.Weight) / 2)
            );
        }
        return model;
    }

    /// <summary>Every feasible choice of the integers, each completed by an LP under the given costs.</summary>
    public static List<double[]> Enumerate(Model model, IReadOnlyList<double>? costs = null)
    {
        int[] integers = [.. Enumerable.Range(0, model.Columns.Count).Where(column => model.Columns[column].IsInteger)];
        IEnumerable<double[]> choices =
        [
            [],
        ];
        foreach (var column in integers.Select(index => model.Columns[index]))
            choices = choices.SelectMany(choice =>
                Enumerable
                    .Range((int)column.Lower, (int)(column.Upper - column.Lower) + 1)
                    .Select(value => (double[])[.. choice, value])
            );
        if (integers.Length == model.Columns.Count)
            return [.. choices.Where(point => model.Rows.All(row => row.ViolationAt(point) <= Rounding))];

        using var lp = HighsLp.Create();
        lp.Load(
            [.. costs ?? model.Costs.Select(cost => model.Maximizes ? -cost : cost)],
            [.. model.Columns.Select(column => column.Lower)],
            [.. model.Columns.Select(column => column.Upper)]
        );
        lp.AddRows([.. model.Rows]);
        var points = new List<double[]>();
        foreach (double[] choice in choices)
        {
            lp.SetBounds(integers, choice, choice);
            if (lp.Solve(new(LpStart.Cold, int.MaxValue, double.PositiveInfinity, null)) != LpStatus.Optimal)
                continue;
            points.Add(new double[model.Columns.Count]);
            lp.GetSolution(points[^1], new double[model.Rows.Count]);
        }
        return points;
    }

    public static double? Optimum(Model model)
    {
        var values = Enumerate(model).Select(point => (double?)model.ObjectiveAt(point));
        return model.Maximizes ? values.Max() : values.Min();
    }

    /// <summary>
    /// A copy with other columns, costs or rows. A row is scaled whole, and left out at a scale of 0.
    /// </summary>
    public static Model Rebuilt(
        Model model,
        Func<int, Column, Column>? column = null,
        Func<int, double, double>? cost = null,
        Func<int, double>? rowScale = null
    )
    {
        var copy = new Model { Maximizes = model.Maximizes };
        foreach (var (index, old) in model.Columns.Index())
            copy.AddCost(
                (cost?.Invoke(index, model.Costs[index]) ?? model.Costs[index])
                    * copy.AddColumn(column?.Invoke(index, old) ?? old)
            );
        copy.AddCost(model.CostOffset);
        foreach (var (index, row) in model.Rows.Index())
        {
            double scale = rowScale?.Invoke(index) ?? 1;
            if (scale == 0)
                continue;
            copy.AddRow(
                row.Name,
                scale * row.Lower,
                Expression.Sum(
                    row.Terms.ToArray().Select(term => scale * term.Coefficient * Expression.Of(term.Column))
                ),
                scale * row.Upper
            );
        }
        return copy;
    }
}
