using BranchAndCut.Crude.Annealing.Moves;
using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Makes two tanks of one unit exchange their duties for the whole horizon, whatever that costs, and then cools with
/// the way back barred. As their stocks differ, it pays only after several repairs, so a walk would seldom keep it.
/// </summary>
internal sealed class RoleExchange(Bench bench, Walk walk, Cooler cooler, Finds finds, AnnealingParameters parameters)
{
    /// <summary>So many pairs are drawn before it is taken that none can exchange.</summary>
    private const int MostDraws = 12;

    private readonly SwapTanks swap = new(bench);

    /// <summary>Tries one pair after another on the best outline, for some work or until they lead nowhere.</summary>
    public IEnumerable<Find?> Explore(double work, Func<bool> shouldPause)
    {
        double end = walk.Work + work;
        int letDowns = 0;
        while (
            walk.Work < end
            && letDowns < parameters.MostLetDowns
            && !shouldPause()
            && finds.Home is { Miss: 0 } home
            && Exchange(home.Draft)
        )
        {
            bench.KeepsRoles = true;
            foreach (var find in finds.During(cooler.Cool(parameters.Warm, parameters.FirstWork * cooler.Size)))
                yield return find;
            bench.KeepsRoles = false;
            double near = home.Cost + parameters.ExchangePromise * bench.Plant.TypicalCost;
            letDowns = finds.Latest is { Miss: 0, Cost: var cost } && cost <= near ? 0 : letDowns + 1;
        }
    }

    /// <summary>Plays a draft with two tanks exchanged. False if no pair was found that can.</summary>
    public bool Exchange(Draft draft)
    {
        draft.LoadInto(bench.Played, bench.Plant.Periods);
        for (int draws = 0; draws < MostDraws; draws++)
        {
            int unit = bench.Random.Next(bench.Plant.Units.Length);
            if (
                AnyTankOn(unit) is { } one
                && AnyTankOn(unit) is { } other
                && swap.Swap(one, other, bench.Start, bench.End)
                && bench.Outline.Overbooked == 0
                && bench.Outline.FirstEdit() >= bench.Start
            )
            {
                Draft.Of(bench.Outline).LoadInto(bench.Played, bench.End);
                return true;
            }
            bench.Played.Undo();
        }
        return false;
    }

    private int? AnyTankOn(int unit) =>
        bench.OpenRun(unit, bench.Between(bench.Start, bench.End)) is { } run ? bench.Any(run.Parts).Line.From : null;
}
