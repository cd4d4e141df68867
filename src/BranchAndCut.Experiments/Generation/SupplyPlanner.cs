using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Experiments.Generation;

/// <summary>
/// Finds storage tanks and vessels for given transfers: a vessel comes shortly before its crude runs out.
/// </summary>
internal sealed class SupplyPlanner
{
    private readonly Sampler draw;
    private readonly bool[] berthTaken;
    private readonly List<(int Tank, int First, int Last, int Volume)> cargoes = [];

    /// <summary>Appends the vessels' unloading to <paramref name="flows"/>.</summary>
    public SupplyPlanner(
        Sampler draw,
        int periods,
        List<Dictionary<string, double>> crudes,
        List<Flow> flows,
        bool tight
    )
    {
        this.draw = draw;
        berthTaken = new bool[periods + 1];
        double inventoryCost = draw.Between(4, 5) / 100.0,
            unloadingCost = draw.Between(7, 10),
            waitingCost = draw.Between(4, 6);
        for (int s = 0; s < crudes.Count; s++)
        {
            double[] sent = new double[periods + 1];
            foreach (var flow in flows.Where(flow => flow.From == $"S{s + 1}"))
                sent[flow.Period] += flow.Volume;
            var (initial, peak) = PlanCargoes(s, sent);
            int size = draw.Between(100, 140, 10);
            Tanks.Add(
                new Tank
                {
                    Name = $"S{s + 1}",
                    Max = Math.Max(tight ? 0 : size, 10 * Math.Ceiling(peak / 10)),
                    Initial = initial,
                    Quality = crudes[s],
                    InventoryCost = inventoryCost,
                }
            );
        }
        int arrival = 1;
        foreach (var (tank, first, last, volume) in cargoes.OrderBy(cargo => cargo.First))
        {
            string name = $"V{Vessels.Count + 1}";
            arrival = Math.Max(arrival, first - draw.Between(0, 2));
            Vessels.Add(
                new Vessel
                {
                    Name = name,
                    Arrival = arrival,
                    Volume = volume,
                    Quality = crudes[tank],
                    UnloadingCost = unloadingCost,
                    WaitingCost = waitingCost,
                }
            );
            Lines.Add(new(name, Tanks[tank].Name, 0, Generator.LineRate));
            Berthings.Add(new(name, first, last));
            for (int t = first; t <= last; t++)
                flows.Add(new(name, Tanks[tank].Name, t, (double)volume / (last - first + 1), crudes[tank]));
        }
    }

    public List<Tank> Tanks { get; } = [];

    public List<Vessel> Vessels { get; } = [];

    public List<Line> Lines { get; } = [];

    public List<Berthing> Berthings { get; } = [];

    /// <summary>
    /// Where no quiet period and free berth can be found before a shortage, the tank starts with more.
    /// </summary>
    private (double Initial, double Peak) PlanCargoes(int tank, double[] sent)
    {
        double initial = draw.Between(35, 75, 5),
            stock = initial;
        double[] received = new double[sent.Length];
        for (int t = 1; t < sent.Length; t++)
        {
            stock -= sent[t];
            while (stock < 0)
            {
                bool IsFree(int period) => period >= 1 && !berthTaken[period] && sent[period] == 0;
                int LatestSlot(int stay) =>
                    Enumerable
                        .Range(1, t - 1)
                        .LastOrDefault(last => last > t - 12 && IsFree(last) && IsFree(last - stay + 1));
                int stay = LatestSlot(2) > 0 ? 2 : 1,
                    last = LatestSlot(stay),
                    volume = last == 0 ? 5
                    : stay == 2 ? draw.Between(60, 100, 10)
                    : draw.Between(40, 50, 10);
                stock += volume;
                if (last == 0)
                    initial += volume;
                else
                    cargoes.Add((tank, last - stay + 1, last, volume));
                for (int period = last - stay + 1; last > 0 && period <= last; period++)
                {
                    berthTaken[period] = true;
                    received[period] = (double)volume / stay;
                }
            }
        }
        double level = initial,
            peak = initial;
        for (int t = 1; t < sent.Length; t++)
            peak = Math.Max(peak, level += received[t] - sent[t]);
        return (initial, peak);
    }
}
