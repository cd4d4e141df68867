using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Simulating.Rules;

namespace BranchAndCut.Crude.Simulating;

/// <summary>The batches from which a schedule follows by simulation, indexed by period. Edits can be undone.</summary>
internal sealed class Outline
{
    private readonly FlatPlant plant;
    private readonly Batch?[][] runs;
    private readonly List<Batch>[] transfers,
        landings;
    private readonly int[][] standing;
    private readonly double[] wished,
        wishedBefore;
    private readonly List<Batch> added = [],
        removed = [];

    public Outline(FlatPlant plant)
    {
        this.plant = plant;
        runs = Array.ConvertAll(plant.Units, _ => new Batch?[plant.Periods + 2]);
        transfers = Array.ConvertAll(new int[plant.Periods + 1], _ => new List<Batch>());
        landings = Array.ConvertAll(plant.Parcels, _ => new List<Batch>());
        standing = Array.ConvertAll(plant.Tanks, _ => new int[plant.Periods + 1]);
        wished = new double[plant.FirstTankHolder + plant.Tanks.Length];
        wishedBefore = new double[wished.Length];
        Stays = new Berthing?[plant.Vessels.Length];
    }

    /// <summary>
    /// For each vessel, the period by which it docks and until which it stays, even with nothing to do. Null leaves
    /// both to what is cheapest.
    /// </summary>
    public Berthing?[] Stays { get; }

    /// <summary>What was added since the last <see cref="Keep"/> and is still there.</summary>
    public IReadOnlyList<Batch> Added => added;

    public IReadOnlyList<Batch> Removed => removed;

    /// <summary>How many runs and transfers there are.</summary>
    public int Count { get; private set; }

    public double ChangeoverCost { get; private set; }

    /// <summary>How often a tank stands on a unit beyond the number that it may feed.</summary>
    public int Overbooked { get; private set; }

    /// <summary>Replaces a list's items by the runs among some batches.</summary>
    public static void RunsAmong(IReadOnlyList<Batch> batches, List<Batch> runs)
    {
        runs.Clear();
        for (int i = 0; i < batches.Count; i++)
        {
            if (batches[i].Kind == BatchKind.Run)
                runs.Add(batches[i]);
        }
    }

    public bool IsAdded(Batch batch) => IndexOf(added, batch) >= 0;

    public Batch? RunAt(int unit, int period) => runs[unit][period];

    /// <summary>Senders come before their receivers, and else by rank.</summary>
    public List<Batch> TransfersAt(int period) => transfers[period];

    /// <summary>By rank.</summary>
    public List<Batch> LandingsOf(int parcel) => landings[parcel];

    /// <summary>How many units a tank stands on.</summary>
    public int Standing(int tank, int period) => standing[tank][period];

    /// <summary>What all runs should feed together for the holder of a demand.</summary>
    public double Wished(int holder) => wished[holder];

    /// <summary>The same at the last <see cref="Keep"/>.</summary>
    public double WishedBefore(int holder) => wishedBefore[holder];

    /// <summary>Whether a tank could receive and settle before it next stands on a unit.</summary>
    public bool MayReceive(int tank, int period)
    {
        int[] stands = standing[tank];
        for (int t = period, end = Math.Min(plant.Periods, period + plant.Tanks[tank].Rest - 1); t <= end; t++)
        {
            if (stands[t] > 0)
                return false;
        }
        return true;
    }

    public List<Batch> All()
    {
        var all = new List<Batch>();
        Collect(1, plant.Periods, all);
        return all;
    }

    /// <summary>Lists the batches that begin in some periods.</summary>
    public void Collect(int first, int last, List<Batch> found)
    {
        for (int t = first; t <= last; t++)
        {
            foreach (var lane in runs)
            {
                if (lane[t] is { } run && run.First == t)
                    found.Add(run);
            }
            foreach (var transfer in transfers[t])
            {
                if (transfer.First == t)
                    found.Add(transfer);
            }
        }
        foreach (var ofParcel in landings)
        {
            foreach (var landing in ofParcel)
            {
                if (first <= landing.First && landing.First <= last)
                    found.Add(landing);
            }
        }
    }

    /// <summary>A run takes its periods from those that had them, and is cut where its unit's limits change.</summary>
    public void Add(Batch batch)
    {
        if (batch.First > batch.Last)
            return;
        if (batch.Kind == BatchKind.Run && plant.DutyOf(batch).Last is var end && end < batch.Last)
        {
            Add(WithinRates(batch.During(batch.First, end)));
            Add(WithinRates(batch.During(end + 1, batch.Last)));
            return;
        }
        for (int t = batch.First; t <= batch.Last && batch.Kind == BatchKind.Run; t++)
        {
            if (runs[batch.Unit][t] is not { } old)
                continue;
            Remove(old);
            Add(old.During(old.First, batch.First - 1));
            Add(old.During(batch.Last + 1, old.Last));
        }
        Enter(batch, 1);
        added.Add(batch);
    }

