using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>Chooses from where to fill a tank: the best of a few draws, by stocks and specs.</summary>
internal sealed class Recipes(Bench bench)
{
    private const int MostSources = 4;

    /// <summary>Draws go on up to the second figure while none is on spec.</summary>
    private const int UsualDraws = 5,
        MostDraws = 16;

    /// <summary>
    /// How much a lack of stock, unlike crude and chance weigh against a miss of the specs, by volume.
    /// </summary>
    private const double LackWeight = 0.1,
        MixingWeight = 0.5,
        Noise = 0.03;

    private readonly Blender blender = new(bench.Plant);
    private readonly FlatLine[] drawn = new FlatLine[MostSources];

    /// <summary>The sources of a volume, with the volume of each; none if the tank has no inlet.</summary>
    public Part[] Draw(int tank, int period, double volume, Limit[] aimed)
    {
        var (flat, state) = (bench.Plant.Tanks[tank], bench.Before(period));

        bool blends = flat.Limits.Length + aimed.Length > 0,
            staysPure = !blends && bench.Chance(bench.KeepsPure ? 0.85 : 0.2),
            isOnSpec = false;
        Part[] best = [];
        double bestScore = double.PositiveInfinity;
        for (
            int draw = 0, draws = staysPure ? MostDraws : bench.Between(1, UsualDraws);
            flat.Inlets.Length > 0 && draw < (isOnSpec ? draws : MostDraws);
            draw++
        )
        {
            int count = DrawSources(
                flat,
                volume,
                blends ? 0.65
                    : staysPure ? 0
                    : 0.2
            );
            blender.Meet(state, aimed, tank);
            blender.Meet(state, flat.Limits, tank);
            double miss = blender.Miss(state, aimed, tank) / 2 + blender.Miss(state, flat.Limits, tank),
                score = miss + Math.Sqrt(Noise * volume * miss) + Noise * volume * bench.Random.NextDouble();
            isOnSpec |= miss == 0;
            for (int i = 0; i < count; i++)
            {
                score += LackWeight * Math.Max(0, blender.Volumes[i] - state.Stock(drawn[i].From));
                score += Limit.Miss(
                    bench.Plant.Tanks[drawn[i].From].SendLimits,
                    state.Assay(drawn[i].From),
                    blender.Volumes[i]
                );
                if (staysPure)
                    score +=
                        MixingWeight
                        * blender.Volumes[i]
                        * Math.Sqrt(bench.Plant.Distance(state.Assay(tank), state.Assay(drawn[i].From)));
            }
            if (score >= bestScore)
                continue;
            bestScore = score;
            var parts = new List<Part>(count);
            for (int i = 0; i < count; i++)
            {
                if (blender.Volumes[i] > 1e-4 * volume)
                    parts.Add(new(drawn[i], blender.Volumes[i]));
            }
            best = [.. parts];
        }
        return best;
    }

    /// <summary>Whether lines can run at once, in these shares.</summary>
    public bool CanJoin(Part[] parts)
    {
        double least = 0,
            most = double.PositiveInfinity;
        foreach (var (line, rate) in parts)
        {
            (least, most) = (Math.Max(least, line.Min / rate), Math.Min(most, line.Top / rate));
            int sources = 0;
            foreach (var other in parts)
                sources += other.Line.Pipeline == line.Pipeline ? 1 : 0;
            if (line.Pipeline >= 0 && sources > bench.Plant.Network.Instance.Pipelines[line.Pipeline].MaxSources)
                return false;
        }
        return least <= most;
    }

    /// <summary>Puts a source into the blender, and each further one by a chance.</summary>
    private int DrawSources(FlatTank tank, double volume, double further)
    {
        var (count, lots) = (0, 0.0);
        blender.Clear();
        do
        {
            var line = bench.Any(tank.Inlets);
            if (Array.IndexOf(drawn, line, 0, count) >= 0 || (count > 0 && lots + line.Line.MinLot > volume))
                continue;
            lots += line.Line.MinLot;
            drawn[count++] = line;
            blender.Add(line.From, volume * bench.Random.NextDouble(), line.Line.MinLot, volume);
        } while (count < MostSources && bench.Chance(further));
        blender.Reach(volume);
        return count;
    }
}
