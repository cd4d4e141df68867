using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// The feed choices of one unit, or of several interchangeable ones: rules 7, 14 and 15. Lists are indexed by
/// period, from 1.
/// </summary>
public sealed class UnitGroup
{
    private readonly ModelBuilder builder;
    private readonly List<FeedLink> links = [];
    private readonly int number;
    private Expression[,][]? pairs;

    private UnitGroup(ModelBuilder builder, List<Unit> units, int number, IReadOnlyList<LineTerms> lines)
    {
        this.builder = builder;
        this.number = number;
        Units = units;
        for (int j = 0; j < builder.Instance.ChargingTanks.Count; j++)
        {
            if (builder.Network.LineBetween(builder.Instance.ChargingTanks[j].Name, Unit.Name) is { } line)
                AddLink(j, lines[line]);
        }
        MaxTanks = Math.Min(Unit.MaxTanks, links.Count);
        var tanks = builder.Total(links, link => link.Feeds);
        for (int t = 1; t <= builder.Periods; t++)
        {
            if (Runs(t))
                builder.Model.AddRow("tanks a unit", units.Count, tanks[t], units.Count * Math.Max(1, MaxTanks));
        }

        Expression[] changeovers;
        if (Unit.MaxTanks > 1)
            changeovers = AddSetChanges();
        else
        {
            if (builder.Plan.Applies(Reformulations.StartUpsForPairs, Unit.Name))
                AddStartUps();
            else
                AddPairs();
            changeovers = builder.ByPeriod(
                t => CanChange(t) ? Expression.Sum(links.Select(link => link.StartUp[t])) : 0,
                first: 2
            );
            foreach (var link in links.Where(_ => CanChange(1)))
            {
                builder.AddCost(Unit.CostOf(Unit.OpeningTanks[0], link.Tank.Name) * link.Feeds[1]);
                changeovers[1] += link.Tank.Name == Unit.OpeningTanks[0] ? 0 : link.Feeds[1];
            }
        }
        Changeovers = changeovers;
        foreach (var link in links.Where(link => link.SwitchOff.Count == 0))
            link.SwitchOff = builder.ByPeriod(t =>
                t == builder.Periods ? 0 : link.StartUp[t + 1] + link.Feeds[t] - link.Feeds[t + 1]
            );
    }

    /// <summary>The units. They differ in name alone.</summary>
    public IReadOnlyList<Unit> Units { get; }

    /// <summary>The tanks that can feed them.</summary>
    public IReadOnlyList<FeedLink> Links => links;

    /// <summary>The most tanks that feed one of them at once.</summary>
    public int MaxTanks { get; }

    /// <summary>X(t): how many of them change over in the period.</summary>
    public IReadOnlyList<Expression> Changeovers { get; }

    /// <summary>Whether the model has a column for each pair of tanks.</summary>
    public bool HasPairs => pairs is not null;

    /// <summary>Whether those include the pairs of a tank with itself, as in A2.</summary>
    public bool HasStays => HasPairs && builder.Plan.HasStays;

    private Unit Unit => Units[0];

    /// <summary>
    /// Z(t): 1 if the first of two <see cref="Links"/> feeds in t−1 and the second in t. Only with <see
    /// cref="HasPairs"/>.
    /// </summary>
    public Expression Pair(int from, int to, int period) =>
        (pairs ?? throw new InvalidOperationException("this model has no columns for pairs"))[from, to][period];

    /// <summary>Whether the units run in a period, which they do outside their outages.</summary>
    public bool Runs(int period) => !builder.Network.IsOut(Unit.Name, period);

    /// <summary>
    /// The least and the most that one of them takes in a period, by its own rates or its campaign's.
    /// </summary>
    public (double Least, double Most) RatesIn(int period) => builder.FeedOf(Unit, period);

    /// <summary>Whether other tanks in this period than just before would be a changeover.</summary>
    public bool CanChange(int period) => Runs(period) && (period == 1 ? Unit.OpeningTanks.Count > 0 : Runs(period - 1));

    internal static List<UnitGroup> Build(ModelBuilder builder, IReadOnlyList<LineTerms> lines)
    {
        var groups = new List<List<Unit>>();
        foreach (var unit in builder.Instance.Units)
        {
            if (groups.Find(group => AreInterchangeable(builder, group[0], unit)) is { } like)
                like.Add(unit);
            else
                groups.Add([unit]);
        }
        return [.. groups.Select((units, index) => new UnitGroup(builder, units, index + 1, lines))];
    }

    internal int CountChangeovers(Witness witness) =>
        Unit.MaxTanks > 1
            ? witness.ChangeoversUpTo(Unit, builder.Periods)
            : links.Sum(link => witness.StartsUpTo(link.Tank, Units, builder.Periods));

    /// <summary>Every declared field is compared, so that a new one cannot be merged away.</summary>
    private static bool AreInterchangeable(ModelBuilder builder, Unit first, Unit second)
    {
        var (network, plan) = (builder.Network, builder.Plan);
        Line? LineTo(Unit unit, Tank tank) =>
            network.LineBetween(tank.Name, unit.Name) is { } line ? network.Lines[line] with { To = "" } : null;
        bool IsSame(Field field) =>
            field.Name == "name"
            || Equals(field.Get(first), field.Get(second))
            || !(Shapes.Unit.IsSet(field, first) || Shapes.Unit.IsSet(field, second));
        return Shapes.Unit.Fields.All(IsSame)
            && builder.Instance.ChargingTanks.All(tank => LineTo(first, tank) == LineTo(second, tank))
            && plan.Applies(Reformulations.MergedUnits, first.Name)
            && plan.Applies(Reformulations.MergedUnits, second.Name)
            && plan.Applies(Reformulations.StartUpsForPairs, first.Name)
            && network
                .LinesInto(first.Name)
                .All(line => plan.Applies(Reformulations.OneFeedColumn, network.Lines[line].From));
    }

