using BranchAndCut.Modeling;
using BranchAndCut.Presolve;

namespace BranchAndCut.Search;

/// <summary>
/// Makes small models from a large one, for heuristics that fix most of it. It may be used from several threads.
/// </summary>
/// <param name="model">The whole model. Its families must have been listed into it.</param>
public sealed class Reducer(Model model)
{
    private readonly SearchSpace whole = new(model, [.. model.Rows], []);

    /// <summary>What presolve leaves of the model under more bounds, or null if that proves it infeasible.</summary>
    public ReducedModel? Reduce(IReadOnlyList<BoundChange> bounds) =>
        whole.Narrow(bounds, presolve: true) is { } narrowed ? new ReducedModel(narrowed) : null;
}

/// <summary>A model without its fixed columns and the rows that they settle.</summary>
public sealed class ReducedModel
{
    /// <summary>Each column of the whole model, as a column here or as its fixed value.</summary>
    private readonly Expression[] images;

    internal ReducedModel(SearchSpace space)
    {
        var source = space.Model;
        Model = new Model { Maximizes = source.Maximizes };
        Model.AddCost(source.CostOffset);
        images = new Expression[source.Columns.Count];
        for (int column = 0; column < images.Length; column++)
        {
            var (lower, upper) = (space.Lower[column], space.Upper[column]);
            images[column] =
                lower == upper ? lower : Model.AddColumn(source.Columns[column] with { Lower = lower, Upper = upper });
            if (source.Costs[column] != 0)
                Model.AddCost(source.Costs[column] * images[column]);
        }
        foreach (var row in space.Rows)
            Model.AddRow(row.Name, row.Lower, Restate(row.Terms), row.Upper);
    }

    /// <summary>The small model.</summary>
    public Model Model { get; }

    /// <summary>An expression of the whole model in the columns of the small one.</summary>
    public Expression Restate(Expression expression) => Restate(expression.Terms) + expression.Constant;

    /// <summary>A point of the small model as one of the whole.</summary>
    public double[] Expand(ReadOnlySpan<double> point)
    {
        double[] whole = new double[images.Length];
        for (int column = 0; column < whole.Length; column++)
            whole[column] = images[column].ValueAt(point);
        return whole;
    }

    /// <summary>A point of the whole model as one of the small one.</summary>
    public double[] Restrict(ReadOnlySpan<double> point)
    {
        double[] small = new double[Model.Columns.Count];
        for (int column = 0; column < images.Length; column++)
        {
            if (images[column].Terms is [var image])
                small[image.Column] = point[column];
        }
        return small;
    }

    private Expression Restate(ReadOnlySpan<Term> terms)
    {
        var kept = new List<Term>(terms.Length);
        double constant = 0;
        foreach (var (column, coefficient) in terms)
        {
            if (images[column].Terms is [var image])
                kept.Add(new(image.Column, coefficient));
            else
                constant += coefficient * images[column].Constant;
        }
        return new Expression([.. kept], constant);
    }
}
