using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// What any tank, storage or charging, has in the model. Volumes are in <see cref="CrudeModel.VolumeUnit"/>, and
/// lists are indexed by period, from 1.
/// </summary>
public sealed class StockTerms
{
    internal StockTerms(ModelBuilder builder, Tank tank, IReadOnlyList<LineTerms> lines)
    {
        Tank = tank;
        Min = builder.Scaled(builder.Sizes.Floor(tank));
        Max = builder.Scaled(builder.Sizes.Ceiling(tank));
        SendsWhileReceiving = builder.Network.SendsWhileReceiving(tank);
        Rest = SendsWhileReceiving ? 0 : 1 + Math.Min(tank.Settling, builder.Periods);
        Transfers = builder.Network.TransfersOutOf(tank.Name).ConvertAll(line => lines[line].WithFlow(builder));
        Inlets = builder.Network.LinesInto(tank.Name).ConvertAll(line => lines[line].WithFlow(builder));
        Inflow = builder.Total(Inlets, line => line.Flow);
        OutletList.AddRange(Transfers.Select(line => new Outlet([line], line.Flow)));
    }

    /// <summary>The tank, in the instance's own units.</summary>
    public Tank Tank { get; }

    /// <summary>The lowest level that it can reach.</summary>
    public double Min { get; }

    /// <summary>The highest level that it can reach.</summary>
    public double Max { get; }

    /// <summary>Whether rule 5 is waived for it.</summary>
    public bool SendsWhileReceiving { get; }

    /// <summary>
    /// In how many periods a receipt keeps it from sending, by rules 5 and 13. So all that it sends in t+1 to t + Rest
    /// is of the blend that it had in t.
    /// </summary>
    public int Rest { get; }

    /// <summary>Its lines in.</summary>
    public IReadOnlyList<LineTerms> Inlets { get; }

    /// <summary>Its lines to other tanks.</summary>
    public IReadOnlyList<LineTerms> Transfers { get; }

    /// <summary>All that leaves it: its transfers, then its feed.</summary>
    public IReadOnlyList<Outlet> Outlets => OutletList;

    /// <summary>What it receives.</summary>
    public IReadOnlyList<Expression> Inflow { get; }

    /// <summary>What it sends and feeds.</summary>
    public IReadOnlyList<Expression> Outflow { get; private set; } = [];

    /// <summary>V(t): the level at the end of the period. Entry 0 is the initial level.</summary>
    public IReadOnlyList<Expression> Level { get; private set; } = [];

    /// <summary>
    /// R(t), which is 1 if it receives. It has no terms where rule 5 needs no binary: nothing can come, or the tank
    /// sends to no other.
    /// </summary>
    public IReadOnlyList<Expression> Receiving { get; private set; } = [];

    internal List<Outlet> OutletList { get; } = [];

    /// <summary>
    /// Rule 4, the inventory cost and rule 5's binary, once all outlets are known. The levels may be given.
    /// </summary>
    internal void Close(ModelBuilder builder, string name, Expression[]? levels = null)
    {
        Outflow = builder.Total(Outlets, outlet => outlet.Flow);
        var level = levels ?? AddLevels(builder, "V" + name);
        Level = level;
        for (int t = 1; t <= builder.Periods; t++)
            builder.AddCost(Tank.InventoryCost * builder.VolumeUnit / 2 * (level[t - 1] + level[t]));
        bool needsBinary = !SendsWhileReceiving && (Transfers.Count > 0 || !builder.Network.IsCharging(Tank.Name));
        Receiving = builder.ByPeriod(t =>
            !needsBinary || ModelBuilder.IsZero(Inflow[t])
                ? 0
                : builder.Valve($"R{name}", t, builder.Network.LinesInto(Tank.Name))
        );
    }

    private Expression[] AddLevels(ModelBuilder builder, string name)
    {
        double dead = builder.Sizes.DeadStock(Tank),
            offset = builder.Scaled(dead);
        var live = builder.ByPeriod(t =>
            builder.Volume($"{name}_{t}", Min - offset, Max - offset, w => w.Moved.Level(Tank.Name, t) - dead)
        );
        live[0] = builder.Scaled(Tank.Initial - dead);
        for (int t = 1; t <= builder.Periods; t++)
            builder.Equal("balance", live[t], live[t - 1] + Inflow[t] - Outflow[t]);
        for (int t = 0; t <= builder.Periods; t++)
            live[t] += offset;
        return live;
    }
}

/// <summary>Lines out of a tank that share one flow in the model.</summary>
/// <param name="Lines">One line, or all of a tank's feed lines.</param>
/// <param name="Flow">What they carry, by period.</param>
public sealed record Outlet(IReadOnlyList<LineTerms> Lines, IReadOnlyList<Expression> Flow);
