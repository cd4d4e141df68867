using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Simulating;

/// <summary>Turns a simulation into a schedule, and a schedule into batches.</summary>
internal static class Transcript
{
    /// <summary>The schedule that was played, valid or not, without its qualities.</summary>
    public static Schedule ScheduleOf(Simulation simulation)
    {
        var (plant, none) = (simulation.Plant, new Dictionary<string, double>());
        var flows = new List<Flow>();
        var stays = new Berthing?[plant.Vessels.Length];
        for (int t = 1; t <= plant.Periods; t++)
        {
            int first = flows.Count;
            foreach (var (index, parcel, volume) in simulation[t].Passages)
            {
                var line = plant.Network.Lines[index];
                var vessel = parcel < 0 ? null : plant.Vessels[plant.Parcels[parcel].Vessel];
                int? number = vessel?.Vessel.Parcels.Count > 0 ? parcel - vessel.FirstParcel + 1 : null;
                int twin = flows.FindIndex(first, flow =>
                    flow.From == line.From && flow.To == line.To && flow.Parcel == number
                );
                if (twin >= 0)
                    flows[twin] = flows[twin] with { Volume = flows[twin].Volume + volume };
                else
                    flows.Add(new(line.From, line.To, t, volume, none) { Parcel = number });
            }
            foreach (int vessel in simulation.Vessels.Docked(simulation[t]))
                stays[vessel] = new(plant.Vessels[vessel].Vessel.Name, stays[vessel]?.First ?? t, t);
        }
        var instance = plant.Network.Instance;
        Feed FeedOf(FlatUnit unit, int number)
        {
            var sets = new IReadOnlyList<string>[plant.Periods];
            for (int t = 1; t <= plant.Periods; t++)
                sets[t - 1] = Array.ConvertAll(simulation.Outline.RunAt(number, t)?.Parts ?? [], part =>
                    plant.Tanks[part.Line.From].Tank.Name
                );
            return ScheduleReader.FeedOf(unit.Unit.Name, sets, flows);
        }
        return new(
            [
                .. instance.Vessels.Select(vessel =>
                    stays[plant.NumberOf(vessel.Name)] ?? new(vessel.Name, plant.Periods, plant.Periods)
                ),
            ],
            [.. plant.Units.Select(FeedOf)],
            flows
        )
        {
            Origin = ScheduleOrigin.Of(instance),
        };
    }

    /// <summary>
    /// Batches that play a valid schedule to the letter up to a period. After it they follow the schedule loosely: one
    /// batch stands for each stretch of the same lines, which gives moves something to hold on to.
    /// </summary>
    public static Draft DraftOf(FlatPlant plant, Schedule schedule, int literalUntil)
    {
        var moved = new Movements(plant.Network, schedule);
        var batches = new List<Batch>();
        void AddStretches(Func<int, Batch?> batchIn)
        {
            Batch? open = null;
            for (int t = 1; t <= plant.Periods + 1; t++)
            {
                var next = t <= plant.Periods ? batchIn(t) : null;
                if (
                    open is not null
                    && next is not null
                    && t > literalUntil + 1
                    && next.HasTanksOf(open)
                    && (open.Kind != BatchKind.Run || t <= plant.DutyOf(open).Last)
                )
                {
                    open = Joined(open, next);
                    continue;
                }
                if (open is not null)
                    batches.Add(open);
                open = next;
            }
        }
        foreach (var unit in plant.Units)
            AddStretches(t => RunIn(plant, moved, unit, t));
        foreach (var tank in plant.Tanks.Where(tank => tank.Inlets.Length > 0))
            AddStretches(t => TransferIn(moved, tank, t));
        for (int parcel = 0; parcel < plant.Parcels.Length; parcel++)
        {
            foreach (var line in plant.Parcels[parcel].Lines)
                AddStretches(t => LandingIn(plant, moved, parcel, line, t));
        }
        var stays = Array.ConvertAll(plant.Vessels, vessel =>
            moved.StayOf(vessel.Vessel) is { } stay && stay.First <= literalUntil
                ? stay with
                {
                    Last = Math.Min(stay.Last, literalUntil),
                }
                : null
        );
        var lastLandings = batches
            .Where(batch => batch.Parcel >= 0)
            .GroupBy(batch => batch.Parcel)
            .Select(landings => landings.MaxBy(batch => batch.Last))
            .ToHashSet();
        return new(
            [
                .. batches.Select(batch =>
                    batch.First > literalUntil ? Loosened(plant, batch, lastLandings.Contains(batch)) : batch
                ),
            ],
            stays
        );
    }

