using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Moves;

/// <summary>
/// A move on a row of one unit's runs, of which only the order and the lengths matter. The row is then laid end to end
/// again, so runs in between slide.
/// </summary>
internal abstract class RowMove(Bench bench, double weight) : Move(bench, BatchKind.Run, weight)
{
    private const int MostNeighbours = 12,
        MostDraws = 6;

    public override Fills Fills => Fills.MustFollow;

    protected List<Batch> Row { get; } = [];

    public sealed override bool Apply(Batch run)
    {
        int reach = Bench.Between(1, Bench.Between(1, MostNeighbours));
        Row.Clear();
        Row.Add(run);
        while (Row.Count <= reach && Bench.OpenRun(run.Unit, Row[0].First - 1) is { } before)
            Row.Insert(0, before);
        int index = Row.Count - 1,
            first = Row[0].First;
        while (Row.Count <= index + reach && Bench.OpenRun(run.Unit, Row[^1].Last + 1) is { } after)
            Row.Add(after);
        if (Row.Count == 1 || !RearrangeWell(index))
            return false;
        foreach (var laid in Row)
        {
            if (!ReferenceEquals(laid, Outline.RunAt(run.Unit, first)) || laid.First != first)
                Outline.Add(laid.During(first, first + laid.Length - 1));
            first += laid.Length;
        }
        return true;
    }

    /// <summary>Changes the row round the run at an index, and keeps its length in all.</summary>
    protected abstract bool Rearrange(int index);

    /// <summary>For how many periods a run's tanks could feed, if they were full.</summary>
    protected double MostPeriods(Batch run)
    {
        double room = 0;
        foreach (var (line, _) in run.Parts)
            room += Plant.Tanks[line.From].Max - Plant.Tanks[line.From].Min;
        return room / Math.Max(Plant.Dust, Plant.Units[run.Unit].MinRate);
    }

    protected int OtherThan(int index) => (index + Bench.Between(1, Row.Count - 1)) % Row.Count;

    protected void Lengthen(int index, int periods) =>
        Row[index] = Row[index] with { Last = Row[index].Last + periods };

    /// <summary>
    /// Most rearrangements leave some tanks on for longer than they can last, which needs no replay to see.
    /// </summary>
    private bool RearrangeWell(int index)
    {
        Batch[] was = [.. Row];
        for (int draws = 0; draws < MostDraws; draws++)
        {
            bool lasts = Rearrange(index);
            for (int i = 0, periods = 0; i < Row.Count && lasts; i++)
            {
                periods = Row[i].Length + (i > 0 && Row[i].HasTanksOf(Row[i - 1]) ? periods : 0);
                lasts = periods <= MostPeriods(Row[i]) + 1;
            }
            if (lasts)
                return true;
            Row.Clear();
            Row.AddRange(was);
        }
        return false;
    }
}

/// <summary>A run takes periods from one that need not be next to it.</summary>
internal sealed class TakePeriods(Bench bench) : RowMove(bench, 1.5)
{
    protected override bool Rearrange(int index)
    {
        int other = OtherThan(index),
            periods = Math.Min(Bench.Few(), Row[other].Length);
        Lengthen(index, periods);
        Lengthen(other, -periods);
        return true;
    }
}

/// <summary>A run's periods go one by one to the runs whose tanks could last longest beyond them.</summary>
internal sealed class DissolveRun(Bench bench) : RowMove(bench, 1.5)
{
    protected override bool Rearrange(int index)
    {
        var gone = Row[index];
        Row.RemoveAt(index);
        bool staysWithTanks = Bench.Chance(0.5);
        double Spare(Batch run) => MostPeriods(run) - run.Length + (staysWithTanks && run.HasTanksOf(gone) ? 2 : 0);
        for (int left = gone.Length; left > 0; left--)
        {
            int taker = Bench.Random.Next(Row.Count);
            for (int draws = 0; draws < 3; draws++)
                taker =
                    Bench.Random.Next(Row.Count) is var other && Spare(Row[other]) > Spare(Row[taker]) ? other : taker;
            Lengthen(taker, 1);
        }
        return true;
    }
}

/// <summary>A run, or two together, go to another place in the row.</summary>
internal sealed class MoveRuns(Bench bench) : RowMove(bench, 1.5)
{
    protected override bool Rearrange(int index)
    {
        var moved = Row.GetRange(index, Math.Min(Bench.Chance(0.7) ? 1 : 2, Row.Count - index));
        Row.RemoveRange(index, moved.Count);
        int place = (index + Bench.Between(1, Row.Count)) % (Row.Count + 1);
        Row.InsertRange(place, moved);
        return place != index;
    }
}

/// <summary>Two runs change places, or all from one to the other are reversed.</summary>
internal sealed class SwapRuns(Bench bench) : RowMove(bench, 1.5)
{
    protected override bool Rearrange(int index)
    {
        int other = OtherThan(index);
        if (Bench.Chance(0.3))
            Row.Reverse(Math.Min(index, other), Math.Abs(index - other) + 1);
        else
            (Row[index], Row[other]) = (Row[other], Row[index]);
        return true;
    }
}
