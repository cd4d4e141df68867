namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>
/// Rule 15, and the cost of changeovers. That follows from the runs alone, so the outline adds it up.
/// </summary>
internal sealed class ChangeoverRule(Stage stage) : SimulatedRule(stage)
{
    private readonly int count = stage.Reserve(1),
        firstAllowed = stage.Reserve(stage.Plant.Units.Length);

    private readonly bool isCapped = stage.Plant.Network.Instance.MaxChangeovers is not null;

    public override bool PlaysEachPeriod =>
        isCapped || Array.Exists(Plant.Units, unit => unit.Unit.MinRun > 1 || unit.Unit.EarliestChangeover > 1);

    /// <summary>What it costs to begin a run after another, if both are there.</summary>
    public static double CostOf(FlatPlant plant, Batch? before, Batch? run)
    {
        if (run is null || TankBefore(plant, before, run) is not { } from)
            return 0;
        var unit = plant.Units[run.Unit].Unit;
        return unit.Changeovers.Count == 0
            ? unit.ChangeoverCost
            : unit.CostOf(plant.Tanks[from].Tank.Name, plant.Tanks[run.Parts[0].Line.From].Tank.Name);
    }

    public override void Open(Frame opening)
    {
        for (int unit = 0; unit < Plant.Units.Length; unit++)
            opening.Values[firstAllowed + unit] = Plant.Units[unit].Unit.EarliestChangeover;
    }

    public override void Play(Frame now)
    {
        for (int unit = 0; unit < Plant.Units.Length; unit++)
        {
            var run = Outline.RunAt(unit, now.Period);
            if (run?.First != now.Period || TankBefore(Plant, Outline.RunAt(unit, now.Period - 1), run) is null)
                continue;
            ref double allowed = ref now.Values[firstAllowed + unit];
            if (now.Period < allowed)
                now.Break(
                    new(
                        Strain.Changeovers,
                        now.Period,
                        Plant.PeriodFeed * Math.Min(allowed - now.Period, Plant.Periods)
                    )
                    {
                        Unit = unit,
                    }
                );
            allowed = Plant.Units[unit].Unit.MinRun is > 1 and var least ? (double)now.Period + least : 0;
            now.Values[count] += isCapped ? 1 : 0;
        }
    }

    public override void Close(Frame last)
    {
        if (Plant.Network.Instance.MaxChangeovers is not { } most)
            return;
        double excess = last.Values[count] - Math.Ceiling((double)most * last.Period / Plant.Periods);
        if (excess > 0)
            last.Break(
                new(
                    last.Period == Plant.Periods ? Strain.Changeovers : Strain.Pace,
                    last.Period,
                    Plant.PeriodFeed * excess
                )
            );
    }

    /// <summary>A tank that the unit had just before, if the run begins with a changeover.</summary>
    private static int? TankBefore(FlatPlant plant, Batch? before, Batch run)
    {
        if (run.First > 1)
            return before is not null && !before.HasTanksOf(run) ? before.Parts[0].Line.From : null;
        int[] opening = plant.Units[run.Unit].OpeningTanks;
        bool isSame = opening.Length == run.Parts.Length;
        foreach (int tank in opening)
            isSame &= run.PartOf(tank) >= 0;
        return opening.Length == 0 || isSame ? null : opening[0];
    }
}
