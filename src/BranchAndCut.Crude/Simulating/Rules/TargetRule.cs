using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>Rule 22.</summary>
internal sealed class TargetRule : SimulatedRule
{
    private readonly StockTarget[] targets;
    private readonly int[][] tanks;

    public TargetRule(Stage stage)
        : base(stage)
    {
        targets = [.. Plant.Network.Instance.StockTargets];
        tanks = Array.ConvertAll(targets, target =>
            Enumerable.Range(0, Plant.Tanks.Length).Where(tank => target.Counts(Plant.Tanks[tank].Tank)).ToArray()
        );
    }

    public override bool PlaysEachPeriod => targets.Length > 0;

    public override void Play(Frame now)
    {
        for (int index = 0; index < targets.Length; index++)
        {
            var target = targets[index];
            if (now.Period < target.First || now.Period > target.Last)
                continue;
            double lack = target.Min,
                mostRoom = double.NegativeInfinity;
            int emptiest = -1;
            foreach (int tank in tanks[index])
            {
                lack -= now.Level(tank);
                if (Plant.Tanks[tank].Max - now.Level(tank) > mostRoom)
                    (emptiest, mostRoom) = (tank, Plant.Tanks[tank].Max - now.Level(tank));
            }
            if (target.Cost is { } cost)
                now.Cost += cost * Fast.Max(0, lack);
            else if (lack > Plant.Dust)
                now.Break(new(Strain.Target, now.Period, lack) { Tank = emptiest });
        }
    }
}
