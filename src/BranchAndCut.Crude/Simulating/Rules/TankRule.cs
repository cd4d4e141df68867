namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>
/// What follows from a period's movements: walls, least rates and specs (rules 4, 6, 10 and 26), and the cost of
/// stock. A blend changes only when its tank receives, so it is held to the tank's own spec then.
/// </summary>
internal sealed class TankRule : SimulatedRule
{
    private readonly int holding;
    private readonly bool hasSendSpecs;

    /// <summary>By how much a unit of volume on each line changes the cost of a period's stock.</summary>
    private readonly double[] holdingChange;

    public TankRule(Stage stage)
        : base(stage)
    {
        holding = stage.Reserve(1);
        hasSendSpecs = Array.Exists(Plant.Tanks, tank => tank.Tank.SendSpec.Count > 0);
        double CostOf(int tank) => tank < 0 ? 0 : Plant.Tanks[tank].Tank.InventoryCost;
        holdingChange = Array.ConvertAll(Plant.Lines, line => CostOf(line.To) - CostOf(line.From));
    }

    public override void Open(Frame opening)
    {
        for (int tank = 0; tank < Plant.Tanks.Length; tank++)
        {
            var flat = Plant.Tanks[tank];
            opening.Level(tank) = flat.Tank.Initial;
            opening.Ready(tank) = flat.Tank.ReadyFrom;
            flat.Opening.CopyTo(opening.Assay(tank));
            opening.Values[holding] += flat.Tank.InventoryCost * flat.Tank.Initial;
        }
    }

    public override void Play(Frame now)
    {
        double change = 0;
        var passages = now.Passages;
        for (int i = 0; i < passages.Length; i++)
        {
            var line = Plant.Lines[passages[i].Line];
            change += passages[i].Volume * holdingChange[line.Index];
            if (
                hasSendSpecs
                && line.From >= 0
                && Limit.Miss(Plant.Tanks[line.From].SendLimitsIn[now.Period], now.Assay(line.From), passages[i].Volume)
                    is > 0
                        and var miss
            )
                now.Break(new(Strain.TankSpec, now.Period, miss) { Tank = line.From });
            if (line.To < 0)
                continue;
            if (
                passages[i].Volume < line.Min - Plant.Dust
                && now.Carried(line) is var carried
                && carried < line.Min - Plant.Dust
            )
                now.Break(
                    new(Strain.Equipment, now.Period, Fast.Min(carried, line.Min - carried))
                    {
                        Line = line.Index,
                        Parcel = passages[i].Parcel,
                    }
                );
            if (i + 1 == passages.Length || Plant.Lines[passages[i + 1].Line].To != line.To)
                Check(now, line.To);
        }

        now.Cost += now.Values[holding] + change / 2;
        now.Values[holding] += change;
    }

    private void Check(Frame now, int tank)
    {
        var flat = Plant.Tanks[tank];
        double level = now.Level(tank),
            beyond = level - flat.Tank.Max;
        if (beyond > 2 * Plant.Dust)
            now.Break(new(Strain.Equipment, now.Period, beyond) { Tank = tank });
        if (flat.Limits.Length == 0)
            return;
        // What a tank sent in this period had its blend too.
        if (flat.SendsWhileReceiving)
        {
            foreach (var passage in now.Passages)
                level += Plant.Lines[passage.Line].From == tank ? passage.Volume : 0;
        }
        if (Limit.Miss(flat.Limits, now.Assay(tank), level) is > 0 and var miss)
            now.Break(new(Strain.TankSpec, now.Period, miss) { Tank = tank });
    }
}
