using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Plants;

/// <summary>
/// Which rules are in force at each vessel, tank and unit. They follow from the declarations of every object and field,
/// so a new one that names its rule needs nothing here.
/// </summary>
internal sealed class RulesInForce
{
    private readonly Dictionary<string, HashSet<Rule>> rules = [];
    private readonly Instance instance;

    /// <param name="network">The plant.</param>
    /// <param name="fields">Its declarations.</param>
    /// <param name="ofSettings">The rules that a solve adds to the whole plant.</param>
    public RulesInForce(Network network, Shape fields, IEnumerable<Rule> ofSettings)
    {
        instance = network.Instance;
        var names = instance
            .Vessels.Select(vessel => vessel.Name)
            .Concat(network.Tanks.Select(tank => tank.Name))
            .Concat(instance.Units.Select(unit => unit.Name));
        foreach (string name in names)
            rules[name] = [Rule.Stays, Rule.Levels, Rule.FeedRates, .. ofSettings];
        Declare(fields, instance, [.. names]);
        // A campaign's limits are a unit's own for a while.
        foreach (var campaign in instance.Campaigns)
            rules[campaign.Unit]
                .UnionWith(campaign.Spec.Count > 0 ? [Rule.UnitVolumes, Rule.FeedSpec] : [Rule.UnitVolumes]);
        foreach (var tank in network.Tanks.Where(tank => OpeningBreaches.InWords(instance, tank).Any()))
            rules[tank.Name].Add(Rule.OpeningBreach);
        ShareWithNeighbours(network);

        foreach (var tank in network.Tanks.Where(tank => !network.SendsWhileReceiving(tank)))
            rules[tank.Name].Add(Rule.NoSendWhileReceiving);
        foreach (var tank in instance.ChargingTanks.Where(tank => tank.Delivery.Min == tank.Delivery.Max))
            rules[tank.Name].Add(Rule.ExactDemand);
        foreach (var line in instance.Lines.Where(line => network.UnitNamed(line.To) is null))
            AddLayout(network, line);
    }

    public IEnumerable<IReadOnlySet<Rule>> Everywhere => rules.Values;

    public IReadOnlySet<Rule> At(string name) => rules[name];

    public bool IsAnywhere(Rule rule) => rules.Values.Any(inForce => inForce.Contains(rule));

    private void Declare(Shape shape, object owner, List<string> ownersPlaces)
    {
        var places = shape.Concerns is { } concerns ? [.. concerns(instance, owner)] : ownersPlaces;
        foreach (var rule in shape.RulesOf(owner))
        {
            foreach (string name in places)
                rules.GetValueOrDefault(name)?.Add(rule);
        }
        foreach (var list in shape.Fields.Where(field => field.Items is not null))
        {
            foreach (object item in (IEnumerable<object>)list.Get(owner)!)
                Declare(list.Items!, item, places);
        }
    }

    /// <summary>Tanks and the units that they feed share their declared rules, as do vessels and their tanks.</summary>
    private void ShareWithNeighbours(Network network)
    {
        var own = new Dictionary<string, List<Rule>>();
        foreach (var (name, declared) in rules)
            own[name] = [.. declared];
        foreach (var line in instance.Lines)
        {
            if (network.VesselNamed(line.From) is null && network.UnitNamed(line.To) is null)
                continue;
            rules[line.From].UnionWith(own[line.To]);
            rules[line.To].UnionWith(own[line.From]);
        }
    }

    private void AddLayout(Network network, Line line)
    {
        bool unloads = network.VesselNamed(line.From) is not null;
        if (network.IsCharging(line.From))
            rules[line.From].Add(Rule.SendsToTanks);
        else if (unloads != network.IsCharging(line.To))
            return;
        rules[line.From].Add(Rule.FreeLayout);
        rules[line.To].Add(Rule.FreeLayout);
    }
}
