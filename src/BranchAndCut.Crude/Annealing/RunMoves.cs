using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Annealing;

/// <summary>Random changes to which tanks feed when. Each keeps the length of every lane.</summary>
internal sealed class RunMoves(FlatPlant plant, SupplyMoves supply, Random random)
{
    private readonly List<FeedRun> runs = [],
        others = [];
    private Outline outline = null!;
    private int lane;

    private FlatUnit Unit => plant.Units[plant.Lanes[lane].Unit];

    /// <summary>Null if the change that was drawn does not apply.</summary>
    public Outline? Vary(Outline old, int period)
    {
        outline = old;
        lane = random.Next(old.Lanes.Length);
        runs.Clear();
        runs.AddRange(old.Lanes[lane]);
        int index = old.PickRun(plant, lane, period, random);
        bool isChanged = random.Next(20) switch
        {
            < 3 => Stretch(index, index + 2 * random.Next(2) - 1, Step()),
            < 6 => Stretch(index, Near(index), Step()),
            < 9 => Retank(index),
            < 11 => Swap(index, Near(index)),
            < 12 => Relocate(index, Near(index)),
            < 14 => Remove(index),
            < 16 => Insert(index),
            < 17 => Remove(index) && Insert(random.Next(runs.Count)),
            < 18 => Retank(index) && Retank(Near(index)),
            _ => Exchange(index),
        };
        return isChanged ? outline.WithLane(lane, Tidied(runs, Unit.Unit)) : null;
    }

    /// <summary>Joins neighbours on the same tanks, unless the unit may need steps in its rate.</summary>
    public static FeedRun[] Tidied(List<FeedRun> runs, Unit unit)
    {
        for (int i = runs.Count - 1; i > 0; i--)
        {
            if (
                runs[i].Tanks != runs[i - 1].Tanks
                || (unit.MaxRateChange is not null && (i < 2 || runs[i].Tanks != runs[i - 2].Tanks))
            )
                continue;
            runs[i - 1] = runs[i - 1] with { Length = runs[i - 1].Length + runs[i].Length };
            runs.RemoveAt(i);
        }
        return [.. runs];
    }

    private static FlatLine? LineFrom(int tank, FlatUnit unit)
    {
        foreach (var line in unit.Lines)
        {
            if (line.From == tank)
                return line;
        }
        return null;
    }

    private int Step() => random.Next(3) > 0 ? 1 : 1 + random.Next(1 + plant.Periods / (2 * runs.Count));

    private int Near(int index) =>
        random.Next(3) == 0
            ? random.Next(runs.Count)
            : Math.Clamp(index + (2 * random.Next(2) - 1) * (1 + random.Next(3)), 0, runs.Count - 1);

    /// <summary>One run takes periods from another, and those between them shift.</summary>
    private bool Stretch(int taker, int giver, int periods)
    {
        if (giver < 0 || giver >= runs.Count || giver == taker)
            return false;
        periods = Math.Min(periods, runs[giver].Length);
        runs[taker] = runs[taker] with { Length = runs[taker].Length + periods };
        if (periods == runs[giver].Length)
            runs.RemoveAt(giver);
        else
            runs[giver] = runs[giver] with { Length = runs[giver].Length - periods };
        return true;
    }

    /// <summary>Another tank in place of one, or one more, or one fewer.</summary>
    private bool Retank(int index)
    {
        var draws = runs[index].Draws;
        int at = random.Next(draws.Length),
            most = Math.Min(Unit.Unit.MaxTanks, FeedPlan.MostDraws);
        if (draws.Length > 1 && random.Next(4) == 0)
        {
            runs[index] = runs[index] with { Draws = [.. draws[..at], .. draws[(at + 1)..]] };
            return true;
        }
        var line = Unit.Lines[random.Next(Unit.Lines.Length)];
        if ((runs[index].Tanks >> line.From & 1) == 1)
            return false;
        runs[index] = runs[index] with
        {
            Draws =
                draws.Length < most && random.Next(2) == 0
                    ? [.. draws, NewDraw(line)]
                    : Outline.Replaced(draws, at, NewDraw(line)),
        };
        return true;
    }

    /// <summary>It copies the refill of another run of its tank, if it meets one.</summary>
    private Draw NewDraw(FlatLine line)
    {
        for (int tries = 0; tries < 4 && plant.Tanks[line.From].Inlets.Length > 0; tries++)
        {
            var draw = runs[random.Next(runs.Count)].Draws[0];
            if (draw.Line.From == line.From)
                return draw;
        }
        return new(line, 0.01 + random.NextDouble(), supply.PlainRefill(line.From));
    }

