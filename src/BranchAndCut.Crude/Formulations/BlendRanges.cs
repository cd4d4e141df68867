using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// What each tank can hold under true mixing: the crudes and stocks that can reach it, the properties that matter
/// there or downstream, and the range of each.
/// </summary>
internal sealed class BlendRanges
{
    private readonly Network network;
    private readonly Dictionary<string, HashSet<double[]>> sources = [];
    private readonly Dictionary<string, SortedSet<int>> needed = [];
    private readonly Dictionary<string, (double[] Least, double[] Most)> offered = [];

    public BlendRanges(Network network)
    {
        this.network = network;
        var assays = network.Assays;
        foreach (var tank in network.Tanks)
        {
            var cargoes = network
                .LinesInto(tank.Name)
                .Select(line => network.VesselNamed(network.Lines[line].From))
                .OfType<Vessel>()
                .SelectMany(vessel =>
                    assays
                        .Cargo(vessel)
                        .Where(
                            (_, parcel) =>
                                vessel.Parcels.Count == 0 || network.Admits(tank.Name, vessel.Parcels[parcel])
                        )
                );
            sources[tank.Name] = [.. tank.Initial > 0 ? cargoes.Prepend(assays.Opening(tank)) : cargoes];
            needed[tank.Name] = [.. tank.Spec.Keys.Concat(tank.SendSpec.Keys).Select(key => assays.Keys.IndexOf(key))];
            foreach (
                var unit in network
                    .LinesOutOf(tank.Name)
                    .Select(line => network.UnitNamed(network.Lines[line].To))
                    .OfType<Unit>()
            )
            {
                needed[tank.Name]
                    .UnionWith(
                        network
                            .DutiesOf(unit.Name)
                            .SelectMany(duty => duty.Spec.Keys)
                            .Select(key => assays.Keys.IndexOf(key))
                    );
                if (network.Instance.Crudes.Count > 0)
                    needed[tank.Name].Add(assays.Margin);
            }
            offered[tank.Name] = (
                [.. Enumerable.Repeat(double.PositiveInfinity, assays.Length)],
                [.. Enumerable.Repeat(double.NegativeInfinity, assays.Length)]
            );
            foreach (double[] source in sources[tank.Name])
                Widen(tank.Name, property => (source[property], source[property]));
        }

        // Sources and ranges pass downstream, and needs upstream, until nothing changes.
        var transfers = network
            .Lines.Where(line => sources.ContainsKey(line.From) && sources.ContainsKey(line.To))
            .ToList();
        bool hasChanged = true;
        while (hasChanged)
        {
            hasChanged = false;
            foreach (var line in transfers)
            {
                int before = sources[line.To].Count + needed[line.From].Count;
                sources[line.To].UnionWith(sources[line.From]);
                needed[line.From].UnionWith(needed[line.To]);
                hasChanged |= sources[line.To].Count + needed[line.From].Count > before;
                hasChanged |=
                    sources[line.From].Count > 0
                    && Widen(line.To, property => Held(network.TankNamed(line.From)!, property));
            }
        }
    }

    public IReadOnlyCollection<double[]> SourcesOf(Tank tank) => sources[tank.Name];

    /// <summary>The properties of the tank's own spec come first.</summary>
    public IEnumerable<int> NeededAt(Tank tank) =>
        needed[tank.Name].OrderBy(property => !tank.Spec.ContainsKey(network.Assays.NameOf(property)));

    /// <summary>The range of all that the tank starts with or can receive.</summary>
    public (double Least, double Most) Offered(Tank tank, int property) =>
        sources[tank.Name].Count == 0
            ? (0, 0)
            : (offered[tank.Name].Least[property], offered[tank.Name].Most[property]);

    /// <summary>That range within the tank's spec. The opening stock may miss the spec by its tolerance.</summary>
    public (double Least, double Most) Held(Tank tank, int property)
    {
        var (least, most) = Offered(tank, property);
        if (
            property == network.Assays.Margin
            || tank.Spec.GetValueOrDefault(network.Assays.Keys[property]) is not { } spec
        )
            return (least, most);
        least = Math.Clamp(least, spec.Min, spec.Max);
        most = Math.Clamp(most, spec.Min, spec.Max);
        double opening = tank.Initial > 0 ? network.Assays.Opening(tank)[property] : least;
        return (Math.Min(least, opening), Math.Max(most, opening));
    }

    private bool Widen(string tank, Func<int, (double Least, double Most)> range)
    {
        var (least, most) = offered[tank];
        bool isWider = false;
        for (int property = 0; property < least.Length; property++)
        {
            var added = range(property);
            isWider |= added.Least < least[property] || added.Most > most[property];
            least[property] = Math.Min(least[property], added.Least);
            most[property] = Math.Max(most[property], added.Most);
        }
        return isWider;
    }
}
