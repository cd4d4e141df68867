using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// The vessels during a simulation. Each docks as soon as it can, and unloads as fast as its landings allow.
/// </summary>
internal sealed class Jetty(FlatPlant plant, TankFarm farm)
{
    private readonly Stay[] stays = [.. plant.Vessels.Select(vessel => new Stay(vessel))];
    private readonly List<Stay> docked = [];
    private readonly List<(FlatLine Line, double Volume)> inUse = [];
    private readonly int berths = plant.Network.Instance.Berths;
    private Landing[] landings = [];
    private int next;

    public IEnumerable<Berthing> Berthings =>
        plant
            .Network.Instance.Vessels.Select(vessel => Array.Find(stays, stay => stay.Ship.Vessel.Name == vessel.Name)!)
            .Select(stay => new Berthing(stay.Ship.Vessel.Name, stay.First, stay.Last));

    public void Reset(Outline outline)
    {
        landings = outline.Landings;
        docked.Clear();
        next = 0;
    }

    public void Work(int t)
    {
        while (next < stays.Length && docked.Count < berths && stays[next].Ship.Vessel.Arrival <= t)
        {
            var stay = stays[next++];
            stay.First = stay.Last = t;
            stay.HasBegun = false;
            Begin(stay, stay.Ship.FirstParcel, t);
            docked.Add(stay);
        }
        for (int i = 0; i < docked.Count; i++)
        {
            var stay = docked[i];
            if (t < stay.Resumes || !Unload(stay, t))
                continue;
            Charge(stay, t);
            docked.RemoveAt(i--);
        }
    }

    /// <summary>What is still aboard at the end is a breach.</summary>
    public void Close()
    {
        foreach (var stay in docked)
        {
            Charge(stay, plant.Periods);
            farm.Break(stay.Left + Cargo(stay.Parcel + 1, stay.Ship.EndParcel));
        }
        foreach (var stay in stays.AsSpan(next))
        {
            stay.First = stay.Last = plant.Periods;
            Charge(stay, plant.Periods);
            farm.Break(plant.PeriodFeed + stay.Ship.Vessel.Volume);
        }
    }

    private double Cargo(int first, int end)
    {
        double sum = 0;
        for (int parcel = first; parcel < end; parcel++)
            sum += plant.Parcels[parcel].Volume;
        return sum;
    }

    private void Begin(Stay stay, int parcel, int t)
    {
        stay.Parcel = parcel;
        stay.Left = plant.Parcels[parcel].Volume;
        stay.Resumes = t + landings[parcel].Delay;
        stay.LeftForFirst = landings[parcel].Lines.Length > 1 ? stay.Left * landings[parcel].Share : stay.Left;
    }

    private void Charge(Stay stay, int t)
    {
        var vessel = stay.Ship.Vessel;
        stay.Last = t;
        farm.Cost +=
            vessel.UnloadingCost * (t - stay.First + 1)
            + vessel.WaitingCost * (stay.First - vessel.Arrival)
            + vessel.DemurrageCost * Math.Max(0, t - (vessel.FreeUntil ?? t));
        farm.Break(plant.PeriodFeed * (t - (vessel.Deadline ?? t)));
    }

    /// <summary>True once the vessel is empty.</summary>
    private bool Unload(Stay stay, int t)
    {
        inUse.Clear();
        double budget = stay.Ship.Vessel.MaxRate ?? double.PositiveInfinity;
        while (true)
        {
            var lines = landings[stay.Parcel].Lines;
            for (int i = 0; i < lines.Length && stay.Left > farm.Dust; i++)
            {
                double volume = Pump(stay, lines[i], t, Math.Min(budget, i == 0 ? stay.LeftForFirst : stay.Left));
                budget -= volume;
                stay.Left -= volume;
                stay.LeftForFirst = Math.Min(stay.Left, stay.LeftForFirst - (i == 0 ? volume : 0));
            }
            if (stay.Left > farm.Dust || stay.Parcel + 1 == stay.Ship.EndParcel)
                break;
            Begin(stay, stay.Parcel + 1, t);
            if (stay.Resumes > t)
                break;
        }
        foreach (var (line, _) in inUse)
            farm.CheckSpec(line.To);
        return stay.Left <= farm.Dust && stay.Parcel + 1 == stay.Ship.EndParcel;
    }

    private double Pump(Stay stay, FlatLine line, int t, double wanted)
    {
        var vessel = stay.Ship.Vessel;
        int user = ~stay.Ship.FirstParcel,
            at = inUse.Count - 1;
        if (!farm.IsOpen(line, t, user) || !farm.CanReceive(line.To, t))
            return 0;
        while (at >= 0 && inUse[at].Line.Index != line.Index)
            at--;
        var pipeline = line.Pipeline < 0 ? null : plant.Network.Instance.Pipelines[line.Pipeline];
        if (at < 0 && (inUse.Count >= vessel.MaxTanks || inUse.Count >= pipeline?.MaxDestinations))
            return 0;
        double top = line.Top - (at < 0 ? 0 : inUse[at].Volume),
            least = at < 0 ? Math.Max(line.Min, pipeline?.MinRate ?? 0) : 0;
        if (pipeline?.MaxRate is { } shared)
            top = Math.Min(top, shared - Carried(line.Pipeline));
        top = Math.Min(top, vessel.MaxRate ?? top);
        // Under a least rate, even lots leave no remainder that is too small.
        if (least > 0 && top > farm.Dust)
            top = stay.Left / Math.Ceiling((stay.Left - farm.Dust) / top);
        double volume = Math.Min(Math.Min(wanted, top), farm.Room(line.To));
        if (volume <= farm.Dust || (volume < least && volume < top))
            return 0;
        farm.Break(least - volume);
        if (!stay.HasBegun && berths == 1 && !vessel.Docked && vessel.UnloadingCost > vessel.WaitingCost)
            stay.First = t;
        stay.HasBegun = true;
        if (at < 0)
            inUse.Add((line, volume));
        else
            inUse[at] = (line, inUse[at].Volume + volume);
        farm.Claim(line, t, user);
        farm.Move(line, t, t, volume, plant.Parcels[stay.Parcel].Assay, plant.Parcels[stay.Parcel].Number);
        return volume;
    }

    private double Carried(int pipeline)
    {
        double sum = 0;
        foreach (var (line, volume) in inUse)
            sum += line.Pipeline == pipeline ? volume : 0;
        return sum;
    }

    private sealed class Stay(FlatVessel ship)
    {
        public FlatVessel Ship => ship;
        public int First { get; set; }
        public int Last { get; set; }
        public bool HasBegun { get; set; }
        public int Parcel { get; set; }
        public int Resumes { get; set; }
        public double Left { get; set; }
        public double LeftForFirst { get; set; }
    }
}