    private void AddLink(int index, LineTerms line)
    {
        var tank = builder.Instance.ChargingTanks[index];
        // A tank may stand on a unit with its line shut, if the line has no least rate.
        bool CanStand(int t) =>
            Runs(t)
            && t >= tank.ReadyFrom
            && (builder.Sizes.LeastRateIn(line.Index, t) == 0 || !builder.Network.IsShut(line.Index, t));
        var feeds = builder.ByPeriod(t =>
            !CanStand(t)
                ? 0
                : builder.Binary($"D_{index + 1}_{number}", t, t == 1 ? builder.RangePriority : Priorities.Single, w =>
                    w.Feeds(tank, Units, t)
                )
        );
        links.Add(new FeedLink(tank, index, line, feeds));
    }

    private Expression[] StartUpColumns(FeedLink link) =>
        builder.ByPeriod(
            t =>
                !CanChange(t)
                    ? link.Feeds[t]
                    : builder.Indicator($"SU_{link.TankIndex + 1}_{number}_{t}", w => w.Starts(link.Tank, Units, t)),
            first: 2
        );

    /// <summary>The steps of whole running counts, so that one branch splits a whole range of periods.</summary>
    private Expression[] CountSteps(Func<int, Expression> countUpTo)
    {
        var soFar = new Expression[builder.Periods + 1];
        for (int t = 2; t <= builder.Periods; t++)
            soFar[t] = CanChange(t) ? countUpTo(t) : soFar[t - 1];
        return builder.ByPeriod(t => CanChange(t) ? soFar[t] - soFar[t - 1] : 0, first: 2);
    }

    private void AddStartUps()
    {
        bool counts = builder.Plan.Applies(Reformulations.Counts, Unit.Name);
        foreach (var link in links)
        {
            var startUp = !counts
                ? StartUpColumns(link)
                : CountSteps(t =>
                    builder.Count($"N_{link.TankIndex + 1}_{number}_{t}", t / 2, Priorities.Range, w =>
                        w.StartsUpTo(link.Tank, Units, t)
                    )
                );
            for (int t = 2; t <= builder.Periods; t++)
            {
                if (CanChange(t))
                    builder.AddCost(Unit.ChangeoverCost * startUp[t]);
                else
                    startUp[t] = link.Feeds[t];
            }
            link.StartUp = startUp;
        }
    }

    private Expression[] AddSetChanges()
    {
        foreach (var link in links)
            link.StartUp = StartUpColumns(link);
        Expression Change(int t) =>
            CanChange(t)
                ? builder.Binary($"XC_{number}", t, builder.RangePriority, w => w.Moved.ChangesOver(Unit, t))
                : 0;
        var changes = builder.Plan.Applies(Reformulations.Counts, Unit.Name)
            ? CountSteps(t =>
                builder.Count($"NX_{number}_{t}", t - 1, Priorities.Range, w => w.ChangeoversUpTo(Unit, t))
            )
            : builder.ByPeriod(Change, first: 2);
        changes[1] = Change(1);
        if (CanChange(1))
        {
            foreach (var link in links)
                builder.AtMost(
                    "first changeover",
                    Unit.OpeningTanks.Contains(link.Tank.Name) ? 1 - link.Feeds[1] : link.Feeds[1],
                    changes[1]
                );
            if (Unit.OpeningTanks.Any(tank => !links.Exists(link => link.Tank.Name == tank)))
                builder.AtMost("first changeover", 1, changes[1]);
        }
        builder.AddCost(Unit.ChangeoverCost * Expression.Sum(changes));
        return changes;
    }

    private void AddPairs()
    {
        bool hasStays = builder.Plan.HasStays;
        var columns = pairs = new Expression[links.Count, links.Count][];
        for (int from = 0; from < links.Count; from++)
        {
            for (int to = 0; to < links.Count; to++)
            {
                var (before, after) = (links[from], links[to]);
                columns[from, to] = builder.ByPeriod(
                    t =>
                        (before == after && !hasStays) || !CanChange(t)
                            ? 0
                            : builder.Indicator($"Z_{before.TankIndex + 1}_{after.TankIndex + 1}_{number}_{t}", w =>
                                w.Feeds(before.Tank, Units, t - 1) && w.Feeds(after.Tank, Units, t)
                            ),
                    first: 2
                );
                builder.AddCost(Unit.CostOf(before.Tank.Name, after.Tank.Name) * Expression.Sum(columns[from, to]));
            }
        }
        for (int j = 0; j < links.Count; j++)
        {
            var link = links[j];
            link.StartUp = builder.ByPeriod(
                t =>
                    hasStays || !CanChange(t)
                        ? link.Feeds[t] - columns[j, j][t]
                        : Expression.Sum(links.Select((_, other) => columns[other, j][t])),
                first: 2
            );
            if (!hasStays)
                link.SwitchOff = builder.ByPeriod(t =>
                    t == builder.Periods ? 0
                    : !CanChange(t + 1) ? link.Feeds[t]
                    : Expression.Sum(links.Select((_, other) => columns[j, other][t + 1]))
                );
        }
    }
}
