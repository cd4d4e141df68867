using BranchAndCut.Modeling;

namespace BranchAndCut.Presolve;

/// <summary>
/// A model whose wide integer columns x are also written as x = U·λ, with λ whole and U a <see cref="LatticeBasis"/>.
/// Branching on x can walk along a thin row such as 2x − 2y = 1 for ever. The first λ run along such rows, and the
/// last, which are branched on first, across them.
/// Proof: U and its inverse are whole, so x is whole exactly if λ is. It rests on no rule of the model.
/// </summary>
internal sealed class RebasedModel
{
    /// <summary>A column with a longer range than this is wide.</summary>
    private const double WideRange = 20;

    private const int MaxColumns = 80,
        MaxRows = 400;

    /// <summary>
    /// In units of a row's least coefficient: the width that an equation counts as, and one with an open side.
    /// </summary>
    private const double LeastWidth = 0.01,
        OpenWidth = 1000;

    private const double OpenRange = 1e8,
        LargestProduct = 5e13;

    private readonly Model source;
    private readonly int[] integers;
    private readonly LatticeBasis basis;

    /// <param name="source">The model.</param>
    /// <param name="column">A wide integer column. The wide columns that rows join to it are taken too.</param>
    public RebasedModel(Model source, int column)
    {
        this.source = source;
        var (chosen, rows) = Surroundings(column);
        integers = [.. chosen.Where(index => source.Columns[index].IsInteger)];
        var costs = chosen
            .Where(index => source.Costs[index] != 0)
            .Select(index => new Term(index, source.Costs[index]));
        rows.Add(new Row("cost", [.. costs], double.NegativeInfinity, 0));
        var measures = rows.ConvertAll(row =>
            (
                Terms: row.Terms.ToArray().ToDictionary(term => term.Column, term => term.Coefficient),
                Width: WidthOf(row, chosen)
            )
        );
        // How far one step of a column moves each row and each column, as a share of the room that it has.
        double[] StepOf(int index) =>
            [
                .. measures.Select(row => row.Terms.GetValueOrDefault(index) / row.Width),
                .. chosen.Select(other => other == index ? 1 / Math.Min(RangeOf(index), OpenRange) : 0),
            ];
        basis = new LatticeBasis([.. integers.Select(StepOf)], chosen.Except(integers).Select(StepOf));
        Model = Build();
    }

    /// <summary>The model's own columns, and then λ.</summary>
    public Model Model { get; }

    public double[]? Extend(IReadOnlyList<double>? point) =>
        point is null
            ? null
            :
            [
                .. point,
                .. basis.Inverse.Select(weights =>
                    integers.Zip(weights, (index, weight) => weight * point[index]).Sum()
                ),
            ];

    private double RangeOf(int column) => source.Columns[column].Upper - source.Columns[column].Lower;

    private (List<int> Columns, List<Row> Rows) Surroundings(int start)
    {
        var incidence = new RowIncidence([.. source.Rows], source.Columns.Count);
        var (columns, rows) = (new List<int> { start }, new List<Row>());
        for (int next = 0; next < columns.Count; next++)
        {
            foreach (int index in incidence.RowsOf(columns[next]))
            {
                if (rows.Count == MaxRows || rows.Contains(incidence.Rows[index]))
                    continue;
                rows.Add(incidence.Rows[index]);
                foreach (var (column, _) in rows[^1].Terms)
                {
                    if (columns.Count < MaxColumns && RangeOf(column) > WideRange && !columns.Contains(column))
                        columns.Add(column);
                }
            }
        }
        return (columns, rows);
    }

    private double WidthOf(Row row, List<int> chosen)
    {
        var terms = row.Terms.ToArray().ToLookup(term => chosen.Contains(term.Column));
        double least = terms[true].Select(term => Math.Abs(term.Coefficient)).DefaultIfEmpty(1).Min();
        double width =
            row.Upper - row.Lower + terms[false].Sum(term => Math.Abs(term.Coefficient) * RangeOf(term.Column));
        return Math.Clamp(width, LeastWidth * least, OpenWidth * least);
    }

    private Model Build()
    {
        var model = new Model { Maximizes = source.Maximizes };
        model.AddCost(source.CostOffset);
        Expression[] images = [.. source.Columns.Select(model.AddColumn)];
        for (int column = 0; column < images.Length; column++)
            model.AddCost(source.Costs[column] * images[column]);
        int top = source.Columns.Max(column => column.Priority);
        Expression[] steps =
        [
            .. integers.Select(
                (_, k) =>
                    model.AddColumn(
                        new(
                            $"lattice step {k + 1}",
                            double.NegativeInfinity,
                            double.PositiveInfinity,
                            true,
                            (int)Math.Min(top + 1L + k, int.MaxValue)
                        )
                    )
            ),
        ];
        foreach (var (i, column) in integers.Index())
        {
            images[column] = Expression.Sum(steps.Select((step, k) => basis.Combinations[k][i] * step));
            model.AddRow("lattice", 0, Expression.Of(column) - images[column], 0);
        }
        foreach (var row in source.Rows)
            model.AddRow(row.Name, row.Lower, Restated(row, images), row.Upper);
        return model;
    }

    /// <summary>
    /// A row stays as it is where the new coefficients would be differences of figures too large to be exact.
    /// </summary>
    private Expression Restated(Row row, Expression[] images)
    {
        var terms = row.Terms.ToArray();
        bool isExact = terms.All(term =>
            Array.IndexOf(integers, term.Column) is not (>= 0 and var i)
            || basis.Combinations.All(weights => Math.Abs(term.Coefficient * weights[i]) < LargestProduct)
        );
        return Expression.Sum(
            terms.Select(term => term.Coefficient * (isExact ? images[term.Column] : Expression.Of(term.Column)))
        );
    }
}
