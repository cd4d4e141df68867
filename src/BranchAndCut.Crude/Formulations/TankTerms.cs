namespace BranchAndCut.Crude.Formulations;

/// <summary>A charging tank in the model. Volumes are in <see cref="CrudeModel.VolumeUnit"/>, and lists are indexed by period, from 1.</summary>
public sealed class TankTerms
{
    internal TankTerms(ModelBuilder builder, int index, Supply supply, List<UnitGroup> groups)
    {
        var tank = Tank = builder.Instance.ChargingTanks[index];
        int number = index + 1;
        Links = [.. groups.SelectMany(group => group.Links).Where(link => link.TankIndex == index)];
        Min = builder.Scaled(tank.Min);
        Max = builder.Limit(tank.Max);
        Initial = builder.Scaled(tank.Initial);
        Demand = builder.Scaled(tank.Demand);
        double MinRate(FeedLink link) => builder.Scaled(builder.Instance.Lines[link.Line].MinRate);
        (MinFeed, MaxFeed) =
            Links.Count == 0 ? (0, 0) : (Links.Min(MinRate), Links.Max(link => supply.MaxRate(link.Line)));
        Expression[] Total(Func<FeedLink, int, Expression> part) =>
            builder.ByPeriod(t => Expression.Sum(Links.Select(link => part(link, t))));
        Feeding = Total((link, t) => link.Feeds[t]);
        StartUp = Total((link, t) => link.StartUp[t]);
        SwitchOff = Total((link, t) => link.SwitchOff[t]);
        for (int t = 1; t <= builder.Periods && Links.Count > 1; t++)
            builder.AtMost("one unit a tank", Feeding[t], 1);

        Expression[] feed;
        if (builder.IsStrong)
        {
            // A tank feeds one unit at a time, so one column serves all its lines: what it sends above the least rate.
            Expression[] least = Total((link, t) => MinRate(link) * link.Feeds[t]);
            FeedLimit = Total((link, t) => supply.MaxRate(link.Line) * link.Feeds[t]);
            feed = builder.ByPeriod(t =>
                least[t]
                + builder.Volume($"G_{number}_{t}", 0, MaxFeed, w =>
                    w.Moved.Outflow(tank.Name, t)
                    - builder
                        .Instance.Units.Where(unit => w.TankOf(unit, t) == tank.Name)
                        .Sum(unit =>
                            builder.Network.LineBetween(tank.Name, unit.Name) is { } line
                                ? builder.Instance.Lines[line].MinRate
                                : 0
                        )
                )
            );
            Outlets.Add(new(builder.Network.LinesOutOf(tank.Name), feed));
        }
        else
        {
            foreach (var link in Links)
                Outlets.Add(
                    new(
                        [link.Line],
                        builder.ByPeriod(t => AddFeed(builder, link, MinRate(link), supply.MaxRate(link.Line), t))
                    )
                );
            feed = builder.ByPeriod(t => Expression.Sum(Outlets.Select(outlet => outlet.Flow[t])));
        }
        Feed = feed;
        var unmet =
            builder.Give(Concession.LessDemand, tank.Name, tank.Demand)
            - builder.Give(Concession.MoreDemand, tank.Name, builder.Network.TotalCrude);
        builder.Equal("demand", Expression.Sum(feed) + unmet, Demand);

        HasRestartColumns = builder.IsStrong && Links.Count > 1;
        Restart = !HasRestartColumns
            ? StartUp
            : builder.ByPeriod(
                t =>
                    builder.Continuous($"S_{number}_{t}", 0, 1, w => w.Feeds(tank, t) && !w.Feeds(tank, t - 1) ? 1 : 0),
                first: 2
            );
        Inflow = supply.Total(builder.Network.LinesInto(tank.Name));
        States = builder.Settings.SplitsStock ? new StockStates(builder, this, number) : null;
        var level = States?.Level ?? Supply.AddLevels(builder, tank, $"VC_{number}", Inflow, feed);
        Supply.AddInventoryCost(builder, tank, level);
        Level = level;
    }

    /// <summary>The tank, in the instance's own units.</summary>
    public Tank Tank { get; }

    /// <summary>The lowest level.</summary>
    public double Min { get; }

    /// <summary>The highest level.</summary>
    public double Max { get; }

    /// <summary>The level before period 1.</summary>
    public double Initial { get; }

    /// <summary>What it delivers over the horizon.</summary>
    public double Demand { get; }

    /// <summary>The smallest least rate of its feed lines.</summary>
    public double MinFeed { get; }

    /// <summary>The largest top rate of its feed lines.</summary>
    public double MaxFeed { get; }

    /// <summary>y(t): 1 while it feeds a unit.</summary>
    public IReadOnlyList<Expression> Feeding { get; }

    /// <summary>The volume that it feeds.</summary>
    public IReadOnlyList<Expression> Feed { get; }

    /// <summary>V(t): the level at the end of the period. Entry 0 is the initial level.</summary>
    public IReadOnlyList<Expression> Level { get; }

    /// <summary>su(t): 1 if it comes to a unit in t, from idling or from another unit. Zero in period 1.</summary>
    public IReadOnlyList<Expression> StartUp { get; }

    /// <summary>so(t): 1 if it leaves a unit after t. Zero in the last period.</summary>
    public IReadOnlyList<Expression> SwitchOff { get; }

    /// <summary>s(t): 1 if it is idle in t−1 and feeds in t. Below the strong formulation this is <see cref="StartUp"/>, which is never smaller.</summary>
    public IReadOnlyList<Expression> Restart { get; }

    internal List<FeedLink> Links { get; }

    internal List<Outlet> Outlets { get; } = [];

    internal Expression[] Inflow { get; }

    /// <summary>The top rate of the line in use; strong only.</summary>
    internal Expression[] FeedLimit { get; } = [];

    internal bool HasRestartColumns { get; }

    internal StockStates? States { get; }

    private Expression AddFeed(ModelBuilder builder, FeedLink link, double minRate, double maxRate, int t)
    {
        var line = builder.Instance.Lines[link.Line];
        var flow = builder.Volume($"F_{link.Line + 1}_{t}", 0, maxRate, w => w.Moved.Volume(link.Line, t));
        builder.AtMost(
            "least feed",
            minRate * link.Feeds[t],
            flow + builder.Give(Concession.LeastRate, $"{Tank.Name} to {line.To}", line.MinRate)
        );
        builder.AtMost("top feed", flow, maxRate * link.Feeds[t]);
        return flow;
    }
}

/// <summary>Lines out of a tank that share one flow in the model.</summary>
internal sealed record Outlet(List<int> Lines, Expression[] Flow);
