using BranchAndCut.Crude.Simulating;
using BranchAndCut.Crude.Simulating.Rules;

namespace BranchAndCut.Crude.Annealing.Sequencing;

/// <summary>A run of which only the tanks and the length are decided.</summary>
internal readonly record struct Stint(Lineup Lineup, int Length);

/// <summary>Periods in which a unit runs without a break, with the lineups that it may take.</summary>
/// <param name="First">The first period.</param>
/// <param name="Last">The last period.</param>
/// <param name="Lineups">The unit's lineups.</param>
/// <param name="OpeningCosts">What it costs to begin with each.</param>
internal sealed record Lane(int First, int Last, Lineup[] Lineups, double[] OpeningCosts)
{
    /// <summary>A unit's lanes after the frozen past.</summary>
    public static IEnumerable<Lane> AllOf(Bench bench, int unit)
    {
        var (lineups, runs) = (Lineup.AllOf(bench, unit), bench.Plant.Units[unit].Runs);
        int first = Array.IndexOf(runs, true, bench.Start);
        while (first >= 0)
        {
            var before = bench.Outline.RunAt(unit, first - 1);
            double CostOf(Lineup lineup) => ChangeoverRule.CostOf(bench.Plant, before, lineup.Run.During(first, first));
            int end = Array.IndexOf(runs, false, first);
            yield return new(first, end - 1, lineups, Array.ConvertAll(lineups, CostOf));
            first = Array.IndexOf(runs, true, end);
        }
    }

    /// <summary>Its lineup of the same tanks as a run on any unit, if it has one.</summary>
    public Lineup? LineupLike(Batch run)
    {
        foreach (var lineup in Lineups)
        {
            if (lineup.Run.HasTanksOf(run))
                return lineup;
        }
        return null;
    }

    public List<Stint> StintsIn(Outline valid)
    {
        var stints = new List<Stint>();
        for (int t = First; t <= Last; t++)
            stints.Add(new(LineupLike(valid.RunAt(Lineups[0].Run.Unit, t)!)!, 1));
        SequenceMoves.Tidy(stints);
        return stints;
    }
}
