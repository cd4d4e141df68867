using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Plants;

/// <summary>
/// Which rules are in force at each vessel, tank and unit. They follow from the fields' declarations, so a new
/// field that names its rule needs nothing here.
/// </summary>
internal sealed class RulesInForce
{
    private readonly Dictionary<string, HashSet<Rule>> rules = [];

    public RulesInForce(Network network, bool isPastFrozen)
    {
        var instance = network.Instance;
        var own = new Dictionary<string, List<Rule>>();
        foreach (var vessel in instance.Vessels)
            own[vessel.Name] = [.. Shapes.Vessel.RulesOf(vessel)];
        foreach (var tank in instance.StorageTanks)
            own[tank.Name] = [.. Shapes.StorageTank.RulesOf(tank)];
        foreach (var tank in instance.ChargingTanks)
            own[tank.Name] = [.. Shapes.ChargingTank.RulesOf(tank)];
        foreach (var unit in instance.Units)
            own[unit.Name] = [.. Shapes.Unit.RulesOf(unit)];
        foreach (var outage in instance.Outages)
        {
            var stopped = instance
                .Lines.Where(line => line.Pipeline == outage.Name)
                .SelectMany(line => new[] { line.From, line.To })
                .Append(outage.Name);
            foreach (string name in stopped)
                own.GetValueOrDefault(name)?.Add(Rule.Outages);
        }

        List<Rule> everywhere = [Rule.Stays, Rule.Levels, Rule.FeedRates, .. Shapes.Plant.RulesOf(instance)];
        if (isPastFrozen)
            everywhere.Add(Rule.FrozenPast);
        foreach (var (name, brought) in own)
            rules[name] = [.. everywhere, .. brought];
        foreach (var tank in network.Tanks.Where(tank => !network.SendsWhileReceiving(tank)))
            rules[tank.Name].Add(Rule.NoSendWhileReceiving);
        foreach (var tank in instance.ChargingTanks.Where(tank => tank.Delivery.Min == tank.Delivery.Max))
            rules[tank.Name].Add(Rule.ExactDemand);
        foreach (var line in instance.Lines)
            AddLine(network, line, own);
    }

    public IEnumerable<IReadOnlySet<Rule>> Everywhere => rules.Values;

    public IReadOnlySet<Rule> At(string name) => rules[name];

    public bool IsAnywhere(Rule rule) => rules.Values.Any(inForce => inForce.Contains(rule));

    /// <summary>
    /// A line's rules hold at both ends. Tanks and the units that they feed share theirs, as do vessels and their
    /// tanks.
    /// </summary>
    private void AddLine(Network network, Line line, Dictionary<string, List<Rule>> own)
    {
        var (from, to) = (rules[line.From], rules[line.To]);
        bool unloads = network.VesselNamed(line.From) is not null,
            feeds = network.UnitNamed(line.To) is not null;
        List<Rule> brought = [.. Shapes.Line.RulesOf(line)];
        if (network.Instance.Orders.Any(order => order.From == line.From && order.To == line.To))
            brought.Add(Rule.Orders);
        if (!feeds && (network.IsCharging(line.From) || unloads == network.IsCharging(line.To)))
            brought.Add(Rule.FreeLayout);
        from.UnionWith(brought);
        to.UnionWith(brought);
        if (!feeds && network.IsCharging(line.From))
            from.Add(Rule.SendsToTanks);
        if (!unloads && !feeds)
            return;
        from.UnionWith(own[line.To]);
        to.UnionWith(own[line.From]);
    }
}
