using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Crude.Replanning;

/// <summary>What was measured in a tank, and where that is written.</summary>
internal sealed record Gauge(string Place, string Tank, double? Level, IReadOnlyDictionary<string, double> Quality);

/// <summary>Puts measurements in place of the stocks that a plan expected.</summary>
internal static class Gauges
{
    /// <summary>
    /// A level that is off by this share of its tank is more likely a slip, or a move that nobody planned.
    /// </summary>
    private const double Surprising = 0.1;

    /// <exception cref="InvalidInputException">A gauge does not fit the plant.</exception>
    public static Instance Applied(Instance plant, IReadOnlyList<Gauge> gauges, Faults faults)
    {
        var (network, tanks) = (new Network(plant), new Dictionary<string, Tank>());
        if (gauges.Count == 0)
            faults.WarnAt("", "no tank is listed, so all stay as planned");
        foreach (var gauge in gauges)
        {
            if (network.TankNamed(gauge.Tank) is not { } expected)
                faults.AddAt(
                    gauge.Place,
                    $"no tank is named '{gauge.Tank}'{Faults.Suggest(gauge.Tank, network.Tanks.Select(tank => tank.Name))}"
                );
            else if (!tanks.TryAdd(gauge.Tank, Gauged(network, expected, gauge)))
                faults.AddAt(gauge.Place, $"{gauge.Tank} is given twice");
            else if (FaultOf(plant, tanks[gauge.Tank]) is { } fault)
                faults.AddAt(gauge.Place, fault);
            else if (Math.Abs(gauge.Level - expected.Initial ?? 0) > Surprising * network.Sizes.Ceiling(expected))
                faults.WarnAt(
                    gauge.Place,
                    Invariant(
                        $"{gauge.Tank} holds {gauge.Level}, but the plan expected {expected.Initial:G6}; its blend is taken to be the planned one"
                    )
                );
        }
        faults.ThrowIfAny();
        return plant.WithTanks(tank => tanks.GetValueOrDefault(tank.Name, tank));
    }

    private static Tank Gauged(Network network, Tank tank, Gauge gauge)
    {
        double level = gauge.Level ?? tank.Initial;
        if (tank.Contents.Count > 0 && level > 0)
        {
            var contents = tank.Contents.ToDictionary(
                entry => entry.Key,
                entry => entry.Value * (level / tank.Initial)
            );
            tank = tank with { Initial = contents.Values.Sum(), Contents = contents };
        }
        else
            tank = tank with
            {
                Initial = level,
                Contents = new Dictionary<string, double>(),
                Measured = new Dictionary<string, double>(),
                Quality = network.Instance.Components.Zip(network.Assays.Opening(tank)).ToDictionary(),
            };
        return tank.WithOpening(gauge.Quality);
    }

    private static string? FaultOf(Instance plant, Tank tank)
    {
        if (!(tank.Initial >= 0) || OpeningBreaches.IsFarFromLimits(tank))
            return Invariant($"{tank.Initial:G9} is too far outside {tank.Name}'s limits, {tank.Min} to {tank.Max}");
        foreach (var (key, value, spec) in OpeningBreaches.OffSpec(plant, tank))
        {
            if (!OpeningBreaches.IsLittleOff(plant, key, value, spec))
                return Invariant(
                    $"{key} {value:G9} is {(plant.Format > 1 ? "too far " : "")}outside {tank.Name}'s spec, {spec.Min} to {spec.Max}"
                );
        }
        return null;
    }
}
