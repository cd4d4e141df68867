using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>A binary column that is 1 if any of some lines carries anything in a period.</summary>
internal sealed record Valve(int Column, int Period, IReadOnlyList<int> Lines);

/// <summary>
/// Adds columns together with their meaning: the value that each takes in a given schedule. That turns any
/// schedule into a point of the model without the help of its rows, for warm starts and for audits.
/// </summary>
internal class ModelBuilder(Plan plan, double volumeUnit, Func<bool> shouldStop)
{
    private readonly List<Func<Witness, double>> meanings = [];

    public Model Model { get; } = new();

    /// <summary>The binary columns, each with the period that it decides about.</summary>
    public List<(int Column, int Period)> Choices { get; } = [];

    public List<Valve> Valves { get; } = [];

    public Plan Plan => plan;
    public Network Network => plan.Network;
    public Instance Instance => Network.Instance;
    public Sizes Sizes => Network.Sizes;
    public int Periods => Instance.Periods;
    public double VolumeUnit => volumeUnit;

    /// <summary>The branching priority of columns that split a whole range of periods.</summary>
    public int RangePriority => plan.BranchesOnCounts ? Priorities.Range : Priorities.Single;

    public static bool IsZero(Expression value) => value.Terms.IsEmpty && value.Constant <= 0;

    /// <summary>A volume in the model's unit.</summary>
    public double Scaled(double volume) => volume / volumeUnit;

    /// <inheritdoc cref="Sizes.FeedOf"/>
    public (double Least, double Most) FeedOf(Unit unit, int period)
    {
        var (least, most) = Sizes.FeedOf(unit, period);
        return (Scaled(least), Scaled(most));
    }

    public Expression Continuous(string name, double lower, double upper, Func<Witness, double> meaning) =>
        Add(new(name, lower, upper), meaning);

    public Expression Volume(string name, double lower, double upper, Func<Witness, double> meaning) =>
        Add(new(name, lower, upper), witness => Scaled(meaning(witness)));

    public Expression Indicator(string name, Func<Witness, bool> meaning) =>
        Add(new(name, 0, 1), witness => meaning(witness) ? 1 : 0);

    public Expression Binary(string name, int period, int priority, Func<Witness, bool> meaning)
    {
        Choices.Add((meanings.Count, period));
        return Add(new($"{name}_{period}", 0, 1, true, Priorities.In(plan, priority)), witness =>
            meaning(witness) ? 1 : 0
        );
    }

    public Expression Valve(string name, int period, IReadOnlyList<int> lines)
    {
        Valves.Add(new(meanings.Count, period, lines));
        return Binary(name, period, Priorities.Valve, w => w.Flows(w.Moved.Total(lines, period)));
    }

    public Expression Count(string name, double upper, int priority, Func<Witness, double> meaning) =>
        Add(new(name, 0, upper, true, Priorities.In(plan, priority)), meaning);

    public void AddCost(Expression cost) => Model.AddCost(cost);

    public void AtMost(string rule, Expression left, Expression right) =>
        Model.AddRow(rule, double.NegativeInfinity, left - right, 0);

    public void Equal(string rule, Expression left, Expression right) => Model.AddRow(rule, 0, left - right, 0);

    /// <summary>
    /// Keeps a sum within limits given in the instance's unit of volume. A limit is left out only where the bounds of
    /// the sum's own columns imply it, so a stand-in for "none" is no huge side.
    /// </summary>
    public void Within(string rule, double least, Expression sum, double? most)
    {
        double lower = Scaled(least),
            upper = Scaled(most ?? double.PositiveInfinity),
            lowest = sum.Constant,
            highest = sum.Constant;
        foreach (var (index, coefficient) in sum.Terms)
        {
            var column = Model.Columns[index];
            lowest += coefficient * (coefficient > 0 ? column.Lower : column.Upper);
            highest += coefficient * (coefficient > 0 ? column.Upper : column.Lower);
        }
        if (lower == upper)
            Model.AddRow(rule, lower, sum, upper);
        else if (lower > lowest || upper < highest)
            Model.AddRow(
                rule,
                lower > lowest ? lower : double.NegativeInfinity,
                sum,
                upper < highest ? upper : double.PositiveInfinity
            );
    }

    /// <summary>
    /// An array indexed by period, with zeros before <paramref name="first"/> and after <paramref name="last"/>.
    /// </summary>
    public Expression[] ByPeriod(Func<int, Expression> make, int first = 1, int? last = null)
    {
        var values = new Expression[Periods + 1];
        for (int t = first; t <= (last ?? Periods); t++)
            values[t] = make(t);
        return values;
    }

    public Expression[] Total<T>(IReadOnlyList<T> parts, Func<T, IReadOnlyList<Expression>> byPeriod)
        where T : class =>
        ByPeriod(t =>
        {
            var values = new Expression[parts.Count];
            for (int i = 0; i < values.Length; i++)
                values[i] = byPeriod(parts[i])[t];
            return Expression.Sum(values);
        });

    public double[] PointOf(Witness witness)
    {
        var point = new double[meanings.Count];
        for (int column = 0; column < point.Length; column++)
            point[column] = meanings[column](witness);
        return point;
    }

    private Expression Add(Column column, Func<Witness, double> meaning)
    {
        if (meanings.Count % 256 == 255 && shouldStop())
            throw new OperationCanceledException();
        meanings.Add(meaning);
        return Model.AddColumn(column);
    }
}
