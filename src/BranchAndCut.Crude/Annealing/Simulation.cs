using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Plays an outline forward under true mixing. It never stops at a broken rule, but adds up by how much.
/// </summary>
internal sealed class Simulation
{
    private readonly FlatPlant plant;
    private readonly FeedPlan feeds;
    private readonly TankFarm farm;
    private readonly Jetty jetty;
    private readonly Refilling[] refills;
    private readonly int[] nextSlot,
        nextStart;
    private readonly double[] blend;

    public Simulation(FlatPlant plant)
    {
        this.plant = plant;
        feeds = new(plant);
        farm = new(plant, feeds);
        jetty = new(plant, farm);
        refills = Array.ConvertAll(plant.Refilled, tank => new Refilling(plant, feeds, farm, tank));
        nextSlot = new int[plant.Units.Length];
        nextStart = new int[plant.Units.Length];
        blend = new double[plant.Width];
    }

    /// <summary>The score of the runs alone. It is cheap, and must come before <see cref="Supply"/>.</summary>
    public Score Feeds(Outline outline) => feeds.Lay(outline);

    /// <summary>The rest of the score.</summary>
    public Score Supply(Outline outline)
    {
        farm.Reset();
        jetty.Reset(outline);
        foreach (var refill in refills)
            refill.Reset(outline);
        for (int unit = 0; unit < nextSlot.Length; unit++)
            Await(unit, 0);
        for (int t = 1; t <= plant.Periods; t++)
        {
            farm.Period = t;
            foreach (var refill in refills)
            {
                if (refill.Wakes <= t)
                    refill.Prepare(t);
            }
            jetty.Work(t);
            foreach (var refill in refills)
            {
                if (refill.Wakes <= t)
                    refill.Work(t);
            }
            for (int unit = 0; unit < nextStart.Length; unit++)
            {
                if (nextStart[unit] != t)
                    continue;
                Feed(feeds.Slots[unit][nextSlot[unit]]);
                Await(unit, nextSlot[unit] + 1);
            }
            foreach (var (target, tanks) in plant.Targets)
                Check(target, tanks, t);
        }
        jetty.Close();
        farm.CheckOrders();
        farm.CheckFeedPipelines();
        return new(farm.Cost, farm.Breach) { Trouble = farm.Trouble };
    }

    /// <summary>The schedule, valid or not, without its qualities.</summary>
    public Schedule ScheduleOf(Outline outline)
    {
        var flows = farm.Record = [];
        Feeds(outline);
        Supply(outline);
        farm.Record = null;
        flows = [.. flows.OrderBy(flow => flow.Period)];
        var units = plant.Units.Select(
            (unit, index) =>
            {
                var sets = new IReadOnlyList<string>[plant.Periods];
                Array.Fill(sets, []);
                foreach (var slot in feeds.Slots[index])
                    Array.Fill(
                        sets,
                        [.. slot.Run.Draws.Select(draw => plant.Tanks[draw.Line.From].Tank.Name)],
                        slot.First - 1,
                        slot.Length
                    );
                return ScheduleReader.FeedOf(unit.Unit.Name, sets, flows);
            }
        );
        return new([.. jetty.Berthings], [.. units], flows) { Origin = ScheduleOrigin.Of(plant.Network.Instance) };
    }

    private void Await(int unit, int slot)
    {
        nextSlot[unit] = slot;
        nextStart[unit] = slot < feeds.Slots[unit].Count ? feeds.Slots[unit][slot].First : 0;
    }

    private void Feed(Slot slot)
    {
        var draws = slot.Run.Draws;
        var limits = plant.Units[slot.Unit].Limits;
        if (draws is [var first, var second] && feeds.IsFree(first.Line.From) && feeds.IsFree(second.Line.From))
            Balance(slot, first.Line, second.Line, limits);
        for (int i = 0; i < draws.Length; i++)
        {
            var line = draws[i].Line;
            farm.Break(slot.Length * (slot.Rates[i] - line.Top));
            farm.Move(line, slot.First, slot.Last, slot.Rates[i], farm.Assays[line.From]);
        }
        if (limits.Length == 0 || slot.Volume <= farm.Dust)
            return;
        Array.Clear(blend);
        for (int i = 0; i < draws.Length; i++)
        {
            for (int k = 0; k < blend.Length; k++)
                blend[k] += slot.Rates[i] * slot.Length / slot.Volume * farm.Assays[draws[i].Line.From][k];
        }
        farm.Break(slot.Volume * Limit.Excess(limits, blend));
    }

    /// <summary>
    /// Shifts feed between two tanks as little as meets their stocks, then the unit's spec, then the lines' rates.
    /// </summary>
    private void Balance(Slot slot, FlatLine first, FlatLine second, Limit[] limits)
    {
        double total = slot.Rates[0] + slot.Rates[1],
            rate = Math.Max(
                Math.Min(slot.Rates[0], farm.Stock(first.From) / slot.Length),
                total - farm.Stock(second.From) / slot.Length
            );
        foreach (var limit in limits)
        {
            double other = farm.Assays[second.From][limit.Property],
                difference = farm.Assays[first.From][limit.Property] - other;
            if (difference == 0)
                continue;
            double atMin = total * (limit.Min - other) / difference,
                atMax = total * (limit.Max - other) / difference;
            rate = Math.Min(Math.Max(rate, Math.Min(atMin, atMax)), Math.Max(atMin, atMax));
        }
        rate = Math.Min(Math.Max(rate, total - second.Top), first.Top);
        slot.Rates[0] = Math.Min(Math.Max(rate, first.Min), total - second.Min);
        slot.Rates[1] = total - slot.Rates[0];
    }

    private void Check(StockTarget target, ulong tanks, int t)
    {
        if (t < target.First || t > target.Last)
            return;
        double lack = target.Min;
        for (int tank = 0; tank < farm.Levels.Length; tank++)
            lack -= (tanks >> tank & 1) * farm.Levels[tank];
        for (int unit = 0; unit < nextSlot.Length; unit++)
        {
            if (nextSlot[unit] == 0)
                continue;
            var slot = feeds.Slots[unit][nextSlot[unit] - 1];
            for (int i = 0; i < slot.Run.Draws.Length && slot.Last > t; i++)
                lack -= (tanks >> slot.Run.Draws[i].Line.From & 1) * slot.Rates[i] * (slot.Last - t);
        }
        if (target.Cost is { } cost)
            farm.Cost += cost * Math.Max(0, lack);
        else
            farm.Break(lack);
    }
}
