using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Coarse;

/// <summary>A parcel, a plain cargo or an opening stock, with the first period of a run that can feed it.</summary>
internal sealed record Supply(int Lot, double Volume, int Ready);

/// <summary>
/// A plant's lots: each tank's opening stock, and the cargoes of each assay. Tanks that mix never part the crudes of
/// one lot, so every volume is a sum of lots, and its qualities and margin are theirs.
/// </summary>
internal sealed class LotSet
{
    private const int Never = int.MaxValue;

    private readonly Network network;
    private readonly List<double[]> assays = [];
    private readonly Dictionary<string, int> openings = [];
    private readonly Dictionary<string, int[]> cargoes = [];
    private readonly Dictionary<(string, int), int> firstHeld = [],
        firstSent = [];

    /// <param name="crude">The plant's model.</param>
    /// <param name="stays">Its vessels' earliest stays.</param>
    public LotSet(CrudeModel crude, IReadOnlyList<Stay> stays)
    {
        network = crude.Network;
        var plant = network.Instance;
        AreApart =
            crude.Plan.Blending == Blending.Exact
            && (plant.Crudes.Any(grade => grade.Margin != 0) || plant.Specs.Any());
        if (!AreApart)
            assays.Add(
                network.Assays.All.MaxBy(assay => assay[network.Assays.Margin]) ?? new double[network.Assays.Length]
            );
        foreach (var (terms, first, _) in stays)
        {
            var vessel = terms.Vessel;
            cargoes[vessel.Name] = [.. network.Assays.Cargo(vessel).Select(assay => Add(assay, mayJoin: true))];
            double before = 0;
            foreach (var (parcel, lot) in cargoes[vessel.Name].Index())
            {
                double volume = VolumeOf(vessel, parcel),
                    wait = before > 0 ? before / (terms.TopRate * crude.VolumeUnit) * (1 - 1e-9) : 0;
                Spread(vessel.Name, lot, volume, (int)Math.Min(first + wait, network.Periods + 1));
                before += volume;
            }
        }
        foreach (var tank in network.Tanks.Where(tank => tank.Initial > 0))
        {
            int lot = openings[tank.Name] = Add(network.Assays.Opening(tank), mayJoin: !network.IsCharging(tank.Name));
            firstHeld[(tank.Name, lot)] = 0;
            Spread(tank.Name, lot, tank.Initial, 1);
        }
    }

    /// <summary>
    /// False where qualities do not matter, or may be un-mixed. All crude is then one lot, of the best margin.
    /// </summary>
    public bool AreApart { get; }

    public int Count => assays.Count;

    public List<Supply> Supplies { get; } = [];

    public double[] AssayOf(int lot) => assays[lot];

    /// <summary>Null if the tank starts empty.</summary>
    public int? OpeningOf(Tank tank) => openings.TryGetValue(tank.Name, out int lot) ? lot : null;

    public double VolumeIn(Vessel vessel, int lot) =>
        cargoes[vessel.Name].Select((its, parcel) => its == lot ? VolumeOf(vessel, parcel) : 0).Sum();

    /// <summary>The first period at whose end a tank can hold some of a lot.</summary>
    public int FirstHeld(string tank, int lot) => firstHeld.GetValueOrDefault((tank, lot), Never);

    /// <summary>The first period in which a vessel or tank can send some of a lot.</summary>
    public int FirstSent(string sender, int lot) => firstSent.GetValueOrDefault((sender, lot), Never);

    /// <summary>Follows each lot's share through a schedule.</summary>
    public Mixing Trace(Movements moved)
    {
        double[] Pure(int? lot) => [.. Enumerable.Range(0, Count).Select(other => other == lot ? 1.0 : 0)];
        return new(moved, tank => Pure(OpeningOf(tank)), vessel => [.. cargoes[vessel.Name].Select(lot => Pure(lot))]);
    }

    private static double VolumeOf(Vessel vessel, int parcel) =>
        vessel.Parcels.Count > 0 ? vessel.Parcels[parcel].Volume : vessel.Volume;

    /// <summary>A charging tank's opening stock joins no other lot, as <see cref="Fills"/> follow it.</summary>
    private int Add(double[] assay, bool mayJoin)
    {
        int lot =
            !AreApart ? 0
            : mayJoin ? assays.FindIndex(other => other.SequenceEqual(assay))
            : -1;
        if (lot >= 0)
            return lot;
        assays.Add(assay);
        return assays.Count - 1;
    }

    /// <summary>Dijkstra's search for how soon a supply reaches each tank, and a unit.</summary>
    private void Spread(string source, int lot, double volume, int from)
    {
        var (queue, done) = (new PriorityQueue<string, int>([(source, from)]), new HashSet<string>());
        int ready = Never;
        while (queue.TryDequeue(out string? sender, out int period))
        {
            if (!done.Add(sender))
                continue;
            firstSent[(sender, lot)] = Math.Min(FirstSent(sender, lot), period);
            foreach (int line in network.LinesOutOf(sender))
            {
                // A run may begin on a shut line that has no least rate.
                bool waits = !network.IsFeed(line) || network.Sizes.LeastRate(line) > 0;
                int t = period;
                while (waits && t <= network.Periods && network.IsShut(line, t))
                    t++;
                if (t > network.Periods)
                    continue;
                if (network.TankNamed(network.Lines[line].To) is not { } tank)
                {
                    ready = Math.Min(ready, t);
                    continue;
                }
                firstHeld[(tank.Name, lot)] = Math.Min(FirstHeld(tank.Name, lot), t);
                queue.Enqueue(
                    tank.Name,
                    t + (network.SendsWhileReceiving(tank) ? 0 : 1 + Math.Min(tank.Settling, network.Periods))
                );
            }
        }
        Supplies.Add(new(lot, volume, ready));
    }
}
