using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// An instance as a model, with the expressions that separators and heuristics need. Immutable once built.
/// </summary>
public sealed class CrudeModel
{
    internal CrudeModel(Plan plan, Func<bool> shouldStop, bool scaled = true)
    {
        var builder = Builder = new ModelBuilder(plan, scaled ? plan.Network.Sizes.Unit : 1, shouldStop);
        var instance = plan.Network.Instance;
        Lines = [.. instance.Lines.Select((_, index) => new LineTerms(builder, index))];
        Vessels = Berths.Build(builder, Lines);
        foreach (var vessel in Vessels)
            Cargoes.Add(builder, vessel);
        var stocks = new List<StockTerms>();
        foreach (var tank in instance.StorageTanks)
        {
            stocks.Add(new StockTerms(builder, tank, Lines));
            stocks[^1].Close(builder, $"S_{stocks.Count}");
        }
        Units = UnitGroup.Build(builder, Lines);
        Tanks = [.. instance.ChargingTanks.Select((_, index) => new TankTerms(builder, index, Lines, Units))];
        Stocks = [.. stocks, .. Tanks.Select(tank => tank.Stock)];
        Blends = new Blends(builder, Stocks, Units);
        FeedRules.Add(builder, Units);
        SharedRules.Add(builder, Lines, Stocks);
        OperationRules.Add(builder, Lines);
        Recovery.Add(builder, Stocks, Blends);
        if (plan.Stability is { } stability)
            ChangeCharges.Add(this, stability);
        if (plan.BranchesOnCounts)
            AddCounts();
        foreach (var track in plan.SplitsBlends ? Blends.Followed : [])
            track.AddBlendColumns(builder);
        if (plan.Settings is { Start: { } start, FreezeUntil: > 0 and int until })
            Freezing.AddRows(this, new Witness(plan.Network, start, false), until);
    }

    /// <summary>The instance, without the vessels that are due after its horizon.</summary>
    public Instance Instance => Builder.Instance;

    /// <summary>The columns, the objective and the rows that belong to no family.</summary>
    public Model Model => Builder.Model;

    /// <summary>The length of the horizon.</summary>
    public int Periods => Instance.Periods;

    /// <summary>The volume, in the instance's unit, that is 1 in the model.</summary>
    public double VolumeUnit => Builder.VolumeUnit;

    /// <summary>The vessels, in docking order.</summary>
    public IReadOnlyList<VesselTerms> Vessels { get; }

    /// <summary>All tanks: storage, then charging, in the instance's order.</summary>
    public IReadOnlyList<StockTerms> Stocks { get; }

    /// <summary>The charging tanks, in the instance's order.</summary>
    public IReadOnlyList<TankTerms> Tanks { get; }

    /// <summary>The units, with interchangeable ones in one group.</summary>
    public IReadOnlyList<UnitGroup> Units { get; }

    /// <summary>The lines, in the instance's order.</summary>
    public IReadOnlyList<LineTerms> Lines { get; }

    /// <summary>The properties that the model follows through the tanks.</summary>
    public IReadOnlyList<QualityTrack> Tracks => Blends.Tracks;

    /// <summary>
    /// Amounts that must not be positive in any period: the limits on properties that follow from the tracks, the
    /// edges of the crudes' convex hull, and the specs on what tanks send.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Expression>> BlendLimits => Blends.Limits;

    /// <summary>The ends of the units' specs that some crude breaks.</summary>
    public IReadOnlyList<FeedSpecTerms> FeedSpecs => Blends.FeedSpecs;

    /// <summary>What the columns' names mean, a line each.</summary>
    public IReadOnlyList<string> Legend => ColumnLegend.Of(this);

    internal ModelBuilder Builder { get; }
    internal Blends Blends { get; }
    internal Plan Plan => Builder.Plan;
    internal Network Network => Builder.Network;

    /// <summary>The value of each column in a schedule.</summary>
    public double[] PointOf(Schedule schedule) =>
        Builder.PointOf(new Witness(Network, schedule, Plan.Blending == Blending.Linear));

    /// <summary>
    /// Whether a family's premises hold at a vessel, tank or unit. If they do not, the result says so.
    /// </summary>
    public bool Allows(FamilyInfo family, string name) => Plan.Allows(family.Name, family.Premises, name);

    /// <summary>Integer columns for sums that are whole anyway, there only to be branched on.</summary>
    private void AddCounts()
    {
        void AddCount(string name, int priority, Expression sum, Func<Witness, double> meaning) =>
            Builder.Equal("count", Builder.Count(name, Instance.Units.Count * Periods, priority, meaning), sum);
        static Expression Changeovers(UnitGroup group) => Expression.Sum(group.Changeovers.Skip(2));

        var counted = Units.Where(group => Plan.Applies(Reformulations.Counts, group.Units[0].Name)).ToList();
        AddCount("K", Priorities.AllChangeovers, Expression.Sum(counted.Select(Changeovers)), w =>
            counted.Sum(group => group.CountChangeovers(w))
        );
        for (int g = 0; g < Units.Count && Units.Count > 1; g++)
        {
            var group = Units[g];
            if (counted.Contains(group))
                AddCount($"KU_{g + 1}", Priorities.Range, Changeovers(group), w => group.CountChangeovers(w));
        }
        for (int j = 0; j < Tanks.Count; j++)
        {
            var terms = Tanks[j];
            if (terms.HasRestartColumns && Plan.Applies(Reformulations.Counts, terms.Tank.Name))
                AddCount($"KC_{j + 1}", Priorities.Range, Expression.Sum(terms.Restart), w => w.Restarts(terms.Tank));
        }
    }
}
