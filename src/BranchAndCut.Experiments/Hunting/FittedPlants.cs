using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Experiments.Hunting;

/// <summary>
/// Draws a plant's limits in until a schedule only just meets them. A family takes its coefficients from those limits,
/// so its rows are then as tight on that schedule as they can be.
/// </summary>
internal sealed class FittedPlants(Random random, Movements moved)
{
    private readonly Network network = moved.Network;

    private IEnumerable<int> Periods => Enumerable.Range(1, network.Periods);

    /// <summary>Each limit is drawn in only most of the time, so that any of them may be the one that binds.</summary>
    public static Instance Around(Random random, Instance plant, Schedule schedule) =>
        new FittedPlants(random, new Movements(new Network(plant), schedule)).Build();

    private T Mostly<T>(T fitted, T old) => random.Chance(0.8) ? fitted : old;

    private Instance Build()
    {
        var plant = network.Instance;
        return plant.WithTanks(Fitted) with { Lines = [.. plant.Lines.Select(Fitted)] };
    }

    private Tank Fitted(Tank tank)
    {
        double[] levels = [.. Periods.Prepend(0).Select(t => moved.Level(tank.Name, t))];
        tank = tank with { Min = Mostly(Math.Max(0, levels.Min()), tank.Min), Max = Mostly(levels.Max(), tank.Max) };
        if (!network.IsCharging(tank.Name))
            return tank;
        var feeds = network.LinesOutOf(tank.Name).FindAll(network.IsFeed);
        return Mostly(tank with { Demand = Periods.Sum(t => moved.Total(feeds, t)), DemandRange = null }, tank);
    }

    private Line Fitted(Line line, int index)
    {
        var unit = network.IsFeed(index) ? moved.Schedule.Feeds.First(feed => feed.Unit == line.To) : null;
        bool IsOpen(int t) => unit?.TanksIn(t).Contains(line.From) ?? moved.Volume(index, t) > 0;
        double[] volumes = [.. Periods.Where(IsOpen).Select(t => moved.Volume(index, t))];
        double most = volumes.Append(line.MinRate).Max();
        return line with
        {
            MinRate = volumes.Length > 0 && random.Chance(0.3) ? volumes.Min() : line.MinRate,
            MaxRate = Mostly(most > 0 ? most : 1, line.MaxRate),
        };
    }
}
