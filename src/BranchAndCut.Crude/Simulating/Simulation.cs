using BranchAndCut.Crude.Simulating.Rules;

namespace BranchAndCut.Crude.Simulating;

/// <summary>
/// Plays an outline forward under true mixing, from the first period that has changed. It never stops at a missed
/// limit, but adds up by how much. A replay can be undone.
/// </summary>
internal sealed class Simulation
{
    private readonly SimulatedRule[] rules,
        playing;
    private readonly Frame[] frames,
        kept;

    /// <summary>The periods whose frames differ from the kept ones.</summary>
    private int firstTried = int.MaxValue,
        lastTried;

    /// <summary>The weights of the misses by kind: as they are, and then with their emphasis.</summary>
    private readonly double[] strained = new double[2 * Frame.Strains],
        keptStrained = new double[2 * Frame.Strains];
    private double cost,
        keptCost;

    public Simulation(FlatPlant plant, int frozen)
    {
        Plant = plant;
        Frozen = frozen;
        Outline = new(plant);
        Emphasis = new(plant);
        var stage = new Stage(plant, Outline, frozen);
        var (pipelines, orders) = (new PipelineRule(stage), new OrderRule(stage));
        var lines = new SharedLines(pipelines, orders);
        Demands = new(stage);
        Vessels = new(stage, lines);
        // What moves crude comes first, and has its claim on tanks and lines in this order.
        rules =
        [
            new FeedRule(stage, lines, Demands),
            Vessels,
            new TransferRule(stage, lines),
            new TankRule(stage),
            new ChangeoverRule(stage),
            new OperationRule(stage),
            new StabilityRule(stage),
            pipelines,
            orders,
            new TargetRule(stage),
            Demands,
        ];
        playing = Array.FindAll(rules, rule => rule.PlaysEachPeriod);
        Frame[] Frames() => Array.ConvertAll(new int[plant.Periods + 1], _ => new Frame(plant, stage.Slots));
        (frames, kept) = (Frames(), Frames());
        foreach (var rule in rules)
            rule.Open(frames[0]);
        Horizon = plant.Periods;
    }

    public FlatPlant Plant { get; }
    public Outline Outline { get; }

    /// <summary>After changing it, call <see cref="Recount"/>.</summary>
    public Emphasis Emphasis { get; }
    public DemandRule Demands { get; }
    public VesselRule Vessels { get; }

    /// <summary>The periods up to this one have happened.</summary>
    public int Frozen { get; }

    /// <summary>The last period that is played.</summary>
    public int Horizon { get; private set; }

    /// <summary>The periods played so far, each weighed by what moved in it.</summary>
    public long Work { get; private set; }

    /// <summary>The cost of all periods that are played.</summary>
    public double Cost => cost + Outline.ChangeoverCost;

    /// <summary>The weight of their misses, by kind.</summary>
    public ReadOnlySpan<double> Strained => strained.AsSpan(0, Frame.Strains);

    public Frame this[int period] => frames[period];

    public double Penalty(ReadOnlySpan<double> prices)
    {
        double sum = 0;
        for (int kind = 0; kind < prices.Length; kind++)
            sum += prices[kind] * strained[Frame.Strains + kind];
        return sum;
    }

    /// <summary>Plays to a new horizon from a period on, and keeps the outline.</summary>
    public void Restart(int first, int horizon)
    {
        first = Math.Max(1, Math.Min(first, Math.Min(horizon, Horizon)));
        Horizon = horizon;
        for (int t = first; t <= horizon; t++)
            Play(t);
        Recount();
    }

    /// <summary>Adds the totals up anew, and keeps the outline.</summary>
    public void Recount()
    {
        Array.Clear(strained);
        cost = 0;
        for (int t = 1; t <= Horizon; t++)
            Count(frames[t], 1);
        Keep();
    }

    /// <summary>
    /// Plays the outline's edits, until the plant is as it was without them. It gives up, and returns false, once the
    /// rise in cost and the misses on the way pass a limit. Margins do not count for that, as they may just come later.
    /// </summary>
    public bool Replay(ReadOnlySpan<double> prices, double limit)
    {
        var (last, firstVessel, lastVessel) = Outline.LastChange();
        firstTried = Math.Max(Frozen + 1, Outline.FirstChange());
        for (int t = firstTried; t <= Horizon; t++)
        {
            if (limit < 0)
                return false;
            (frames[t], kept[t], lastTried) = (kept[t], frames[t], t);
            var (now, old) = (Play(t), kept[t]);
            Count(old, -1);
            Count(now, 1);
            if (t >= last && now.LeadsLike(old) && Vessels.AreDone(now, firstVessel, lastVessel))
                break;
            limit -= now.Cost - old.Cost + prices[(int)Strain.Mixing] * (now.Mixed - old.Mixed);
            for (int i = 0; i < now.Troubles.Count; i++)
                limit -=
                    prices[(int)now.Troubles[i].Kind] * now.WeightOf(now.Troubles[i]) * Emphasis.Of(now.Troubles[i]);
        }
        return true;
    }

    public void Keep()
    {
        Outline.Keep();
        (firstTried, lastTried, keptCost) = (int.MaxValue, 0, cost);
        strained.CopyTo(keptStrained, 0);
    }

    public void Undo()
    {
        for (int t = firstTried; t <= lastTried; t++)
            (frames[t], kept[t]) = (kept[t], frames[t]);
        Outline.Undo();
        keptStrained.CopyTo(strained, 0);
        cost = keptCost;
        Keep();
    }

    /// <summary>Whether a transfer's lines carried nothing in its periods.</summary>
    public bool IsIdle(Batch transfer)
    {
        for (int t = transfer.First; t <= transfer.Last; t++)
        {
            foreach (var (line, _) in transfer.Parts)
            {
                if (frames[t].Carried(line) > 0)
                    return false;
            }
        }
        return true;
    }

    /// <summary>Whether a transfer's sources and pipelines were free for it in a period.</summary>
    public bool WasFree(Batch transfer, int period)
    {
        foreach (var (line, _) in transfer.Parts)
        {
            if (line.IsShut(period) || period < frames[period].Ready(line.From))
                return false;
            foreach (var passage in line.Pipeline < 0 ? [] : frames[period].Passages)
            {
                if (Plant.Lines[passage.Line] is var other && other.Pipeline == line.Pipeline && other.To != line.To)
                    return false;
            }
        }
        return true;
    }

    private Frame Play(int period)
    {
        var now = frames[period];
        now.Follow(frames[period - 1]);
        foreach (var rule in playing)
            rule.Play(now);
        if (period == Horizon)
        {
            foreach (var rule in rules)
                rule.Close(now);
        }
        // What has happened cannot be mended.
        if (period <= Frozen)
            now.Troubles.Clear();
        Work += 4 + now.Passages.Length;
        return now;
    }

    /// <summary>
    /// Adds a period to the totals, or takes it out. Any miss weighs more than the rounding that this leaves.
    /// </summary>
    private void Count(Frame frame, int sign)
    {
        cost += sign * (frame.Cost - frame.Earned);
        strained[Frame.Strains + (int)Strain.Mixing] += sign * frame.Mixed;
        for (int i = 0; i < frame.Troubles.Count; i++)
        {
            var trouble = frame.Troubles[i];
            double weight = sign * frame.WeightOf(trouble);
            ref double total = ref strained[(int)trouble.Kind];
            total = total + weight < Plant.Dust ? 0 : total + weight;
            strained[Frame.Strains + (int)trouble.Kind] += weight * Emphasis.Of(trouble);
        }
    }
}
