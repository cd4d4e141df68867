using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Search;

namespace BranchAndCut.Crude;

/// <summary>The outcome of a solve. A schedule in it has passed the verifier.</summary>
/// <param name="Instance">The instance solved.</param>
/// <param name="Settings">The settings used.</param>
/// <param name="Search">Status, cost, bound and statistics.</param>
public sealed record CrudeResult(Instance Instance, CrudeSettings Settings, SearchResult Search)
{
    /// <summary>The best schedule, if there is one.</summary>
    public Schedule? Schedule { get; init; }

    /// <summary>With no <see cref="Schedule"/>: the one that missed the plant's limits least.</summary>
    public NearestSchedule? Nearest { get; init; }

    /// <summary>The best schedule's cost, as the verifier recomputed it.</summary>
    public Costs? Costs { get; init; }

    /// <summary>
    /// What <see cref="CrudeSettings.ChangeCost"/> charges for it. The search's objective and bound include this, and
    /// <see cref="Costs"/> does not.
    /// </summary>
    public double ChangeCharge { get; init; }

    /// <summary>Where the schedule goes off spec under true mixing.</summary>
    public IReadOnlyList<OffSpec> OffSpec { get; init; } = [];

    /// <summary>For an infeasible instance, what conflicts and what would mend it.</summary>
    public IReadOnlyList<string> Explanation { get; init; } = [];

    /// <summary>How the schedule differs from <see cref="CrudeSettings.Start"/>.</summary>
    public IReadOnlyList<string> Changes { get; init; } = [];

    /// <summary>The families and reformulations whose premises failed somewhere, and why.</summary>
    public IReadOnlyList<SwitchedOff> SwitchedOff { get; init; } = [];

    /// <summary>What a reader should know to take the result for what it is.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>After an audit's finding: what the names of the columns in it mean.</summary>
    public IReadOnlyList<string> Legend { get; init; } = [];

    /// <summary>What each of annealing's moves did.</summary>
    internal IReadOnlyList<MoveTally> Moves { get; init; } = [];
}
