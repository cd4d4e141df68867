using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Plants;

/// <summary>Simulates perfect mixing: in each period a tank first receives and mixes, then sends.</summary>
internal sealed class Mixing
{
    private readonly Dictionary<string, double[][]> assays = [];
    private readonly Dictionary<string, List<double[]>> cargoes = [];

    public Mixing(Movements moved)
        : this(moved, moved.Network.Assays.Opening, moved.Network.Assays.Cargo) { }

    /// <summary>Mixes any vectors in place of the assays.</summary>
    public Mixing(Movements moved, Func<Tank, double[]> opening, Func<Vessel, List<double[]>> cargo)
    {
        Moved = moved;
        var network = moved.Network;
        foreach (var vessel in network.Instance.Vessels)
            cargoes[vessel.Name] = cargo(vessel);
        foreach (var tank in network.Tanks)
        {
            assays[tank.Name] = new double[network.Periods + 1][];
            assays[tank.Name][0] = opening(tank);
        }
        for (int t = 1; t <= network.Periods; t++)
        {
            foreach (double[][] history in assays.Values)
                history[t] = history[t - 1];
            foreach (var tank in network.MixingOrder)
            {
                if (moved.Inflow(tank.Name, t) > 0)
                    assays[tank.Name][t] = Mixed(tank.Name, t);
            }
        }
    }

    public Movements Moved { get; }

    /// <summary>A tank's assay after it has mixed in a period. An empty tank keeps its last one.</summary>
    public double[] In(string tank, int period) => assays[tank][period];

    public double[] On(Flow flow) =>
        cargoes.TryGetValue(flow.From, out var parcels)
            ? parcels[Math.Clamp(flow.Parcel ?? 1, 1, parcels.Count) - 1]
            : In(flow.From, flow.Period);

    /// <summary>The assay of all that a unit takes in a period; null if it takes nothing.</summary>
    public double[]? Into(string unit, int period) =>
        Moved.Inflow(unit, period) > Moved.Network.Sizes.Dust
            ? Blend(new double[Moved.Network.Assays.Length], 0, unit, period)
            : null;

    public bool HoldsCrude(string tank, int period) =>
        Moved.Level(tank, period) + Moved.Outflow(tank, period) > Moved.Network.Sizes.Dust;

    /// <summary>The schedule with each flow's true quality.</summary>
    public Schedule TrueSchedule()
    {
        var components = Moved.Network.Instance.Components;
        Dictionary<string, double> QualityOf(Flow flow)
        {
            var quality = new Dictionary<string, double>();
            for (int k = 0; k < components.Count; k++)
                quality[components[k]] = On(flow)[k];
            return quality;
        }
        return Moved.Schedule with
        {
            Flows = [.. Moved.Schedule.Flows.Select(flow => flow with { Quality = QualityOf(flow), Margin = null })],
        };
    }

    private double[] Mixed(string tank, int period) =>
        Blend([.. In(tank, period - 1)], Math.Max(0, Moved.Level(tank, period - 1)), tank, period);

    /// <summary>Each flow moves the blend by its share of the way, so that equal values stay exactly equal.</summary>
    private double[] Blend(double[] blend, double volume, string receiver, int period)
    {
        foreach (int line in Moved.Network.LinesInto(receiver))
        {
            foreach (var flow in Moved.FlowsOn(line, period))
            {
                if (flow.Volume <= 0)
                    continue;
                double[] added = On(flow);
                double share = flow.Volume / (volume + flow.Volume);
                for (int k = 0; k < blend.Length; k++)
                    blend[k] = share == 1 ? added[k] : blend[k] + share * (added[k] - blend[k]);
                volume += flow.Volume;
            }
        }
        return blend;
    }
}
