using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>
/// Plays the landings: rules 1 to 3, 18 and 19, and the vessels' costs. A vessel is called to a berth as soon as it is
/// its turn, which hinders no other. It docks when it first unloads, or at once if waiting costs more.
/// </summary>
internal sealed class VesselRule : SimulatedRule
{
    /// <summary>
    /// A berth's values: its vessel, the parcel that is next, what is left of that, and 1 once it has docked.
    /// </summary>
    private const int VesselSlot = 0,
        ParcelSlot = 1,
        LeftSlot = 2,
        DockedSlot = 3,
        BerthSlots = 4;

    private readonly SharedLines lines;
    private readonly int berths,
        called,
        inUse,
        firstBerth;

    public VesselRule(Stage stage, SharedLines lines)
        : base(stage)
    {
        this.lines = lines;
        berths = Math.Min(Plant.Network.Instance.Berths, Plant.Vessels.Length);
        (called, inUse, firstBerth) = (stage.Reserve(1), stage.Reserve(1), stage.Reserve(BerthSlots * berths));
    }

    public override bool PlaysEachPeriod => berths > 0;

    /// <summary>How many vessels have been called to a berth.</summary>
    public int Called(Frame state) => (int)state.Values[called];

    /// <summary>The vessels that hold a berth in the frame's period.</summary>
    public IEnumerable<int> Docked(Frame state) =>
        Enumerable
            .Range(0, (int)state.Values[inUse])
            .Where(berth => BerthOf(state, berth)[DockedSlot] > 0)
            .Select(berth => (int)BerthOf(state, berth)[VesselSlot]);

    /// <summary>Whether a range of vessels has been unloaded.</summary>
    public bool AreDone(Frame state, int first, int last)
    {
        for (int berth = 0; berth < state.Values[inUse]; berth++)
        {
            int vessel = (int)BerthOf(state, berth)[VesselSlot];
            if (
                first <= vessel
                && vessel <= last
                && BerthOf(state, berth)[ParcelSlot] < Plant.Vessels[vessel].EndParcel
            )
                return false;
        }
        return last < Called(state);
    }

    public override void Play(Frame now)
    {
        if (now.Values[inUse] == 0 && !IsWaiting(now))
            return;
        int count = Turn(now);
        for (int berth = 0; berth < count; berth++)
        {
            var state = BerthOf(now, berth);
            int number = (int)state[VesselSlot];
            var vessel = Plant.Vessels[number].Vessel;
            double unloaded = Unload(now, state);
            bool isDue = Outline.Stays[number] is { } stay
                ? now.Period >= stay.First
                : vessel.Volume <= Plant.Dust
                    || (
                        vessel.WaitingCost >= vessel.UnloadingCost
                        && now.Period > Frozen
                        && (berth == 0 || BerthOf(now, berth - 1)[DockedSlot] > 0)
                    );
            if (unloaded > 0 || isDue || vessel.Docked)
                Dock(now, berth);
            if (now.Period > vessel.Deadline)
                now.Break(
                    new(Strain.Deadline, now.Period, Plant.PeriodFeed / 2 + unloaded / 4)
                    {
                        Parcel = Math.Min((int)state[ParcelSlot], Plant.Vessels[number].EndParcel - 1),
                    }
                );
        }
        for (int berth = 0; berth < count; berth++)
        {
            var state = BerthOf(now, berth);
            var vessel = Plant.Vessels[(int)state[VesselSlot]].Vessel;
            now.Cost += CostOf(vessel, now.Period, state[DockedSlot] > 0);
        }
        for (
            int next = Called(now);
            next < Plant.Vessels.Length && Plant.Vessels[next].Vessel.Arrival <= now.Period;
            next++
        )
        {
            now.Cost += CostOf(Plant.Vessels[next].Vessel, now.Period, isDocked: false);
            if (Plant.Vessels[next].Vessel.Docked)
                now.Break(
                    new(Strain.Equipment, now.Period, Plant.PeriodFeed) { Parcel = Plant.Vessels[next].FirstParcel }
                );
        }
    }

    public override void Close(Frame last)
    {
        for (int berth = 0; berth < last.Values[inUse]; berth++)
        {
            var state = BerthOf(last, berth);
            Strand(last, (int)state[VesselSlot], (int)state[ParcelSlot], state[LeftSlot]);
        }
        for (
            int next = Called(last);
            next < Plant.Vessels.Length && Plant.Vessels[next].Vessel.Arrival <= last.Period;
            next++
        )
        {
            int parcel = Plant.Vessels[next].FirstParcel;
            Strand(last, next, parcel, Plant.Parcels[parcel].Volume);
        }
    }

    private static double CostOf(Vessel vessel, int period, bool isDocked) =>
        (isDocked ? vessel.UnloadingCost : vessel.WaitingCost)
        + (period > (vessel.FreeUntil ?? 0) ? vessel.DemurrageCost : 0)
        // Demurrage that was due before it came.
        + (period == vessel.Arrival ? vessel.DemurrageCost * Math.Max(0, period - 1.0 - (vessel.FreeUntil ?? 0)) : 0);

    private bool IsWaiting(Frame now) =>
        Called(now) < Plant.Vessels.Length && Plant.Vessels[Called(now)].Vessel.Arrival <= now.Period;

