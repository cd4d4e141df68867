namespace BranchAndCut.Crude.Formulations;

/// <summary>The figures of an instance that the elastic model may change.</summary>
internal enum Concession
{
    LessDemand,
    MoreDemand,
    Cargo,
    Room,
    LeastRate,
}

/// <summary>The slack columns of the elastic model, whose objective is the volume by which the instance must change.</summary>
internal sealed class Elastic
{
    public Dictionary<(Concession Kind, string Owner), Expression> Slacks { get; } = [];

    public Expression Slack(ModelBuilder builder, Concession kind, string owner, double most)
    {
        if (Slacks.TryGetValue((kind, owner), out var slack))
            return slack;
        slack = Slacks[(kind, owner)] = builder.Volume($"give_{Slacks.Count}", 0, builder.Scaled(most), _ => 0);
        // A rate counts in every period. Among equal changes, the plan's figures give way before the plant's.
        double weight = kind switch
        {
            Concession.LeastRate => builder.Periods,
            Concession.Room => 1.2,
            Concession.Cargo => 1.1,
            _ => 1,
        };
        builder.Model.AddCost(weight * slack);
        return slack;
    }
}
