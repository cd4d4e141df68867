namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// A greedy outline: the unit that is furthest behind takes the free tank that is furthest behind its demand, for
/// most of a tankful.
/// </summary>
internal static class FirstOutline
{
    private const double Fill = 0.8;

    public static Outline Of(FlatPlant plant, SupplyMoves supply, Random random)
    {
        var lanes = Array.ConvertAll(plant.Lanes, _ => new List<FeedRun>());
        int[] reached = Array.ConvertAll(plant.Lanes, lane => lane.First),
            freeFrom = new int[plant.Tanks.Length];
        double[] fed = new double[plant.Tanks.Length];
        while (
            Enumerable
                .Range(0, lanes.Length)
                .Where(lane => reached[lane] <= plant.Lanes[lane].Last)
                .OrderBy(lane => reached[lane])
                .FirstOrDefault(-1)
                is >= 0
                    and int lane
        )
        {
            int t = reached[lane];
            var unit = plant.Units[plant.Lanes[lane].Unit];
            double Progress(int tank) =>
                (fed[tank] + random.NextDouble() * plant.PeriodFeed)
                / Math.Max(plant.PeriodFeed, plant.Tanks[tank].Tank.Delivery.Min);
            var line = unit.Lines.MinBy(line => (Math.Max(0, freeFrom[line.From] - t), Progress(line.From)))!;
            var tank = plant.Tanks[line.From].Tank;
            double rate = Math.Max(plant.Network.Sizes.Dust, (Math.Max(line.Min, unit.Unit.MinRate) + line.Top) / 2),
                volume = (t == 1 ? tank.Initial : Fill * tank.Max) - tank.Min;
            int length = (int)Math.Clamp(volume / rate, 1, plant.Lanes[lane].Last - t + 1);
            lanes[lane].Add(new([new(line, 0.5, supply.PlainRefill(line.From))], length, 0.5));
            fed[line.From] += rate * length;
            reached[lane] += length;
            freeFrom[line.From] = reached[lane] + tank.Settling + (length + 1) / 2;
        }
        return new(
            [.. lanes.Select((runs, lane) => RunMoves.Tidied(runs, plant.Units[plant.Lanes[lane].Unit].Unit))],
            Array.ConvertAll(plant.Parcels, supply.PlainLanding),
            [.. plant.Tanks.Select((_, tank) => supply.PlainRefill(tank))]
        );
    }
}
