namespace BranchAndCut.Tree;

/// <summary>Solves a node's LP and separates until it is excluded, integral with all defining rows, or no longer gaining.</summary>
internal sealed class CutLoop(Worker worker)
{
    public LpOutcome Run(Node node)
    {
        var search = worker.Search;
        var lp = worker.Lp;
        var settings = search.Settings;
        var outcome = Solve(node, Phase.NodeLp);
        if (node.Parent is null)
            search.Root.FirstBound = node.Bound;
        else if (outcome is LpOutcome.Optimal or LpOutcome.Excluded)
            search.Pseudocosts.Record(
                node.Branch.Column,
                double.IsFinite(node.Branch.Lower),
                Math.Min(lp.Bound, search.Incumbent.Cutoff) - node.Parent.LpValue,
                node.Distance
            );

        for (
            int round = 0, stalled = 0;
            outcome == LpOutcome.Optimal && node.Bound < search.Incumbent.GoodEnough;
            round++
        )
        {
            int added =
                worker.Fractional.Count == 0 ? worker.Cuts.Enforce(worker.NodeNumber, node.Depth)
                : stalled < settings.TailingRounds ? worker.Cuts.Round(worker.NodeNumber, node.Depth, round)
                : 0;
            if (added == 0)
                break;
            double before = lp.Bound;
            // Only a rising bound makes it safe to drop rows: otherwise the same ones could come and go for ever.
            if (node.Parent is null && stalled == 0 && round % settings.RowAge == settings.RowAge - 1)
                lp.Rows.RemoveSlack(settings.RowAge, keepRootCuts: false);
            outcome = Solve(node, Phase.CutRoundLp);
            stalled = lp.Bound - before <= settings.TailingOff * Math.Abs(before) ? stalled + 1 : 0;
            worker.Trace("round", node.Bound, added);
            if (node.Parent is null)
                search.Reporter?.Report(always: false);
        }

        if (
            node.Parent is null
            && outcome == LpOutcome.Optimal
            && worker.Fractional.Count > 0
            && lp.Rows.RemoveSlack(2, keepRootCuts: false)
        )
        {
            outcome = Solve(node, Phase.CutRoundLp);
            while (
                outcome == LpOutcome.Optimal
                && worker.Fractional.Count == 0
                && worker.Cuts.Enforce(worker.NodeNumber, 0) > 0
            )
                outcome = Solve(node, Phase.CutRoundLp);
        }
        return outcome;
    }

    private LpOutcome Solve(Node node, Phase purpose)
    {
        var outcome = worker.Lp.Solve(purpose, worker.Search.Incumbent.Cutoff);
        while (outcome == LpOutcome.Unbounded && worker.Cuts.EnforceFarAway(worker.NodeNumber, node.Depth))
            outcome = worker.Lp.Solve(purpose, worker.Search.Incumbent.Cutoff);
        node.Bound = Math.Max(node.Bound, worker.Search.Objective.RoundUp(worker.Lp.Bound));
        if (outcome != LpOutcome.Optimal)
            return outcome;
        worker.Lp.AgeCuts();
        worker.AdoptLpPoint();
        return outcome;
    }
}