    public void Remove(Batch batch)
    {
        Enter(batch, -1);
        if (IndexOf(added, batch) is >= 0 and var index)
            added.RemoveAt(index);
        else
            removed.Add(batch);
    }

    public void Replace(Batch old, Batch batch)
    {
        Remove(old);
        Add(batch);
    }

    /// <summary>The first period that the edits since the last <see cref="Keep"/> can affect.</summary>
    public int FirstChange() => Math.Min(FirstOf(added, settles: true), FirstOf(removed, settles: true));

    /// <summary>The first period of the batches that were added or removed since then.</summary>
    public int FirstEdit() => Math.Min(FirstOf(added, settles: false), FirstOf(removed, settles: false));

    /// <summary>
    /// The last period in which edited runs and transfers act, and the range of the edited landings' vessels.
    /// </summary>
    public (int Period, int FirstVessel, int LastVessel) LastChange()
    {
        var (period, first, last) = (0, int.MaxValue, -1);
        for (int i = 0; i < added.Count + removed.Count; i++)
        {
            var batch = i < added.Count ? added[i] : removed[i - added.Count];
            if (batch.Parts[0].Line.Vessel is >= 0 and var vessel)
                (first, last) = (Math.Min(first, vessel), Math.Max(last, vessel));
            else
                period = Math.Max(period, batch.Last + 1);
        }
        return (period, first, last);
    }

    public void Keep()
    {
        wished.AsSpan().CopyTo(wishedBefore);
        added.Clear();
        removed.Clear();
    }

    public void Undo()
    {
        foreach (var batch in added)
            Enter(batch, -1);
        foreach (var batch in removed)
            Enter(batch, 1);
        Keep();
    }

    /// <summary>Equal batches may stand side by side, so each is found by its reference.</summary>
    private static int IndexOf(List<Batch> batches, Batch batch)
    {
        int index = batches.Count - 1;
        while (index >= 0 && !ReferenceEquals(batches[index], batch))
            index--;
        return index;
    }

    private Batch WithinRates(Batch run) =>
        run.AtRate(Math.Clamp(run.Rate, plant.DutyOf(run).MinRate, plant.DutyOf(run).MaxRate));

    /// <summary>A run keeps its tanks from receiving while they would have to settle.</summary>
    private int FirstOf(List<Batch> batches, bool settles)
    {
        int first = int.MaxValue;
        foreach (var batch in batches)
        {
            foreach (var part in batch.Parts)
                first = Math.Min(
                    first,
                    batch.First - (settles && part.Line.Unit >= 0 ? plant.Tanks[part.Line.From].Tank.Settling : 0)
                );
        }
        return first;
    }

    private void Enter(Batch batch, int sign)
    {
        if (batch.Kind == BatchKind.Landing)
        {
            Enter(landings[batch.Parcel], batch, sign);
            return;
        }
        Count += sign;
        if (batch.Kind == BatchKind.Transfer)
        {
            for (int t = batch.First; t <= batch.Last; t++)
                Enter(transfers[t], batch, sign);
            return;
        }
        var (lane, campaign) = (runs[batch.Unit], plant.DutyOf(batch).Holder);
        lane.AsSpan(batch.First, batch.Length).Fill(sign > 0 ? batch : null);
        ChangeoverCost +=
            sign
            * (
                ChangeoverRule.CostOf(plant, lane[batch.First - 1], batch)
                + ChangeoverRule.CostOf(plant, batch, lane[batch.Last + 1])
            );
        foreach (var (line, rate) in batch.Parts)
        {
            wished[line.Unit] += sign * rate * batch.Length;
            wished[plant.FirstTankHolder + line.From] += sign * rate * batch.Length;
            if (campaign >= 0)
                wished[campaign] += sign * rate * batch.Length;
            int most = plant.Tanks[line.From].Tank.MaxUnits;
            foreach (ref int units in standing[line.From].AsSpan(batch.First, batch.Length))
            {
                Overbooked += Math.Max(units, units + sign) > most ? sign : 0;
                units += sign;
            }
        }
    }

    private void Enter(List<Batch> batches, Batch batch, int sign)
    {
        if (sign < 0)
        {
            batches.RemoveAt(IndexOf(batches, batch));
            return;
        }
        int place = batches.Count;
        while (place > 0 && GoesBefore(batch, batches[place - 1]))
            place--;
        batches.Insert(place, batch);
    }

    /// <summary>
    /// A tank that sends while it receives must have received by then. Ties must not depend on edits.
    /// </summary>
    private bool GoesBefore(Batch batch, Batch other)
    {
        int Stage(Batch of) =>
            of.Parcel < 0 && plant.Tanks[of.Tank] is { SendsWhileReceiving: true } tank
                ? tank.MixingRank
                : int.MaxValue;
        return Stage(batch) != Stage(other) ? Stage(batch) < Stage(other)
            : batch.Rank != other.Rank ? batch.Rank < other.Rank
            : batch.First != other.First ? batch.First < other.First
            : batch.Parts[0].Line.Index < other.Parts[0].Line.Index;
    }
}
