namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// Splits a charging tank's stock above its minimum by whether the tank feeds in t and in t+1, so that a fractional
/// tank cannot feed what it is still receiving. Each part is a column above its own lower limit.
/// </summary>
internal sealed class StockStates
{
    public StockStates(ModelBuilder builder, TankTerms terms, int number)
    {
        var tank = terms.Tank;
        int periods = builder.Periods;
        double capacity = terms.Max - terms.Min,
            least = terms.MinFeed;
        var feeding = terms.Feeding;
        Level = new Expression[periods + 1];
        Level[0] = terms.Initial;

        Expression Part(int t, bool now, bool next, Expression weight)
        {
            double floor = next ? least : 0,
                room = capacity - floor - (now ? least : 0);
            var part = builder.Continuous($"I{(now ? 1 : 0)}{(next ? 1 : 0)}_{number}_{t}", 0, Math.Max(0, room), w =>
                w.Feeds(tank, t) == now && (t == periods || w.Feeds(tank, t + 1) == next)
                    ? builder.Scaled(w.Moved.Level(tank.Name, t) - tank.Min) - floor
                    : 0
            );
            Parts.Add(new(part, weight, room));
            return part + floor * weight;
        }

        Expression toFeed = (terms.Initial - terms.Min) * feeding[1],
            toIdle = (terms.Initial - terms.Min) * (1 - feeding[1]);
        ToFeed = new Expression[periods + 1];
        Continuing = new Expression[periods + 1];
        Idle = new Expression[periods + 1];
        Leftover = new Expression[periods + 1];
        ToFeed[0] = toFeed;
        for (int t = 1; t <= periods; t++)
        {
            bool last = t == periods;
            Expression restarts = last ? 0 : terms.Restart[t + 1],
                stays = last ? 0 : feeding[t + 1] - restarts;
            Expression feedFeed = last ? 0 : Part(t, true, true, stays),
                idleFeed = last ? 0 : Part(t, false, true, restarts);
            Expression feedIdle = Part(t, true, false, feeding[t] - stays),
                idleIdle = Part(t, false, false, 1 - feeding[t] - restarts);
            builder.Equal("stock while feeding", toFeed - terms.Feed[t], feedFeed + feedIdle);
            builder.Equal("stock while idle", toIdle + terms.Inflow[t], idleIdle + idleFeed);
            toFeed = feedFeed + idleFeed;
            toIdle = idleIdle + feedIdle;
            Level[t] = terms.Min + toFeed + toIdle;
            ToFeed[t] = toFeed;
            Continuing[t] = feedFeed;
            if (!last)
            {
                Idle[t] = toIdle + terms.Min * (1 - feeding[t + 1]);
                Leftover[t] = feedIdle + terms.Min * (feeding[t] - stays);
            }
        }
    }

    public Expression[] Level { get; }

    /// <summary>I11 + I01: the stock at the end of t if the tank feeds in t+1.</summary>
    public Expression[] ToFeed { get; }

    /// <summary>I11: the stock at the end of t if the tank feeds in both t and t+1.</summary>
    public Expression[] Continuing { get; }

    /// <summary>The whole level at the end of t if the tank is idle in t+1.</summary>
    public Expression[] Idle { get; }

    /// <summary>The whole level at the end of t if the tank feeds in t and is idle in t+1.</summary>
    public Expression[] Leftover { get; }

    public List<StockPart> Parts { get; } = [];
}

/// <summary>A column that is at most <c>Room·Weight</c>, where the weight is 1 in the part's state and else 0.</summary>
internal sealed record StockPart(Expression Column, Expression Weight, double Room);