    private bool Swap(int first, int second)
    {
        (runs[first], runs[second]) = (runs[second], runs[first]);
        return first != second;
    }

    private bool Relocate(int from, int to)
    {
        var run = runs[from];
        runs.RemoveAt(from);
        runs.Insert(to, run);
        return from != to;
    }

    /// <summary>Its periods go to a neighbour, or one by one to runs of the same tanks, or to any.</summary>
    private bool Remove(int index)
    {
        if (runs.Count < 2)
            return false;
        var gone = runs[index];
        int way = random.Next(3);
        if (way == 0)
            return Stretch(
                index == 0 || (index < runs.Count - 1 && random.Next(2) == 0) ? index + 1 : index - 1,
                index,
                gone.Length
            );
        runs.RemoveAt(index);
        for (int period = 0; period < gone.Length; period++)
        {
            int taker = random.Next(runs.Count);
            for (
                int tries = 0;
                tries < 3 * runs.Count && way == 1 && (runs[taker].Tanks != gone.Tanks || IsFull(runs[taker]));
                tries++
            )
                taker = random.Next(runs.Count);
            for (int tries = 0; tries < runs.Count && IsFull(runs[taker]); tries++)
                taker = random.Next(runs.Count);
            runs[taker] = runs[taker] with { Length = runs[taker].Length + 1 };
        }
        return true;
    }

    private bool IsFull(FeedRun run) =>
        run.Draws is [{ Line: var line }]
        && (run.Length + 1) * Math.Max(line.Min, Unit.Unit.MinRate)
            > plant.Tanks[line.From].Tank.Max - plant.Tanks[line.From].Tank.Min;

    /// <summary>A new run takes a part of this one: at either end, or somewhere else in the lane.</summary>
    private bool Insert(int index)
    {
        var run = runs[index];
        if (run.Length < 2)
            return false;
        int periods = 1 + random.Next(run.Length - 1),
            way = random.Next(4),
            at = way < 2 ? index + way : random.Next(runs.Count + 1);
        runs[index] = run with { Length = run.Length - periods };
        runs.Insert(at, run with { Length = periods });
        return way == 3 || Retank(at);
    }

    /// <summary>Two lanes trade tanks: those of one run each, or of all runs from a period on or up to it.</summary>
    private bool Exchange(int index)
    {
        int other = random.Next(outline.Lanes.Length);
        if (other == lane)
            return Rename(index);
        others.Clear();
        others.AddRange(outline.Lanes[other]);
        var theirs = plant.Units[plant.Lanes[other].Unit];
        int period = plant.Lanes[lane].First,
            match = 0;
        for (int i = 0; i < index; i++)
            period += runs[i].Length;
        for (int t = plant.Lanes[other].First; match < others.Count - 1 && t + others[match].Length <= period; match++)
            t += others[match].Length;
        match = random.Next(2) == 0 ? match : random.Next(others.Count);
        if (Moved(others[match], Unit) is not { } coming || Moved(runs[index], theirs) is not { } going)
            return false;
        runs[index] = runs[index] with { Draws = coming };
        others[match] = others[match] with { Draws = going };
        outline = outline.WithLane(other, Tidied(others, theirs.Unit));
        return true;
    }

    private static Draw[]? Moved(FeedRun run, FlatUnit unit)
    {
        var draws = new Draw[run.Draws.Length];
        for (int i = 0; i < draws.Length; i++)
        {
            if (i >= unit.Unit.MaxTanks || LineFrom(run.Draws[i].Line.From, unit) is not { } line)
                return null;
            draws[i] = run.Draws[i] with { Line = line };
        }
        return draws;
    }

    /// <summary>A tank gives way to another in a stretch of runs that share it.</summary>
    private bool Rename(int index)
    {
        int tank = runs[index].Draws[random.Next(runs[index].Draws.Length)].Line.From;
        var draw = NewDraw(Unit.Lines[random.Next(Unit.Lines.Length)]);
        while (index > 0 && (runs[index - 1].Tanks >> tank & 1) == 1)
            index--;
        for (; index < runs.Count && (runs[index].Tanks >> tank & 1) == 1; index++)
        {
            if ((runs[index].Tanks >> draw.Line.From & 1) == 1)
                return false;
            runs[index] = runs[index] with
            {
                Draws = Array.ConvertAll(runs[index].Draws, old =>
                    old.Line.From == tank ? draw with { Weight = old.Weight } : old
                ),
            };
        }
        return true;
    }
}