    private Span<double> BerthOf(Frame state, int berth) =>
        state.Values.AsSpan(firstBerth + BerthSlots * berth, BerthSlots);

    /// <summary>Lets the vessels go that were done in the period before, and calls the next.</summary>
    private int Turn(Frame now)
    {
        int count = 0;
        for (int berth = 0; berth < now.Values[inUse]; berth++)
        {
            var state = BerthOf(now, berth);
            int number = (int)state[VesselSlot];
            if (state[ParcelSlot] < Plant.Vessels[number].EndParcel || now.Period <= Outline.Stays[number]?.Last)
                state.CopyTo(BerthOf(now, count++));
        }
        while (count < berths && IsWaiting(now))
        {
            int next = Called(now);
            var state = BerthOf(now, count++);
            int parcel = Plant.Vessels[next].FirstParcel;
            (state[VesselSlot], state[ParcelSlot], state[LeftSlot], state[DockedSlot]) = (
                next,
                parcel,
                Plant.Parcels[parcel].Volume,
                0
            );
            now.Values[called]++;
        }
        for (int berth = count; berth < now.Values[inUse]; berth++)
            BerthOf(now, berth).Clear();
        now.Values[inUse] = count;
        return count;
    }

    /// <summary>Those ahead of a vessel dock no later than it.</summary>
    private void Dock(Frame now, int berth)
    {
        for (; berth >= 0; berth--)
            BerthOf(now, berth)[DockedSlot] = 1;
    }

    private double Unload(Frame now, Span<double> state)
    {
        var (vessel, _, end) = Plant.Vessels[(int)state[VesselSlot]];
        double unloaded = 0;
        int tanks = 0;
        for (int parcel = (int)state[ParcelSlot]; parcel < end; state[ParcelSlot] = ++parcel)
        {
            var landings = Outline.LandingsOf(parcel);
            for (int i = 0; i < landings.Count && state[LeftSlot] > Plant.Dust; i++)
            {
                double pumps = (vessel.MaxRate ?? double.PositiveInfinity) - unloaded;
                var line = landings[i].Parts[0].Line;
                if (pumps <= Plant.Dust)
                    return unloaded;
                if (now.Period < landings[i].First || now.Period > landings[i].Last)
                    continue;
                double carried = unloaded > 0 ? now.Carried(line) : 0;
                if (carried == 0 && tanks >= vessel.MaxTanks)
                    continue;
                double volume = StepOf(now, landings[i], state[LeftSlot], pumps, carried);
                if (volume <= Plant.Dust)
                    continue;
                now.Move(line, volume, parcel);
                tanks += carried == 0 ? 1 : 0;
                unloaded += volume;
                state[LeftSlot] -= volume;
            }
            if (state[LeftSlot] > Plant.Dust)
                break;
            state[LeftSlot] = parcel + 1 < end ? Plant.Parcels[parcel + 1].Volume : 0;
        }
        return unloaded;
    }

    /// <summary>
    /// A parcel's last drops go ashore even below the line's least rate, as the next may follow them.
    /// </summary>
    private double StepOf(Frame now, Batch landing, double left, double pumps, double carried)
    {
        var (line, rate) = landing.Parts[0];
        double volume = Fast.Min(left, landing.Level - now.Level(line.To));
        if (volume <= Plant.Dust || (now.Period > Frozen && !Outline.MayReceive(line.To, now.Period)))
            return 0;
        // A tank with no room for a lot is passed over, and one that fills up leaves the next its lot.
        if (line.Line.MinLot > 0 && now.Period > Frozen && volume < left - Plant.Dust)
        {
            double lot = now.LotLeft(line) - carried;
            if (lot >= line.Line.MinLot && volume < lot - Plant.Dust)
                return 0;
            if (left - line.Line.MinLot >= lot)
                volume = Fast.Min(volume, left - line.Line.MinLot);
        }
        double least = Fast.Clamp(line.LeastIntake - carried, 0, rate),
            most = Fast.Min(Fast.Min(rate, pumps), lines.Room(now, line));
        if (most <= Plant.Dust)
            return 0;
        double step = SharedLines.Step(volume, least, most, Plant.Dust);
        // Another tank must be able to take the rest.
        if (
            left - step > Plant.Dust
            && left - step < line.Min - Plant.Dust
            && left - line.Min >= least
            && rate >= line.Top
        )
            step = left - line.Min;
        return step >= least - Plant.Dust || step >= left - Plant.Dust ? step : 0;
    }

    /// <summary>
    /// Before the horizon's end, cargo on board is a sign of trouble only once the vessel has had its time.
    /// </summary>
    private void Strand(Frame last, int number, int parcel, double left)
    {
        var (vessel, _, end) = Plant.Vessels[number];
        for (int later = parcel + 1; later < end; later++)
            left += Plant.Parcels[later].Volume;
        bool isDue = last.Period == Plant.Periods || last.Period >= vessel.Deadline;
        if (parcel < end && (isDue || last.Period >= vessel.Arrival + Plant.RunLength / 2))
            last.Break(
                new(isDue ? Strain.Cargo : Strain.Pace, last.Period, Math.Max(left, Plant.Dust)) { Parcel = parcel }
            );
    }
}
