using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Plants;

/// <summary>A schedule's flows by line and period, and the tank levels that follow from them.</summary>
internal sealed class Movements
{
    private readonly List<Flow>?[,] flows;
    private readonly double[,] volumes;
    private readonly Dictionary<string, double[]> levels = [];

    /// <summary>Flows on no line or in no period are left out; the verifier reports them.</summary>
    public Movements(Network network, Schedule schedule)
    {
        Network = network;
        Schedule = schedule;
        int periods = network.Periods;
        flows = new List<Flow>?[network.Lines.Count, periods + 1];
        volumes = new double[network.Lines.Count, periods + 1];
        foreach (var flow in schedule.Flows)
        {
            if (network.LineBetween(flow.From, flow.To) is not { } line || flow.Period < 1 || flow.Period > periods)
                continue;
            (flows[line, flow.Period] ??= []).Add(flow);
            volumes[line, flow.Period] += flow.Volume;
        }
        foreach (var tank in network.Tanks)
        {
            double[] level = levels[tank.Name] = new double[periods + 1];
            level[0] = tank.Initial;
            for (int t = 1; t <= periods; t++)
                level[t] = level[t - 1] + (Inflow(tank.Name, t) - Outflow(tank.Name, t));
        }
    }

    public Network Network { get; }
    public Schedule Schedule { get; }

    /// <summary>One flow at most, or one for each parcel.</summary>
    public IReadOnlyList<Flow> FlowsOn(int line, int period) => flows[line, period] ?? (IReadOnlyList<Flow>)[];

    public double Volume(int line, int period) => volumes[line, period];

    /// <summary>Of one parcel, from 1; or with null of a sender that has none.</summary>
    public double Volume(int line, int period, int? parcel) =>
        flows[line, period]?.Find(flow => flow.Parcel == parcel)?.Volume ?? 0;

    public double Inflow(string name, int period) => Total(Network.LinesInto(name), period);

    public double Outflow(string name, int period) => Total(Network.LinesOutOf(name), period);

    public double Level(string tank, int period) => levels[tank][period];

    public double Total(IReadOnlyList<int> lines, int period)
    {
        double sum = 0;
        for (int i = 0; i < lines.Count; i++)
            sum += volumes[lines[i], period];
        return sum;
    }

    public Berthing? StayOf(Vessel vessel) => Schedule.Berthings.FirstOrDefault(stay => stay.Vessel == vessel.Name);

    public IReadOnlyList<string> TanksOn(Unit unit, int period)
    {
        if (period == 0)
            return unit.OpeningTanks;
        foreach (var feed in Schedule.Feeds)
        {
            if (feed.Unit == unit.Name)
                return feed.TanksIn(period);
        }
        return [];
    }

    /// <summary>Whether the unit runs in this period and the one before, on different tanks.</summary>
    public bool ChangesOver(Unit unit, int period)
    {
        var (before, now) = (TanksOn(unit, period - 1), TanksOn(unit, period));
        return before.Count > 0 && now.Count > 0 && (before.Count != now.Count || !now.All(before.Contains));
    }

    /// <summary>The last period up to this one in which the tank received, or 0.</summary>
    public int LastReceipt(string tank, int period)
    {
        while (period > 0 && Inflow(tank, period) <= Network.Sizes.Dust)
            period--;
        return period;
    }
}
