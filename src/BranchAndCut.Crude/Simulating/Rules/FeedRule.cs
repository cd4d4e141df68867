namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>
/// Plays the runs: rules 7, 8, 14, 16, 17 and 25, and the margin. A run spreads its tanks' stock evenly over its periods,
/// and shifts between them for its unit's rates and spec.
/// </summary>
internal sealed class FeedRule(Stage stage, SharedLines lines, DemandRule demands) : SimulatedRule(stage)
{
    private readonly Blender blender = new(stage.Plant);

    /// <summary>Each unit's feed in the period before; NaN if it did not run.</summary>
    private readonly int firstRate = stage.Reserve(stage.Plant.Units.Length);

    /// <summary>
    /// The feed lines on which a run feeds early what it can, as stock costs. That takes a unit whose rate may jump,
    /// and a demand to remember how far the run is ahead.
    /// </summary>
    private readonly bool[] hurries = Array.ConvertAll(stage.Plant.Lines, line =>
        line.Unit >= 0
        && stage.Plant.Tanks[line.From].Tank.InventoryCost > 0
        && stage.Plant.Units[line.Unit].Unit.MaxRateChange is null
        && Array.TrueForAll(stage.Plant.Units[line.Unit].Duties, duty => duty.Holder < 0)
        && demands.Has(line.Unit) != demands.Has(demands.HolderOf(line.From))
    );

    public override void Open(Frame opening)
    {
        for (int unit = 0; unit < Plant.Units.Length; unit++)
            opening.Values[firstRate + unit] = Plant.Units[unit].Unit.InitialRate ?? double.NaN;
    }

    public override void Play(Frame now)
    {
        for (int unit = 0; unit < Plant.Units.Length; unit++)
        {
            if (Outline.RunAt(unit, now.Period) is { } run)
            {
                Feed(now, unit, run);
                continue;
            }
            now.Values[firstRate + unit] = double.NaN;
            if (Plant.Units[unit].Runs[now.Period])
                now.Break(new(Strain.Equipment, now.Period, 2 * Plant.PeriodFeed) { Unit = unit });
        }
    }

    private void Feed(Frame now, int unit, Batch run)
    {
        var (flat, duty) = (Plant.Units[unit], Plant.DutyOf(run));
        double least = duty.MinRate,
            most = duty.MaxRate,
            before = now.Values[firstRate + unit];
        if (flat.Unit.MaxRateChange is { } change && !double.IsNaN(before))
            (least, most) = (Fast.Max(least, before - change), Fast.Min(most, before + change));
        Share(now, duty, run, least, most);

        var parts = run.Parts;
        double total = 0,
            wished = 0,
            lack = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            // Dust does not move, so it must not add up to a demand either.
            var (line, volume) = (parts[i].Line, blender.Volumes[i] > Plant.Dust ? blender.Volumes[i] : 0);
            if (
                now.Period < now.Ready(line.From)
                || Outline.Standing(line.From, now.Period) > Plant.Tanks[line.From].Tank.MaxUnits
            )
                now.Break(new(Strain.Equipment, now.Period, Plant.PeriodFeed) { Unit = unit });
            now.Earned += volume * now.Assay(line.From)[^1];
            now.Move(line, volume);
            demands.Book(now, demands.HolderOf(line.From), parts[i].Rate, volume);
            total += volume;
            wished += parts[i].Rate;
            lack += Fast.Max(0, line.Min - volume);
        }
        demands.Book(now, unit, wished, total);
        if (duty.Holder >= 0)
            demands.Book(now, duty.Holder, wished, total);
        // A rate that was missed is not held against the next period too.
        now.Values[firstRate + unit] = Fast.Max(total, duty.MinRate);
        lack = Fast.Max(lack, least - total);
        if (lack > Plant.Dust || total > most + Plant.Dust)
            now.Break(new(Strain.FeedRate, now.Period, lack > Plant.Dust ? lack : most - total) { Unit = unit });
        if (blender.Miss(now, duty.Limits, -1) is > 0 and var miss)
            now.Break(new(Strain.FeedSpec, now.Period, miss) { Unit = unit });
    }

    /// <summary>Leaves each part's volume in the blender.</summary>
    private void Share(Frame now, FlatDuty duty, Batch run, double least, double most)
    {
        var (parts, debtor) = (run.Parts, demands.DebtorOf(duty));
        double pace = 1.0 / (run.Last - now.Period + 1),
            wish = pace * demands.Arrears(now, debtor);
        blender.Clear();
        if (parts is [var (only, asked)])
        {
            double stock = now.Stock(only.From);
            int holder = demands.HolderOf(only.From);
            wish = asked + (demands.Has(holder) ? pace * demands.Arrears(now, holder) : wish);
            (wish, least) = (Fast.Min(wish, pace * stock), Fast.Max(least, only.Min));
            if (hurries[only.Index])
                wish += (run.Last - now.Period) * (wish - least);
            blender.Add(only.From, Fast.Min(wish, most), least, Fast.Min(stock, lines.Room(now, only)));
            // A unit that may stand still does so rather than go off spec.
            if (least == 0 && now.Period > Frozen)
                blender.Meet(now, duty.Limits, -1, blender.Total);
            return;
        }
        foreach (var (line, rate) in parts)
        {
            double stock = now.Stock(line.From),
                own = rate + pace * demands.Arrears(now, demands.HolderOf(line.From)),
                even = Fast.Min(stock, Fast.Max(line.Min, pace * stock));
            blender.Add(line.From, own, line.Min, Fast.Min(even, lines.Room(now, line)));
            // A unit's own arrears include those of its tanks.
            wish += demands.Has(debtor) ? rate : own;
        }
        blender.Reach(Fast.Clamp(wish, least, most));
        if (blender.Total < least)
        {
            for (int i = 0; i < parts.Length; i++)
                blender.Most[i] = Fast.Min(now.Stock(parts[i].Line.From), lines.Room(now, parts[i].Line));
            blender.Reach(least);
        }
        if (now.Period > Frozen)
            blender.Meet(now, duty.Limits, -1, blender.Total - least);
    }
}
