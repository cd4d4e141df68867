namespace BranchAndCut.Crude.Annealing.Sequencing;

/// <summary>Random changes to a sequence. Each keeps the length of every lane, and the last can be undone.</summary>
internal sealed class SequenceMoves(Bench bench, Lane[] lanes, List<Stint>[] sequence)
{
    private readonly List<Stint>[] kept = Array.ConvertAll(lanes, _ => new List<Stint>());
    private readonly List<int> edited = [];

    /// <summary>Drops empty stints, and joins neighbours of one lineup.</summary>
    public static void Tidy(List<Stint> stints)
    {
        int count = 0;
        for (int i = 0; i < stints.Count; i++)
        {
            if (count > 0 && stints[i].Lineup == stints[count - 1].Lineup)
                Lengthen(stints, count - 1, stints[i].Length);
            else if (stints[i].Length > 0)
                stints[count++] = stints[i];
        }
        stints.RemoveRange(count, stints.Count - count);
    }

    /// <summary>False if the change that was drawn does not apply.</summary>
    public bool Apply()
    {
        edited.Clear();
        int lane = bench.Random.Next(lanes.Length);
        var stints = Open(lane);
        int index = bench.Random.Next(stints.Count);
        bool isChanged = bench.Random.Next(20) switch
        {
            < 7 => TakePeriods(stints, index),
            < 9 => Swap(stints, index),
            < 12 => Relocate(stints, index),
            < 13 => Relabel(lane, index),
            < 15 => Dissolve(stints, index),
            < 16 => Insert(lane, index),
            < 17 => Dissolve(stints, index) && Insert(lane, bench.Random.Next(stints.Count)),
            _ => Exchange(lane, index),
        };
        foreach (int each in edited)
            Tidy(sequence[each]);
        return isChanged;
    }

    public void Undo()
    {
        foreach (int lane in edited)
            (sequence[lane], kept[lane]) = (kept[lane], sequence[lane]);
    }

    private static void Lengthen(List<Stint> stints, int index, int periods) =>
        stints[index] = stints[index] with { Length = stints[index].Length + periods };

    /// <summary>For how many more periods full tanks would last.</summary>
    private static double Spare(Stint stint) => stint.Lineup.MostVolume / stint.Lineup.MinRate - stint.Length;

    private List<Stint> Open(int lane)
    {
        if (!edited.Contains(lane))
        {
            edited.Add(lane);
            kept[lane].Clear();
            kept[lane].AddRange(sequence[lane]);
        }
        return sequence[lane];
    }

    private int Near(int index, int count) =>
        bench.Chance(0.4)
            ? bench.Random.Next(count)
            : Math.Clamp(index + bench.Sign() * bench.Between(1, 4), 0, count - 1);

    private bool TakePeriods(List<Stint> stints, int index)
    {
        int other = Near(index, stints.Count),
            periods = Math.Min(bench.Chance(0.5) ? 1 : bench.Few(), stints[other].Length);
        Lengthen(stints, index, periods);
        Lengthen(stints, other, -periods);
        return other != index;
    }

    private bool Swap(List<Stint> stints, int index)
    {
        int other = Near(index, stints.Count);
        if (bench.Chance(0.4))
            stints.Reverse(Math.Min(index, other), Math.Abs(index - other) + 1);
        else
            (stints[index], stints[other]) = (stints[other], stints[index]);
        return other != index;
    }

    private bool Relocate(List<Stint> stints, int index)
    {
        int count = Math.Min(bench.Between(1, 2), stints.Count - index),
            place = Near(index, stints.Count - count + 1);
        var (first, last) = (stints[index], stints[index + count - 1]);
        stints.RemoveRange(index, count);
        stints.Insert(place, last);
        if (count > 1)
            stints.Insert(place + bench.Random.Next(2), first);
        return true;
    }

    private bool Relabel(int lane, int index)
    {
        var (old, lineup) = (sequence[lane][index], bench.Any(lanes[lane].Lineups));
        sequence[lane][index] = old with { Lineup = lineup };
        return lineup != old.Lineup;
    }

    /// <summary>A stint's periods go one by one to others that could last longer, at times of its lineup.</summary>
    private bool Dissolve(List<Stint> stints, int index)
    {
        var gone = stints[index];
        stints.RemoveAt(index);
        double kinship = bench.Chance(0.6) ? 100 : 0;
        double Worth(Stint stint) => Spare(stint) + (stint.Lineup == gone.Lineup && Spare(stint) >= 1 ? kinship : 0);
        for (int left = gone.Length; left > 0 && stints.Count > 0; left--)
        {
            int taker = bench.Random.Next(stints.Count);
            for (int draws = 0; draws < 4; draws++)
                taker =
                    bench.Random.Next(stints.Count) is var other && Worth(stints[other]) > Worth(stints[taker])
                        ? other
                        : taker;
            Lengthen(stints, taker, 1);
        }
        return stints.Count > 0;
    }

    /// <summary>A new stint takes periods from one, and goes next to it or elsewhere.</summary>
    private bool Insert(int lane, int index)
    {
        var stints = sequence[lane];
        int periods = bench.Between(1, stints[index].Length);
        var lineup = bench.Chance(0.5) ? stints[index].Lineup : bench.Any(lanes[lane].Lineups);
        Lengthen(stints, index, -periods);
        stints.Insert(
            bench.Chance(0.3) ? index + bench.Random.Next(2) : bench.Random.Next(stints.Count + 1),
            new(lineup, periods)
        );
        return true;
    }

    /// <summary>Two stints exchange their tanks, in one lane or two.</summary>
    private bool Exchange(int lane, int index)
    {
        int other = bench.Random.Next(lanes.Length);
        var (ours, theirs) = (sequence[lane], Open(other));
        int match = bench.Random.Next(theirs.Count);
        if (
            lanes[lane].LineupLike(theirs[match].Lineup.Run) is not { } coming
            || lanes[other].LineupLike(ours[index].Lineup.Run) is not { } going
            || coming == ours[index].Lineup
        )
            return false;
        ours[index] = ours[index] with { Lineup = coming };
        theirs[match] = theirs[match] with { Lineup = going };
        return true;
    }
}
