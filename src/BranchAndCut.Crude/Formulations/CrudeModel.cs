namespace BranchAndCut.Crude.Formulations;

/// <summary>An instance as a model, with the expressions that separators and heuristics need. Immutable once built.</summary>
public sealed class CrudeModel
{
    internal CrudeModel(
        Instance instance,
        CrudeSettings settings,
        Func<bool> shouldStop,
        Elastic? elastic = null,
        bool scaled = true
    )
    {
        var network = new Network(instance);
        // A power of two scales without rounding.
        double unit = scaled ? Math.ScaleB(1, (int)Math.Round(Math.Log2(network.TypicalVolume))) : 1;
        Builder = new ModelBuilder(network, settings, unit, elastic, shouldStop);
        Supply = new Supply(Builder);
        Groups = UnitGroup.Build(Builder);
        Tanks = [.. instance.ChargingTanks.Select((_, index) => new TankTerms(Builder, index, Supply, Groups))];
        Tracks = QualityTrack.Build(Builder, Supply, Tanks);
        if (settings.BranchesOnCounts)
            AddCounts();
        if (settings is { Start: { } start, FreezeUntil: > 0 })
            Freezing.AddRows(this, new Witness(network, start), settings.FreezeUntil);
    }

    /// <summary>The instance.</summary>
    public Instance Instance => Builder.Instance;

    /// <summary>The columns, the objective and the rows that belong to no family.</summary>
    public Model Model => Builder.Model;

    /// <summary>The length of the horizon.</summary>
    public int Periods => Instance.Periods;

    /// <summary>The volume, in the instance's unit, that is 1 in the model.</summary>
    public double VolumeUnit => Builder.VolumeUnit;

    /// <summary>The charging tanks, in the instance's order.</summary>
    public IReadOnlyList<TankTerms> Tanks { get; }

    internal ModelBuilder Builder { get; }

    internal double LargestCost
    {
        get
        {
            double largest = 0;
            for (int column = 0; column < Model.Costs.Count; column++)
                largest = Math.Max(largest, Math.Abs(Model.Costs[column]));
            return largest;
        }
    }

    internal Supply Supply { get; }

    internal List<UnitGroup> Groups { get; }

    internal List<QualityTrack> Tracks { get; }

    /// <summary>The value of each column in a schedule.</summary>
    public double[] PointOf(Schedule schedule) => Builder.PointOf(new Witness(Builder.Network, schedule));

    /// <summary>Integer columns for sums that are whole anyway, there only to be branched on.</summary>
    private void AddCounts()
    {
        void AddCount(string name, int priority, Expression sum, Func<Witness, double> meaning) =>
            Builder.Equal("count", Builder.Count(name, Instance.Units.Count * Periods, priority, meaning), sum);
        int Starts(Witness witness, UnitGroup group) =>
            group.Links.Sum(link => witness.Starts(link.Tank, group.Units, Periods));
        Expression StartUps(UnitGroup group) => Expression.Sum(group.Links.SelectMany(link => link.StartUp));

        AddCount("K", Priorities.AllChangeovers, Expression.Sum(Groups.Select(StartUps)), w =>
            Groups.Sum(group => Starts(w, group))
        );
        for (int g = 0; g < Groups.Count && Groups.Count > 1; g++)
        {
            var group = Groups[g];
            AddCount($"KU_{g + 1}", Priorities.Range, StartUps(group), w => Starts(w, group));
        }
        for (int j = 0; j < Tanks.Count; j++)
        {
            var terms = Tanks[j];
            if (terms.HasRestartColumns)
                AddCount($"KC_{j + 1}", Priorities.Range, Expression.Sum(terms.Restart), w =>
                    w.Starts(terms.Tank, Instance.Units, Periods)
                );
        }
    }
}
