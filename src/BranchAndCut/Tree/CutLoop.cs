using BranchAndCut.Lp;
using BranchAndCut.Settings;
using BranchAndCut.Statistics;

namespace BranchAndCut.Tree;

/// <summary>
/// Solves a node's LP and separates until it is excluded, integral with all defining rows, or no longer gaining.
/// </summary>
internal sealed class CutLoop(Worker worker)
{
    /// <summary>The root keeps only the cuts that had a dual value in one of its last so many solves.</summary>
    private const int RootCutAge = 2;

    /// <summary>A closure ends after so many rounds in a row that gain nothing.</summary>
    private const int ClosureStall = 50;

    /// <summary>
    /// A round's gain is also weighed against so many times the gap, as one that is wide will take branching anyway.
    /// </summary>
    private const double GapWeight = 100;

    /// <summary>An LP has passed a bound once it lies this share above it.</summary>
    private const double AboveFloor = 1e-5;

    /// <summary>A new row costs about so many pivots.</summary>
    private const int PivotsARow = 3;

    /// <summary>
    /// General cuts gain in small steps, so a root that lives on them takes this much smaller ones for progress.
    /// </summary>
    private const double GeneralPatience = 10;

    /// <summary>Whether the last node's rounds ended because its LP would have grown too heavy.</summary>
    public bool WasCutShort { get; private set; }

    public LpOutcome Run(Node node)
    {
        var (search, lp) = (worker.Search, worker.Lp);
        long workLimit = lp.Work + worker.Allowance;
        WasCutShort = false;
        var settings = search.Settings;
        var ledger = worker.Cuts.Ledger;
        bool isRoot = node.Parent is null,
            weighs = ledger.IsLogging || (isRoot && !search.IsNeighbourhood);

        double patience = isRoot && !search.IsNeighbourhood && search.LivesOnGeneralCuts ? GeneralPatience : 1;
        var outcome = Solve(node, Phase.NodeLp);
        if (isRoot)
            search.Root.FirstBound = search.Objective.RoundUp(lp.Bound);
        if (weighs)
            ledger.NoteFirstSolve();
        if (weighs && isRoot && outcome == LpOutcome.Optimal)
            ledger.NoteRootRound();

        for (
            int round = 0, stalled = 0;
            outcome == LpOutcome.Optimal && node.Bound < search.Incumbent.GoodEnough;
            round++
        )
        {
            int? added =
                worker.Fractional.Count == 0 ? worker.Cuts.Enforce(node, round)
                : stalled < settings.TailingRounds ? worker.Cuts.Round(node, round, AffordableRows(workLimit))
                : 0;
            WasCutShort = added is null;
            if (added is null or 0)
                break;

            double before = lp.Bound;
            // Only a rising bound makes it safe to drop rows: otherwise the same ones could come and go for ever.
            if (isRoot && stalled == 0 && round % settings.RowAge == settings.RowAge - 1)
                lp.Rows.RemoveSlack(settings.RowAge, keepRootCuts: false);
            outcome = Solve(node, Phase.CutRoundLp);
            double gap = double.IsFinite(search.Incumbent.Value) ? search.Incumbent.Value - before : 0;
            stalled =
                lp.Bound - before <= settings.TailingOff * Math.Max(Math.Abs(before), GapWeight * gap) / patience
                    ? stalled + 1
                    : 0;
            worker.Trace("round", node.Bound, added.Value);
            if (weighs && isRoot && outcome == LpOutcome.Optimal)
                ledger.NoteRootRound();
            if (isRoot)
                search.Reporter?.Report(always: false);
        }
        if (outcome is LpOutcome.Optimal or LpOutcome.Excluded)
            RecordGain(node);
        if (ledger.IsLogging && outcome == LpOutcome.Optimal)
            ledger.NoteLastSolve(worker.NodeNumber);

        if (
            isRoot
            && outcome == LpOutcome.Optimal
            && worker.Fractional.Count > 0
            && lp.Rows.RemoveSlack(RootCutAge, keepRootCuts: false)
        )
        {
            outcome = Solve(node, Phase.CutRoundLp);
            while (outcome == LpOutcome.Optimal && worker.Fractional.Count == 0 && worker.Cuts.Enforce(node) > 0)
                outcome = Solve(node, Phase.CutRoundLp);
        }
        return outcome;
    }

    /// <summary>Separates the chosen families to their end, with no branching.</summary>
    public void Relax(Predicate<Family> chosen)
    {
        var (search, root) = (worker.Search, new Node());
        bool mayNeverEnd = search.Families.Any(family =>
            family.IsSeparated && !family.CanList && !family.DefinesModel && chosen(family)
        );
        double bound = double.NegativeInfinity;
        for (int round = 0, stalled = 0; stalled < ClosureStall; round++)
        {
            var outcome = Solve(root, Phase.CutRoundLp);
            stalled = mayNeverEnd && worker.Lp.Bound <= bound + search.Objective.LpNoise(bound) ? stalled + 1 : 0;
            bound = Math.Max(bound, worker.Lp.Bound);
            search.Root.IsUnbounded = outcome == LpOutcome.Unbounded;
            if (outcome != LpOutcome.Optimal)
                break;
            if (mayNeverEnd && stalled == 0)
                worker.Lp.Rows.RemoveSlack(search.Settings.RowAge, keepRootCuts: false);
            if (mayNeverEnd && Solve(root, Phase.CutRoundLp) != LpOutcome.Optimal)
                break;
            search.Root.IsRelaxationSolved = worker.Cuts.Enforce(root, round, chosen) == 0;
            if (search.Root.IsRelaxationSolved)
                break;
        }
        search.Queue.Close(bound);
    }

    /// <summary>
    /// While an LP lies below a bound from elsewhere, its rounds serve only the nodes to come. So at the last node it
    /// grows only as far as the work allows, as on a large model one round can take minutes.
    /// </summary>
    private long AffordableRows(long workLimit)
    {
        var (lp, floor) = (worker.Lp, worker.Search.Queue.Floor);
        return
            lp.Bound > floor + AboveFloor * Math.Abs(floor)
            || double.IsInfinity(floor)
            || !(worker.NodeNumber >= worker.Search.Settings.NodeLimit)
            ? long.MaxValue
            : (workLimit - lp.Work) / (PivotsARow * lp.Rows.All.Length + 1);
    }

    /// <summary>It is taken after the rounds, as much of a branch's worth lies in the rows that it brings.</summary>
    private void RecordGain(Node node)
    {
        if (node.Parent is not { } parent)
            return;
        var (search, column, up) = (worker.Search, node.Branch.Column, double.IsFinite(node.Branch.Lower));
        double gain = Math.Min(worker.Lp.Bound, search.Incumbent.Cutoff) - parent.LpValue;
        if (search.Space.IsInteger[column])
            search.Pseudocosts.Record(column, up, gain, node.Distance);
        else
            search.SplitGains.Record(column, up, gain, node.Distance);
    }

    private LpOutcome Solve(Node node, Phase purpose)
    {
        var outcome = worker.Lp.Solve(purpose, worker.Incumbent.Cutoff);
        while (outcome == LpOutcome.Unbounded && worker.Cuts.EnforceFarAway())
            outcome = worker.Lp.Solve(purpose, worker.Incumbent.Cutoff);
        node.Bound = Math.Max(node.Bound, worker.Search.Objective.RoundUp(worker.Lp.Bound));
        if (outcome != LpOutcome.Optimal)
            return outcome;
        worker.Lp.AgeCuts();
        worker.AdoptLpPoint();
        return outcome;
    }
}
