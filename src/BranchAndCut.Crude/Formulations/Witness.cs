namespace BranchAndCut.Crude.Formulations;

/// <summary>A schedule, answering the questions that give columns their values. It need not be feasible, or even fit the instance.</summary>
internal sealed class Witness(Network network, Schedule schedule)
{
    private readonly Dictionary<string, Berthing> stays = schedule
        .Berthings.DistinctBy(stay => stay.Vessel)
        .ToDictionary(stay => stay.Vessel);
    private readonly Dictionary<string, Feed> feeds = schedule
        .Feeds.DistinctBy(feed => feed.Unit)
        .ToDictionary(feed => feed.Unit);
    private readonly Dictionary<(string, string), double[]> contents = [];

    public Movements Moved { get; } = new(network, schedule);

    public int First(Vessel vessel) => stays.GetValueOrDefault(vessel.Name)?.First ?? int.MaxValue;

    public int Last(Vessel vessel) => stays.GetValueOrDefault(vessel.Name)?.Last ?? int.MaxValue;

    public string? TankOf(Unit unit, int period) =>
        feeds.GetValueOrDefault(unit.Name)?.Tanks.ElementAtOrDefault(period - 1);

    public bool Feeds(Tank tank, IReadOnlyList<Unit> units, int period) =>
        units.Any(unit => TankOf(unit, period) == tank.Name);

    public bool Feeds(Tank tank, int period) => Feeds(tank, network.Instance.Units, period);

    /// <summary>How often in periods 2 to <paramref name="period"/> the tank comes to these units from elsewhere or from idling.</summary>
    public int Starts(Tank tank, IReadOnlyList<Unit> units, int period) =>
        Enumerable.Range(2, Math.Max(0, period - 1)).Count(t => Feeds(tank, units, t) && !Feeds(tank, units, t - 1));

    public bool Flows(double volume) => volume > 1e-7 * network.TypicalVolume;

    /// <summary>The amount of a component on some lines, counted from a base quality.</summary>
    public double Amount(IEnumerable<int> lines, string component, int period, double baseQuality) =>
        lines.Sum(line =>
            Moved.FlowOn(line, period) is { } flow
                ? flow.Volume
                    * (
                        flow.Quality.GetValueOrDefault(component, network.InitialQuality(flow.From, component))
                        - baseQuality
                    )
                : 0
        );

    /// <summary>A tank's content of a component above its spec's minimum.</summary>
    public double Content(Tank tank, string component, int period)
    {
        if (!contents.TryGetValue((tank.Name, component), out var content))
        {
            double least = tank.Spec[component].Min;
            content = contents[(tank.Name, component)] = new double[network.Instance.Periods + 1];
            content[0] = tank.Initial * (tank.Quality[component] - least);
            for (int t = 1; t < content.Length; t++)
                content[t] =
                    content[t - 1]
                    + Amount(network.LinesInto(tank.Name), component, t, least)
                    - Amount(network.LinesOutOf(tank.Name), component, t, least);
        }
        return content[period];
    }
}
