using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Plants;

/// <summary>
/// Draws every spec in by a margin, so that a lab may find a blend that much off without its breaking the spec. A stock
/// that already lies within a margin must stay usable, so it is taken to lie on the new limit. That moves it by the
/// margin at most, and so any blend of such stocks: what keeps the new limits keeps the true ones.
/// </summary>
internal static class SpecMargins
{
    /// <exception cref="InvalidInputException">A margin does not fit the plant.</exception>
    public static Instance Applied(Instance plant, IReadOnlyDictionary<string, double> margins)
    {
        if (margins.Count == 0)
            return plant;
        var faults = new Faults("specMargins");
        foreach (var (key, margin) in margins)
        {
            if (!plant.Components.Contains(key))
                faults.AddAt(key, $"no component has this name{Faults.Suggest(key, plant.Components)}");
            else if (!(margin >= 0 && double.IsFinite(margin)))
                faults.AddAt(key, Invariant($"{margin} must be 0 or more"));
            else if (
                plant
                    .Specs.FirstOrDefault(entry => entry.Key == key && entry.Value.Max - entry.Value.Min < 2 * margin)
                    .Value is
                { } narrow
            )
                faults.AddAt(
                    key,
                    Invariant($"{margin} at each end leaves nothing of the spec {narrow.Min} to {narrow.Max}")
                );
        }
        faults.ThrowIfAny();

        var network = new Network(plant);
        return plant
            .WithTanks(tank =>
                tank.WithOpening(
                    margins.ToDictionary(entry => entry.Key, entry => Taken(network, tank, entry.Key, entry.Value))
                )
            )
            .WithSpecs(specs =>
                specs.ToDictionary(
                    entry => entry.Key,
                    entry => Narrowed(entry.Value, margins.GetValueOrDefault(entry.Key))
                )
            );
    }

    private static Spec Narrowed(Spec spec, double margin) => new(spec.Min + margin, spec.Max - margin);

    private static double Taken(Network network, Tank tank, string key, double margin)
    {
        double value = network.Assays.Opening(tank)[network.Assays.Keys.IndexOf(key)];
        var duties = network
            .LinesOutOf(tank.Name)
            .Where(network.IsFeed)
            .SelectMany(line => network.DutiesOf(network.Lines[line].To));
        var shifts = duties
            .Select(duty => duty.Spec)
            .Append(tank.Spec)
            .Append(network.SendSpecIn(tank, 1))
            .Select(specs => specs.GetValueOrDefault(key))
            .OfType<Spec>()
            .Where(spec =>
                Math.Max(spec.Min - value, value - spec.Max) <= margin
                || OpeningBreaches.IsLittleOff(network.Instance, key, value, spec)
            )
            .Select(spec => Math.Max(spec.Min + margin, Math.Min(value, spec.Max - margin)) - value);
        return value + Math.Clamp(shifts.DefaultIfEmpty().MaxBy(Math.Abs), -margin, margin);
    }
}