    /// <summary>One batch for both, at the mean of their rates.</summary>
    private static Batch Joined(Batch open, Batch next)
    {
        var parts = Array.ConvertAll(open.Parts, part =>
        {
            double rate = next.Parts[next.PartOf(part.Line.From)].Rate;
            return part with { Rate = (part.Rate * open.Length + rate) / (open.Length + 1) };
        });
        return open with { Parts = parts, Last = next.Last, Level = next.Level };
    }

    /// <summary>A landing waits for its parcel, and the last takes all that is left of it.</summary>
    private static Batch Loosened(FlatPlant plant, Batch batch, bool isLast)
    {
        // A quicker batch would shut its line in periods that a change cost charges for.
        var paced = batch.Kind == BatchKind.Run || plant.Stability is not null ? batch : batch.AtTopRate();
        return batch.Kind != BatchKind.Landing
            ? paced
            : paced with
            {
                Last = plant.Periods,
                Level = isLast ? Math.Max(batch.Level, plant.Tanks[batch.Tank].Max) : batch.Level,
            };
    }

    private static Batch? RunIn(FlatPlant plant, Movements moved, FlatUnit unit, int period)
    {
        var tanks = moved.TanksOn(unit.Unit, period);
        var lines = unit.Lines.Where(line => tanks.Contains(plant.Tanks[line.From].Tank.Name)).Take(unit.Unit.MaxTanks);
        Part[] parts = [.. lines.Select(line => new Part(line, moved.Volume(line.Index, period)))];
        return parts.Length > 0 && unit.Runs[period] ? new(parts, period, period) : null;
    }

    private static Batch? TransferIn(Movements moved, FlatTank tank, int period)
    {
        var lines = tank.Inlets.Where(line => moved.Volume(line.Index, period) > moved.Network.Sizes.Dust);
        Part[] parts = [.. lines.Select(line => new Part(line, moved.Volume(line.Index, period)))];
        return parts.Length == 0
            ? null
            : new(parts, period, period) { Level = LevelFor(moved, tank, period), Rank = period };
    }

    private static Batch? LandingIn(FlatPlant plant, Movements moved, int parcel, FlatLine line, int period)
    {
        if (moved.Volume(line.Index, period) <= 0)
            return null;
        int number = parcel - plant.Vessels[line.Vessel].FirstParcel + 1;
        double volume = moved.FlowsOn(line.Index, period).Sum(flow => (flow.Parcel ?? 1) == number ? flow.Volume : 0);
        return volume <= plant.Dust
            ? null
            : new([new(line, volume)], period, period)
            {
                Parcel = parcel,
                Level = LevelFor(moved, plant.Tanks[line.To], period),
                Rank = period,
            };
    }

    /// <summary>
    /// The level after a period's receipts. A tank that sends meanwhile may pass its top for the moment.
    /// </summary>
    private static double LevelFor(Movements moved, FlatTank tank, int period)
    {
        double level = moved.Level(tank.Tank.Name, period - 1) + moved.Inflow(tank.Tank.Name, period);
        return Math.Max(
            tank.Min,
            tank.SendsWhileReceiving ? level : Math.Min(level, tank.Tank.Max + moved.Network.Sizes.Dust)
        );
    }
}
