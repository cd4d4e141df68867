using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// A charging tank in the model. Volumes are in <see cref="CrudeModel.VolumeUnit"/>, and lists are indexed by period,
/// from 1.
/// </summary>
public sealed class TankTerms
{
    internal TankTerms(ModelBuilder builder, int index, IReadOnlyList<LineTerms> lines, IReadOnlyList<UnitGroup> groups)
    {
        var tank = Tank = builder.Instance.ChargingTanks[index];
        int number = index + 1;
        Stock = new StockTerms(builder, tank, lines);
        Links = [.. groups.SelectMany(group => group.Links).Where(link => link.TankIndex == index)];
        Min = Stock.Min;
        Max = Stock.Max;
        Initial = builder.Scaled(tank.Initial);
        MinFeed = Links.Count == 0 ? 0 : Links.Min(link => link.Line.LeastRate);
        MaxFeed = Links.OrderByDescending(link => link.Line.TopRate).Take(tank.MaxUnits).Sum(link => link.Line.TopRate);
        LeastDemand = builder.Scaled(tank.Delivery.Min);
        Demand = Math.Max(
            LeastDemand,
            Math.Min(builder.Scaled(builder.Sizes.MostDelivered(tank)), builder.Periods * MaxFeed)
        );

        Feeding = AddFeeding(builder, number);
        StartUp = builder.Total(Links, link => link.StartUp);
        SwitchOff = builder.Total(Links, link => link.SwitchOff);
        if (builder.Plan.Applies(Reformulations.OneFeedColumn, tank.Name))
        {
            FeedLimit = builder.ByPeriod(t => Expression.Sum(Links.Select(link => link.Line.TopRate * link.Feeds[t])));
            Feed = builder.ByPeriod(t => AddSharedFeed(builder, number, t));
            Stock.OutletList.Add(
                new(
                    builder
                        .Network.LinesOutOf(tank.Name)
                        .FindAll(builder.Network.IsFeed)
                        .ConvertAll(line => lines[line]),
                    Feed
                )
            );
        }
        else
        {
            foreach (var link in Links)
                Stock.OutletList.Add(new([link.Line], link.Line.WithFeed(builder, link.Feeds).Flow));
            Feed = builder.Total(Links, link => link.Line.Flow);
        }
        builder.Within("demand", tank.Delivery.Min, Expression.Sum(Feed), tank.Delivery.Max);

        HasRestartColumns = builder.Plan.HasStepsAndRestarts && Links.Count > 1;
        Restart = !HasRestartColumns
            ? StartUp
            : builder.ByPeriod(
                t => builder.Indicator($"S_{number}_{t}", w => w.Starts(tank, builder.Instance.Units, t)),
                first: 2
            );
        States = builder.Plan.Applies(Reformulations.StockByState, tank.Name)
            ? new StockStates(builder, this, number)
            : null;
        Stock.Close(builder, $"C_{number}", States?.Level);
        Level = Stock.Level;
    }

    /// <summary>The tank, in the instance's own units.</summary>
    public Tank Tank { get; }

    /// <summary>The lowest level.</summary>
    public double Min { get; }

    /// <summary>The highest level.</summary>
    public double Max { get; }

    /// <summary>The level before period 1.</summary>
    public double Initial { get; }

    /// <summary>What it delivers over the horizon; the most that it can if its demand is not exact.</summary>
    public double Demand { get; }

    /// <summary>The least that it delivers over the horizon.</summary>
    public double LeastDemand { get; }

    /// <summary>The smallest least rate of its feed lines.</summary>
    public double MinFeed { get; }

    /// <summary>
    /// The most that it feeds in a period: the largest top rate of its feed lines, or the sum for as many units as it
    /// may feed.
    /// </summary>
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

    /// <summary>
    /// s(t): 1 if it is idle in t−1 and feeds in t. Below the strong formulation this is <see cref="StartUp"/>, which
    /// is never smaller.
    /// </summary>
    public IReadOnlyList<Expression> Restart { get; }

    /// <summary>What it has in common with a storage tank.</summary>
    public StockTerms Stock { get; }

    /// <summary>Its lines to the groups of units.</summary>
    public IReadOnlyList<FeedLink> Links { get; }

    /// <summary>The top rate of the line in use, if one column carries all of its feed; else empty.</summary>
    public IReadOnlyList<Expression> FeedLimit { get; } = [];

    /// <summary>Whether <see cref="Restart"/> has columns of its own.</summary>
    public bool HasRestartColumns { get; }

    /// <summary>Its stock by state; null if the model keeps plain levels.</summary>
    public StockStates? States { get; }

    private Expression[] AddFeeding(ModelBuilder builder, int number)
    {
        var units = builder.Total(Links, link => link.Feeds);
        if (Links.Count <= 1)
            return units;
        if (Tank.MaxUnits == 1)
        {
            for (int t = 1; t <= builder.Periods; t++)
                builder.AtMost("one unit a tank", units[t], 1);
            return units;
        }
        return builder.ByPeriod(t =>
        {
            var feeding = builder.Indicator($"Y_{number}_{t}", w => w.Feeds(Tank, t));
            foreach (var link in Links)
                builder.AtMost("feeding", link.Feeds[t], feeding);
            builder.AtMost("feeding", feeding, units[t]);
            if (Tank.MaxUnits < Links.Count)
                builder.AtMost("units a tank", units[t], Tank.MaxUnits * feeding);
            return feeding;
        });
    }

    /// <summary>The column is what the tank sends above the least rate of the line in use.</summary>
    private Expression AddSharedFeed(ModelBuilder builder, int number, int t)
    {
        var network = builder.Network;
        double AboveLeast(Witness w) =>
            network
                .LinesOutOf(Tank.Name)
                .Where(network.IsFeed)
                .Sum(line =>
                    w.Moved.Volume(line, t)
                    - (
                        w.Moved.TanksOn(network.UnitNamed(network.Lines[line].To)!, t).Contains(Tank.Name)
                            ? network.Sizes.LeastRate(line)
                            : 0
                    )
                );
        return Expression.Sum(Links.Select(link => link.Line.LeastRate * link.Feeds[t]))
            + builder.Volume($"G_{number}_{t}", 0, MaxFeed, AboveLeast);
    }
}
