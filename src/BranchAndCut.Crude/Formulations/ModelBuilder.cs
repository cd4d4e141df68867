namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// Adds columns together with their meaning: the value that each takes in a given schedule. That turns any schedule
/// into a point of the model without the help of its rows, for warm starts and for audits.
/// </summary>
internal sealed class ModelBuilder(
    Network network,
    CrudeSettings settings,
    double volumeUnit,
    Elastic? elastic,
    Func<bool> shouldStop
)
{
    private readonly List<Func<Witness, double>> meanings = [];

    public Model Model { get; } = new();

    public Network Network => network;

    public Instance Instance => network.Instance;

    public CrudeSettings Settings => settings;

    public int Periods => Instance.Periods;

    public bool IsStrong => settings.Formulation == Formulation.Strong;

    public double VolumeUnit => volumeUnit;

    /// <summary>A volume in the model's unit.</summary>
    public double Scaled(double volume) => volume / volumeUnit;

    /// <summary>A limit in the model's unit, cut down to all the crude there is, so that a stand-in for "none" is no huge coefficient.</summary>
    public double Limit(double volume) => Scaled(Math.Min(volume, network.TotalCrude));

    public Expression Continuous(string name, double lower, double upper, Func<Witness, double> meaning) =>
        Add(new(name, lower, upper), meaning);

    public Expression Volume(string name, double lower, double upper, Func<Witness, double> meaning) =>
        Add(new(name, lower, upper), witness => Scaled(meaning(witness)));

    public Expression Binary(string name, int priority, Func<Witness, bool> meaning) =>
        Add(new(name, 0, 1, true, priority), witness => meaning(witness) ? 1 : 0);

    public Expression Count(string name, double upper, int priority, Func<Witness, double> meaning) =>
        Add(new(name, 0, upper, true, priority), meaning);

    /// <summary>How far a figure of the instance may give. Zero, except in the elastic model.</summary>
    public Expression Give(Concession kind, string owner, double most) => elastic?.Slack(this, kind, owner, most) ?? 0;

    public void AddCost(Expression cost)
    {
        if (elastic is null)
            Model.AddCost(cost);
    }

    public void AtMost(string rule, Expression left, Expression right) =>
        Model.AddRow(rule, double.NegativeInfinity, left - right, 0);

    public void Equal(string rule, Expression left, Expression right) => Model.AddRow(rule, 0, left - right, 0);

    /// <summary>An array indexed by period, with zeros before <paramref name="first"/>.</summary>
    public Expression[] ByPeriod(Func<int, Expression> make, int first = 1)
    {
        var values = new Expression[Periods + 1];
        for (int t = first; t <= Periods; t++)
            values[t] = make(t);
        return values;
    }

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
