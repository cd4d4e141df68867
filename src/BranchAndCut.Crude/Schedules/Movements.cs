namespace BranchAndCut.Crude.Schedules;

/// <summary>A schedule's flows by line and period, and the tank levels that follow from them.</summary>
internal sealed class Movements
{
    private readonly Flow?[,] flows;
    private readonly Dictionary<string, double[]> levels = [];

    /// <summary>Flows on no line or in no period are left out; the verifier reports them.</summary>
    public Movements(Network network, Schedule schedule)
    {
        Network = network;
        Schedule = schedule;
        int periods = network.Instance.Periods;
        flows = new Flow?[network.Instance.Lines.Count, periods + 1];
        foreach (var flow in schedule.Flows)
        {
            if (network.LineBetween(flow.From, flow.To) is { } line && flow.Period >= 1 && flow.Period <= periods)
                flows[line, flow.Period] = flow;
        }
        foreach (var tank in network.Tanks)
        {
            double[] level = levels[tank.Name] = new double[periods + 1];
            level[0] = tank.Initial;
            for (int t = 1; t <= periods; t++)
                level[t] = level[t - 1] + Inflow(tank.Name, t) - Outflow(tank.Name, t);
        }
    }

    public Network Network { get; }

    public Schedule Schedule { get; }

    public Flow? FlowOn(int line, int period) => flows[line, period];

    public double Volume(int line, int period) => flows[line, period]?.Volume ?? 0;

    public double Inflow(string name, int period) => Total(Network.LinesInto(name), period);

    public double Outflow(string name, int period) => Total(Network.LinesOutOf(name), period);

    public double Level(string tank, int period) => levels[tank][period];

    private double Total(List<int> lines, int period)
    {
        double sum = 0;
        foreach (int line in lines)
            sum += Volume(line, period);
        return sum;
    }
}
