using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// A charging tank's stock above its minimum, split by whether it feeds in t and in t+1: I11, I10, I01 and I00.
/// So a fractional tank cannot feed what it is still receiving. Lists are indexed by period.
///   I11(t−1) + I01(t−1) − feed(t) = I11(t) + I10(t)
///   I00(t−1) + I10(t−1) + inflow(t) = I00(t) + I01(t)
/// </summary>
public sealed class StockStates
{
    private readonly Expression[] toFeed,
        continuing,
        resting,
        idle,
        leftover;
    private readonly List<StockPart> parts = [];

    internal StockStates(ModelBuilder builder, TankTerms terms, int number)
    {
        var tank = terms.Tank;
        int periods = builder.Periods;
        double capacity = terms.Max - terms.Min,
            least = terms.MinFeed,
            heel = builder.Sizes.Floor(tank);
        var feeding = terms.Feeding;
        Expression[] ByPeriod() => new Expression[periods + 1];
        Level = ByPeriod();
        toFeed = ByPeriod();
        continuing = ByPeriod();
        resting = ByPeriod();
        idle = ByPeriod();
        leftover = ByPeriod();

        // Each part is a column above its own lower limit: a tank that feeds next holds at least one least feed.
        Expression Part(int t, bool now, bool next, Expression weight)
        {
            double floor = next ? least : 0,
                room = capacity - floor - (now ? least : 0);
            var part = builder.Continuous($"I{(now ? 1 : 0)}{(next ? 1 : 0)}_{number}_{t}", 0, Math.Max(0, room), w =>
                w.Feeds(tank, t) == now && (t == periods || w.Feeds(tank, t + 1) == next)
                    ? builder.Scaled(w.Moved.Level(tank.Name, t) - heel) - floor
                    : 0
            );
            parts.Add(new(part, weight, room));
            return part + floor * weight;
        }

        Level[0] = terms.Initial;
        toFeed[0] = (terms.Initial - terms.Min) * feeding[1];
        var toIdle = (terms.Initial - terms.Min) * (1 - feeding[1]);
        for (int t = 1; t <= periods; t++)
        {
            bool last = t == periods;
            Expression restarts = last ? 0 : terms.Restart[t + 1],
                stays = last ? 0 : feeding[t + 1] - restarts;
            Expression feedFeed = last ? 0 : Part(t, true, true, stays),
                idleFeed = last ? 0 : Part(t, false, true, restarts);
            Expression feedIdle = Part(t, true, false, feeding[t] - stays),
                idleIdle = Part(t, false, false, 1 - feeding[t] - restarts);
            builder.Equal("stock while feeding", toFeed[t - 1] - terms.Feed[t], feedFeed + feedIdle);
            builder.Equal("stock while idle", toIdle + terms.Stock.Inflow[t], idleIdle + idleFeed);

            toFeed[t] = feedFeed + idleFeed;
            toIdle = idleIdle + feedIdle;
            Level[t] = terms.Min + toFeed[t] + toIdle;
            continuing[t] = feedFeed;
            resting[t] = idleIdle;
            if (last)
                continue;
            idle[t] = toIdle + terms.Min * (1 - feeding[t + 1]);
            leftover[t] = feedIdle + terms.Min * (feeding[t] - stays);
        }
    }

    /// <summary>
    /// I11 + I01: the stock above the minimum at the end of t if the tank feeds in t+1. Entry 0 is that before period
    /// 1.
    /// </summary>
    public IReadOnlyList<Expression> ToFeed => toFeed;

    /// <summary>I11: the stock above the minimum at the end of t if the tank feeds in both t and t+1.</summary>
    public IReadOnlyList<Expression> Continuing => continuing;

    /// <summary>I00: the stock above the minimum at the end of t if the tank feeds in neither t nor t+1.</summary>
    public IReadOnlyList<Expression> Resting => resting;

    /// <summary>The whole level at the end of t if the tank is idle in t+1.</summary>
    public IReadOnlyList<Expression> Idle => idle;

    /// <summary>The whole level at the end of t if the tank feeds in t and is idle in t+1.</summary>
    public IReadOnlyList<Expression> Leftover => leftover;

    /// <summary>The columns, with their weights.</summary>
    public IReadOnlyList<StockPart> Parts => parts;

    internal Expression[] Level { get; }
}

/// <summary>A column of the stock by state.</summary>
/// <param name="Column">The column, which is at most <c>Room·Weight</c>.</param>
/// <param name="Weight">1 in the part's state, and else 0.</param>
/// <param name="Room">The most that the column holds.</param>
public sealed record StockPart(Expression Column, Expression Weight, double Room);
