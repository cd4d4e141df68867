using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// A schedule, answering the questions that give columns their values. It need not be feasible, or even fit the
/// instance.
/// </summary>
/// <param name="network">The plant.</param>
/// <param name="schedule">The schedule.</param>
/// <param name="takesStatedQualities">Whether a flow carries what it states, as under linear blending, rather than what
/// it truly does.</param>
internal sealed class Witness(Network network, Schedule schedule, bool takesStatedQualities)
{
    private readonly Dictionary<(string, int), double[]> contents = [];
    private readonly Dictionary<(string, string?), int[]> counts = [];
    private Mixing? mixing;

    public Movements Moved { get; } = new(network, schedule);

    /// <summary>What is followed through the tanks.</summary>
    public Func<Movements, Mixing> Mix { private get; init; } = moved => new Mixing(moved);

    public Mixing Mixing => mixing ??= Mix(Moved);

    public int First(Vessel vessel) => Moved.StayOf(vessel)?.First ?? int.MaxValue;

    public int Last(Vessel vessel) => Moved.StayOf(vessel)?.Last ?? int.MaxValue;

    public bool Feeds(Tank tank, IReadOnlyList<Unit> units, int period)
    {
        for (int i = 0; i < units.Count; i++)
        {
            if (Moved.TanksOn(units[i], period).Contains(tank.Name))
                return true;
        }
        return false;
    }

    public bool Feeds(Tank tank, int period) => Feeds(tank, network.Instance.Units, period);

    public bool Starts(Tank tank, IReadOnlyList<Unit> units, int period) =>
        Feeds(tank, units, period) && !Feeds(tank, units, period - 1);

    /// <summary>
    /// How often in periods 2 to <paramref name="period"/> the tank comes to these units while they run.
    /// </summary>
    public int StartsUpTo(Tank tank, IReadOnlyList<Unit> units, int period) =>
        CountUpTo((units[0].Name, tank.Name), period, t =>
            Starts(tank, units, t) && !network.IsOut(units[0].Name, t - 1)
        );

    public int ChangeoversUpTo(Unit unit, int period) =>
        CountUpTo((unit.Name, null), period, t => Moved.ChangesOver(unit, t));

    public int Restarts(Tank tank) =>
        CountUpTo((tank.Name, null), network.Periods, t => Starts(tank, network.Instance.Units, t));

    public bool Flows(double volume) => volume > network.Sizes.Dust;

    /// <summary>Whether a line is in use. In period 0 that is if it has an operation under way.</summary>
    public bool Runs(int line, int period) =>
        period == 0 ? network.Lines[line].Carried is not null : Flows(Moved.Volume(line, period));

    public bool Begins(int line, int period) => Runs(line, period) && !Runs(line, period - 1);

    /// <summary>What a line carries of one parcel, from 0.</summary>
    public double Parcel(int line, int parcel, int period) =>
        Moved.FlowsOn(line, period).Sum(flow => (flow.Parcel ?? 1) == parcel + 1 ? flow.Volume : 0);

    /// <summary>The amount of a property on some lines, counted from a base value.</summary>
    public double Amount(IReadOnlyList<int> lines, int property, int period, double baseValue)
    {
        double sum = 0;
        foreach (int line in lines)
        {
            foreach (var flow in Moved.FlowsOn(line, period))
                sum += flow.Volume * (ValueOn(flow, property) - baseValue);
        }
        return sum;
    }

    /// <summary>A tank's content of a property, counted from a base value that is the same in every call.</summary>
    public double Content(Tank tank, int property, int period, double baseValue)
    {
        if (!contents.TryGetValue((tank.Name, property), out var content))
        {
            content = contents[(tank.Name, property)] = new double[network.Periods + 1];
            content[0] = tank.Initial * (network.Assays.Opening(tank)[property] - baseValue);
            for (int t = 1; t < content.Length; t++)
                content[t] =
                    content[t - 1]
                    + Amount(network.LinesInto(tank.Name), property, t, baseValue)
                    - Amount(network.LinesOutOf(tank.Name), property, t, baseValue);
        }
        return content[period];
    }

    private double ValueOn(Flow flow, int property)
    {
        double? stated =
            !takesStatedQualities ? null
            : property == network.Assays.Margin ? flow.Margin
            : flow.Quality.TryGetValue(network.Assays.Keys[property], out double value) ? value
            : null;
        return stated ?? Mixing.On(flow)[property];
    }

    private int CountUpTo((string, string?) key, int period, Func<int, bool> happens)
    {
        if (!counts.TryGetValue(key, out int[]? soFar))
        {
            soFar = counts[key] = new int[network.Periods + 1];
            for (int t = 2; t < soFar.Length; t++)
                soFar[t] = soFar[t - 1] + (happens(t) ? 1 : 0);
        }
        return soFar[period];
    }
}
