using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Verifying;

/// <summary>Rules 1 to 3, 18 and 19.</summary>
internal static class VesselChecks
{
    public static void Check(Ledger books)
    {
        var instance = books.Instance;
        Berthing? previous = null;
        foreach (var vessel in instance.Vessels.OrderBy(vessel => vessel.Arrival))
        {
            var stay = books.StayOf(vessel);
            if (stay.First < vessel.Arrival || stay.Last < stay.First || stay.Last > books.Periods)
                books.Fail(
                    1,
                    stay.First,
                    new(vessel.Name, Math.Max(1, (double)vessel.Arrival - stay.First)),
                    $"{vessel.Name} arrives in {books.When(vessel.Arrival)} and cannot hold a berth from {stay.First} to {stay.Last}"
                );
            if (vessel.Docked && stay.First != 1)
                books.Fail(
                    1,
                    1,
                    new(vessel.Name, stay.First - 1.0),
                    $"{vessel.Name} is docked already, and cannot wait until {books.When(stay.First)}"
                );
            if (stay.First < previous?.First)
                books.Fail(
                    2,
                    stay.First,
                    new(vessel.Name, (double)previous.First - stay.First),
                    $"{vessel.Name} docks before {previous.Vessel}, which is ahead of it"
                );
            if (stay.Last > vessel.Deadline)
                books.Fail(
                    19,
                    stay.Last,
                    new(vessel.Name, stay.Last - vessel.Deadline.Value) { First = vessel.Deadline + 1 },
                    $"{vessel.Name} stays through {books.Until(stay.Last)}, beyond its deadline of {books.Until(vessel.Deadline.Value)}"
                );
            previous = stay;
            CheckUnloading(books, vessel, stay);
            CheckParcels(books, vessel);
        }
        for (int t = 1; t <= books.Periods; t++)
        {
            int docked = books.Schedule.Berthings.Count(stay => stay.First <= t && t <= stay.Last);
            if (docked > instance.Berths)
                books.Fail(
                    2,
                    t,
                    new("berths", docked - instance.Berths),
                    $"{docked} vessels are docked in {books.When(t)}, at {instance.Berths} berth(s)"
                );
        }
    }

    private static void CheckUnloading(Ledger books, Vessel vessel, Berthing stay)
    {
        double[] unloaded = books.Sent(vessel.Name);
        double tolerance = books.Tolerance(vessel.Volume, unloaded.Max());
        var inUse = books
            .Instance.Lines.Where(line => line.From == vessel.Name)
            .Select(line => books.InUse(other => ReferenceEquals(other, line)))
            .ToList();
        for (int t = 1; t <= books.Periods; t++)
        {
            int tanks = inUse.Count(line => line[t]);
            if (tanks > 0 && (t < stay.First || t > stay.Last))
                books.Fail(
                    3,
                    t,
                    new(vessel.Name, unloaded[t]),
                    $"{vessel.Name} unloads {unloaded[t]:G6} in {books.When(t)}, while it is not docked"
                );
            if (unloaded[t] > vessel.MaxRate + tolerance)
                books.Fail(
                    3,
                    t,
                    new(vessel.Name, unloaded[t] - vessel.MaxRate!.Value),
                    $"{vessel.Name} unloads {unloaded[t]:G6} in {books.When(t)}, above its maxRate {vessel.MaxRate}"
                );
            if (tanks > vessel.MaxTanks)
                books.Fail(
                    18,
                    t,
                    new(vessel.Name, tanks - vessel.MaxTanks.Value),
                    $"{vessel.Name} unloads into {tanks} tanks in {books.When(t)}, above its maxTanks {vessel.MaxTanks}"
                );
        }
        if (Math.Abs(unloaded.Sum() - vessel.Volume) > tolerance)
            books.Fail(
                3,
                0,
                new(vessel.Name, Math.Abs(unloaded.Sum() - vessel.Volume)),
                $"{vessel.Name} unloads {unloaded.Sum():G9} of its volume {vessel.Volume}"
            );
    }

    private static void CheckParcels(Ledger books, Vessel vessel)
    {
        int earlierEnd = 0;
        for (int number = 1; number <= vessel.Parcels.Count; number++)
        {
            var flows = books
                .Schedule.Flows.Where(flow => flow.From == vessel.Name && (flow.Parcel ?? 1) == number)
                .ToList();
            double volume = vessel.Parcels[number - 1].Volume,
                tolerance = books.Tolerance(volume, volume),
                total = flows.Sum(flow => flow.Volume);
            if (Math.Abs(total - volume) > tolerance)
                books.Fail(
                    18,
                    0,
                    new(vessel.Name, Math.Abs(total - volume)),
                    $"{vessel.Name} unloads {total:G9} of parcel {number}, whose volume is {volume}"
                );
            var periods = flows.Where(flow => flow.Volume > tolerance).Select(flow => flow.Period).ToList();
            if (periods.Count == 0)
                continue;
            if (periods.Min() < earlierEnd)
                books.Fail(
                    18,
                    periods.Min(),
                    new(vessel.Name, earlierEnd - periods.Min()),
                    $"{vessel.Name} begins parcel {number} in {books.When(periods.Min())}, but ends an earlier one in period {earlierEnd}"
                );
            earlierEnd = Math.Max(earlierEnd, periods.Max());
        }
    }
}
