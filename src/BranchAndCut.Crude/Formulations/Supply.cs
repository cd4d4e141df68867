namespace BranchAndCut.Crude.Formulations;

/// <summary>One storage tank's columns.</summary>
/// <param name="Tank">The tank.</param>
/// <param name="Level">Its level at the end of each period, from period 0.</param>
/// <param name="Inflow">What it receives.</param>
/// <param name="Outflow">What it sends.</param>
/// <param name="Receiving">The binary of rule 5; zero where the rule does not apply.</param>
/// <param name="Vessels">The vessels with a line to it.</param>
internal sealed record StorageTerms(
    Tank Tank,
    Expression[] Level,
    Expression[] Inflow,
    Expression[] Outflow,
    Expression[] Receiving,
    List<VesselTerms> Vessels
);

/// <summary>From the vessels to the charging tanks' inlets: rules 3 and 6, and rules 4 and 5 for storage.</summary>
internal sealed class Supply
{
    private readonly ModelBuilder builder;

    public Supply(ModelBuilder builder)
    {
        this.builder = builder;
        Flows = new Expression[builder.Instance.Lines.Count][];
        Vessels = Berths.Build(builder);
        foreach (var vessel in Vessels)
            AddUnloading(vessel);
        for (int s = 0; s < builder.Instance.StorageTanks.Count; s++)
            Storage.Add(AddStorage(builder.Instance.StorageTanks[s], s + 1));
    }

    public List<VesselTerms> Vessels { get; }

    public List<StorageTerms> Storage { get; } = [];

    /// <summary>By line and period. The entries of feed lines are null.</summary>
    public Expression[][] Flows { get; }

    public static Expression[] AddLevels(
        ModelBuilder builder,
        Tank tank,
        string name,
        Expression[] inflow,
        Expression[] outflow
    )
    {
        var room = builder.Give(Concession.Room, tank.Name, builder.Network.TotalCrude);
        double top = builder.Limit(room.Terms.IsEmpty ? tank.Max : double.PositiveInfinity);
        var level = builder.ByPeriod(t =>
            builder.Volume($"{name}_{t}", builder.Scaled(tank.Min), top, w => w.Moved.Level(tank.Name, t))
        );
        level[0] = builder.Scaled(tank.Initial);
        for (int t = 1; t <= builder.Periods; t++)
        {
            builder.Equal("balance", level[t], level[t - 1] + inflow[t] - outflow[t]);
            if (!room.Terms.IsEmpty)
                builder.AtMost("room", level[t], builder.Limit(tank.Max) + room);
        }
        return level;
    }

    public static void AddInventoryCost(ModelBuilder builder, Tank tank, Expression[] level)
    {
        for (int t = 1; t <= builder.Periods; t++)
            builder.AddCost(tank.InventoryCost * builder.VolumeUnit / 2 * (level[t - 1] + level[t]));
    }

    public double MaxRate(int line) => builder.Limit(builder.Instance.Lines[line].MaxRate);

    public Expression[] Total(List<int> lines) =>
        builder.ByPeriod(t => Expression.Sum(lines.Select(line => Flows[line][t])));

    private static bool IsZero(Expression value) => value.Terms.IsEmpty && value.Constant <= 0;

    private Expression AddFlow(int line, int t)
    {
        var flow = builder.Volume($"F_{line + 1}_{t}", 0, MaxRate(line), w => w.Moved.Volume(line, t));
        var pipe = builder.Instance.Lines[line];
        if (pipe.MinRate == 0)
            return flow;
        var used = builder.Binary($"U_{line + 1}_{t}", Priorities.Valve, w => w.Flows(w.Moved.Volume(line, t)));
        builder.AtMost(
            "least lot",
            builder.Scaled(pipe.MinRate) * used,
            flow + builder.Give(Concession.LeastRate, $"{pipe.From} to {pipe.To}", pipe.MinRate)
        );
        builder.AtMost("line in use", flow, MaxRate(line) * used);
        return flow;
    }

    private void AddUnloading(VesselTerms vessel)
    {
        foreach (int line in vessel.Lines)
            Flows[line] = builder.ByPeriod(t => IsZero(vessel.Open[t]) ? 0 : AddFlow(line, t));
        vessel.Unloaded = Total(vessel.Lines);
        builder.Equal(
            "whole cargo",
            Expression.Sum(vessel.Unloaded) + builder.Give(Concession.Cargo, vessel.Vessel.Name, vessel.Vessel.Volume),
            vessel.Volume
        );
        if (vessel.Vessel.MaxRate is null)
            return;
        for (int t = 1; t <= builder.Periods; t++)
            builder.AtMost("vessel rate", vessel.Unloaded[t], vessel.TopRate * vessel.Open[t]);
    }

    private StorageTerms AddStorage(Tank tank, int number)
    {
        List<int> inlets = builder.Network.LinesInto(tank.Name),
            outlets = builder.Network.LinesOutOf(tank.Name);
        foreach (int line in outlets)
            Flows[line] = builder.ByPeriod(t => AddFlow(line, t));
        Expression[] inflow = Total(inlets),
            outflow = Total(outlets),
            level = AddLevels(builder, tank, $"VS_{number}", inflow, outflow);
        AddInventoryCost(builder, tank, level);
        var vessels = Vessels.FindAll(vessel => builder.Network.LineBetween(vessel.Vessel.Name, tank.Name) is not null);
        var receiving = builder.ByPeriod(t =>
            builder.Instance.StorageSendsWhileReceiving || IsZero(inflow[t])
                ? 0
                : builder.Binary($"R_{number}_{t}", Priorities.Valve, w => w.Flows(w.Moved.Inflow(tank.Name, t)))
        );
        return new(tank, level, inflow, outflow, receiving, vessels);
    }
}
