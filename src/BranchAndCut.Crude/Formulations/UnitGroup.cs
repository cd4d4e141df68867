namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// The feed choices of one unit, or of several interchangeable ones. Among such units a tank never gains by moving,
/// so it is enough to know which tanks feed the group, and all their symmetry is gone.
/// </summary>
internal sealed class UnitGroup
{
    private readonly ModelBuilder builder;
    private readonly int number;

    private UnitGroup(ModelBuilder builder, List<Unit> units, int number)
    {
        this.builder = builder;
        Units = units;
        this.number = number;
        var unit = units[0];
        for (int j = 0; j < builder.Instance.ChargingTanks.Count; j++)
        {
            var tank = builder.Instance.ChargingTanks[j];
            if (builder.Network.LineBetween(tank.Name, unit.Name) is not { } line)
                continue;
            string name = $"{j + 1}_{number}";
            var feeds = builder.ByPeriod(t =>
                builder.Binary(
                    $"D_{name}_{t}",
                    t == 1 && builder.Settings.BranchesOnCounts ? Priorities.Range : Priorities.Single,
                    w => w.Feeds(tank, units, t)
                )
            );
            Links.Add(new FeedLink(tank, j, line, feeds));
            if (unit.InitialTank is { } initial)
                builder.AddCost(unit.CostOf(initial, tank.Name) * feeds[1]);
        }
        for (int t = 1; t <= builder.Periods; t++)
            builder.Equal("one tank a unit", Expression.Sum(Links.Select(link => link.Feeds[t])), units.Count);
        if (builder.IsStrong && unit.Changeovers.Count == 0)
            AddStartUps();
        else
            AddPairs();
        foreach (var link in Links)
        {
            if (link.SwitchOff.Length == 0)
                link.SwitchOff = builder.ByPeriod(t =>
                    t == builder.Periods ? 0 : link.StartUp[t + 1] + link.Feeds[t] - link.Feeds[t + 1]
                );
        }
    }

    public List<Unit> Units { get; }

    public List<FeedLink> Links { get; } = [];

    /// <summary>Z by the positions in <see cref="Links"/> of the tanks in t−1 and in t. Null where start-ups alone carry the cost.</summary>
    public Expression[,][]? Pairs { get; private set; }

    public static List<UnitGroup> Build(ModelBuilder builder)
    {
        var groups = new List<List<Unit>>();
        foreach (var unit in builder.Instance.Units)
        {
            if (
                builder.Settings.MergesUnits
                && groups.Find(group => AreInterchangeable(builder, group[0], unit)) is { } like
            )
                like.Add(unit);
            else
                groups.Add([unit]);
        }
        return [.. groups.Select((units, index) => new UnitGroup(builder, units, index + 1))];
    }

    private static bool AreInterchangeable(ModelBuilder builder, Unit first, Unit second)
    {
        Line? LineTo(Unit unit, Tank tank) =>
            builder.Network.LineBetween(tank.Name, unit.Name) is { } line
                ? builder.Instance.Lines[line] with
                {
                    To = "",
                }
                : null;
        return first is { InitialTank: null, Changeovers.Count: 0 }
            && second is { InitialTank: null, Changeovers.Count: 0 }
            && first.ChangeoverCost == second.ChangeoverCost
            && builder.Instance.ChargingTanks.All(tank => LineTo(first, tank) == LineTo(second, tank));
    }

    /// <summary>With one cost for all pairs, A2's flow projects exactly onto the start-ups.</summary>
    private void AddStartUps()
    {
        foreach (var link in Links)
        {
            string name = $"{link.TankIndex + 1}_{number}";
            if (builder.Settings.BranchesOnCounts)
            {
                // The columns are running counts, so that one branch splits a whole range of periods.
                var soFar = builder.ByPeriod(
                    t => builder.Count($"N_{name}_{t}", t / 2, Priorities.Range, w => w.Starts(link.Tank, Units, t)),
                    first: 2
                );
                link.StartUp = builder.ByPeriod(t => soFar[t] - soFar[t - 1], first: 2);
            }
            else
                link.StartUp = builder.ByPeriod(
                    t =>
                        builder.Continuous($"SU_{name}_{t}", 0, 1, w =>
                            w.Feeds(link.Tank, Units, t) && !w.Feeds(link.Tank, Units, t - 1) ? 1 : 0
                        ),
                    first: 2
                );
            builder.AddCost(Units[0].ChangeoverCost * Expression.Sum(link.StartUp));
        }
    }

    private void AddPairs()
    {
        bool hasStays = builder.Settings.Formulation != Formulation.Orig;
        var pairs = Pairs = new Expression[Links.Count, Links.Count][];
        for (int from = 0; from < Links.Count; from++)
        {
            for (int to = 0; to < Links.Count; to++)
            {
                var before = Links[from];
                var after = Links[to];
                pairs[from, to] = builder.ByPeriod(
                    t =>
                        before == after && !hasStays
                            ? 0
                            : builder.Continuous(
                                $"Z_{before.TankIndex + 1}_{after.TankIndex + 1}_{number}_{t}",
                                0,
                                1,
                                w => w.Feeds(before.Tank, Units, t - 1) && w.Feeds(after.Tank, Units, t) ? 1 : 0
                            ),
                    first: 2
                );
                builder.AddCost(Units[0].CostOf(before.Tank.Name, after.Tank.Name) * Expression.Sum(pairs[from, to]));
            }
        }
        for (int j = 0; j < Links.Count; j++)
        {
            var link = Links[j];
            link.StartUp = builder.ByPeriod(
                t =>
                    hasStays
                        ? link.Feeds[t] - pairs[j, j][t]
                        : Expression.Sum(Links.Select((_, other) => pairs[other, j][t])),
                first: 2
            );
            if (!hasStays)
                link.SwitchOff = builder.ByPeriod(t =>
                    t == builder.Periods ? 0 : Expression.Sum(Links.Select((_, other) => pairs[j, other][t + 1]))
                );
        }
    }
}

/// <summary>A charging tank's line to a group of units, with D, SU and SO by period.</summary>
internal sealed class FeedLink(Tank tank, int tankIndex, int line, Expression[] feeds)
{
    public Tank Tank => tank;

    public int TankIndex => tankIndex;

    /// <summary>The line to the group's first unit. The others have the same rates.</summary>
    public int Line => line;

    public Expression[] Feeds => feeds;

    public Expression[] StartUp { get; set; } = [];

    public Expression[] SwitchOff { get; set; } = [];
}
