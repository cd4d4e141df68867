using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// The tanks during a simulation: their levels and true blends, and the cost and the breaches so far.
/// </summary>
internal sealed class TankFarm(FlatPlant plant, FeedPlan feeds)
{
    /// <summary>A volume below this share of a period's feed is rounding.</summary>
    private const double Rounding = 1e-9;

    private readonly FeedPipelines feedPipelines = new(plant);
    private readonly double[] ordered = new double[plant.OrderCount];
    private readonly int[] readyFrom = new int[plant.Tanks.Length],
        sendsIn = new int[plant.Tanks.Length],
        nextSpell = new int[plant.Tanks.Length];
    private readonly (int Period, int User)[] pipelineUse = new (int, int)[plant.Network.Instance.Pipelines.Count];

    /// <summary>A run takes its whole volume when it begins, as nothing can come in until it ends.</summary>
    public double[] Levels { get; } = new double[plant.Tanks.Length];
    public double[][] Assays { get; } = [.. plant.Tanks.Select(_ => new double[plant.Width])];
    public double Cost { get; set; }
    public double Breach { get; private set; }
    public int Period { get; set; }

    /// <summary>The period of the first breach, or 0.</summary>
    public int Trouble { get; private set; }
    public double Dust { get; } = Rounding * plant.PeriodFeed;

    /// <summary>If set, it receives every flow.</summary>
    public List<Flow>? Record { get; set; }

    public void Reset()
    {
        Cost = Breach = Trouble = 0;
        Array.Clear(ordered);
        Array.Clear(pipelineUse);
        for (int i = 0; i < Levels.Length; i++)
        {
            var tank = plant.Tanks[i];
            Levels[i] = tank.Tank.Initial;
            tank.Opening.AsSpan().CopyTo(Assays[i]);
            readyFrom[i] = sendsIn[i] = nextSpell[i] = 0;
            Cost += tank.Tank.InventoryCost * tank.Tank.Initial * plant.Periods;
        }
    }

    public void Break(double volume)
    {
        if (volume <= Dust)
            return;
        Trouble = Breach == 0 ? Period : Trouble;
        Breach += volume;
    }

    public double Stock(int tank) => Levels[tank] - plant.Tanks[tank].Tank.Min;

    public double Room(int tank) => plant.Tanks[tank].Tank.Max - Levels[tank];

    /// <summary>
    /// The index of the tank's first spell that has not ended before this period. Periods are asked in order.
    /// </summary>
    public int SpellFrom(int tank, int t)
    {
        var spells = feeds.Spells[tank];
        while (nextSpell[tank] < spells.Count && spells[nextSpell[tank]].Last < t)
            nextSpell[tank]++;
        return nextSpell[tank];
    }

    public bool CanReceive(int tank, int t)
    {
        int spell = SpellFrom(tank, t);
        return sendsIn[tank] != t
            && (
                spell == feeds.Spells[tank].Count
                || feeds.Spells[tank][spell].First > t + plant.Tanks[tank].Tank.Settling
            );
    }

    /// <summary>A pipeline has one user a period: a vessel or a refill.</summary>
    public bool IsOpen(FlatLine line, int t, int user) =>
        !line.IsShut[t]
        && (line.From < 0 || readyFrom[line.From] <= t)
        && (line.Pipeline < 0 || pipelineUse[line.Pipeline].Period != t || pipelineUse[line.Pipeline].User == user);

    /// <summary>Keeps the line's pipeline for this user, and its sender from receiving, in this period.</summary>
    public void Claim(FlatLine line, int t, int user)
    {
        if (line.Pipeline >= 0)
            pipelineUse[line.Pipeline] = (t, user);
        if (line.From >= 0 && !plant.Tanks[line.From].SendsWhileReceiving)
            sendsIn[line.From] = t;
    }

    /// <summary>Moves a volume in each of some periods. What the sender lacks is a breach, and is made up.</summary>
    public void Move(FlatLine line, int first, int last, double rate, double[] assay, int? parcel = null)
    {
        double volume = rate * (last - first + 1),
            held = volume * (plant.Periods + 0.5 - (first + last) / 2.0);
        if (line.From >= 0)
        {
            var sender = plant.Tanks[line.From].Tank;
            Break(volume - Stock(line.From));
            Levels[line.From] = Math.Max(sender.Min, Levels[line.From] - volume);
            Cost -= sender.InventoryCost * held;
        }
        if (line.To >= 0)
        {
            Receive(line.To, first, volume, assay);
            Cost += plant.Tanks[line.To].Tank.InventoryCost * held;
        }
        else
            Cost -= volume * assay[^1];
        for (int i = 0; i < line.Orders.Length; i++)
            ordered[line.FirstOrder + i] +=
                rate
                * Math.Max(0, Math.Min(last, line.Orders[i].Last ?? last) - Math.Max(first, line.Orders[i].First) + 1);
        feedPipelines.Add(line, first, last, rate);
        if (Record is not null && rate > Dust)
            Write(plant.Network.Lines[line.Index], first, last, rate, parcel);
    }

    public void CheckSpec(int tank) => Break(Levels[tank] * Limit.Excess(plant.Tanks[tank].Limits, Assays[tank]));

    public void CheckFeedPipelines() => Break(feedPipelines.TakeBreach(Dust));

    public void CheckOrders()
    {
        for (int index = 0; index < plant.Lines.Length && ordered.Length > 0; index++)
        {
            var line = plant.Lines[index];
            for (int i = 0; i < line.Orders.Length; i++)
            {
                double volume = ordered[line.FirstOrder + i];
                Break(Math.Max(line.Orders[i].Min - volume, volume - (line.Orders[i].Max ?? volume)));
            }
        }
    }

    private void Write(Line line, int first, int last, double rate, int? parcel)
    {
        var none = new Dictionary<string, double>();
        for (int t = first; t <= last; t++)
            Record!.Add(new(line.From, line.To, t, rate, none) { Parcel = parcel });
    }

    private void Receive(int index, int t, double volume, double[] assay)
    {
        var tank = plant.Tanks[index];
        double[] blend = Assays[index];
        Levels[index] += volume;
        double share = volume / Levels[index];
        for (int k = 0; k < blend.Length; k++)
            blend[k] += share * (assay[k] - blend[k]);
        if (!tank.SendsWhileReceiving)
            readyFrom[index] = t + tank.Tank.Settling + 1;
    }
}
