using BranchAndCut.Modeling;
using BranchAndCut.Statistics;

namespace BranchAndCut.Search;

/// <summary>What a search has established.</summary>
public enum SearchStatus
{
    /// <summary>It stopped with no solution and no proof.</summary>
    Unknown,

    /// <summary>The solution is proved optimal, within the gap.</summary>
    Optimal,

    /// <summary>There is a solution, but the gap is open.</summary>
    Feasible,

    /// <summary>There is no solution.</summary>
    Infeasible,

    /// <summary>There are solutions of any objective.</summary>
    Unbounded,
}

/// <summary>The outcome of a search. A value that does not exist is null.</summary>
public sealed record SearchResult
{
    /// <summary>What was established.</summary>
    public SearchStatus Status { get; init; }

    /// <summary>The best solution, by column.</summary>
    public IReadOnlyList<double>? Solution { get; init; }

    /// <summary>The best solution's objective.</summary>
    public double? Objective { get; init; }

    /// <summary>No solution is better than this, however the search ended.</summary>
    public double? Bound { get; init; }

    /// <summary>|Objective − Bound| / |Objective|.</summary>
    public double? Gap => SearchProgress.GapOf(Objective, Bound);

    /// <summary>The bound of the first LP, before any separation.</summary>
    public double? FirstBound { get; init; }

    /// <summary>The bound after the root's cuts.</summary>
    public double? RootBound { get; init; }

    /// <summary>The root's bound round by round, from its first LP on.</summary>
    public IReadOnlyList<RootRound> RootRounds { get; init; } = [];

    /// <summary>The nodes solved, without those of heuristics' neighbourhoods.</summary>
    public long Nodes { get; init; }

    /// <summary>The simplex iterations of all LP solves.</summary>
    public long LpIterations { get; init; }

    /// <summary>
    /// The counted work: millions of pivots times rows, with a fixed charge for each solve. A second holds 10 to 20.
    /// </summary>
    public double Work { get; init; }

    /// <summary>The mean number of rows in the LP at the end of a node.</summary>
    public double MeanLpRows { get; init; }

    /// <summary>The wall-clock time.</summary>
    public double Seconds { get; init; }

    /// <summary>The work of each family.</summary>
    public IReadOnlyList<FamilyStatistics> Families { get; init; } = [];

    /// <summary>Time, pivots and allocation by activity.</summary>
    public IReadOnlyList<ProfileEntry> Profile { get; init; } = [];

    /// <summary>The bound and best objective over time.</summary>
    public IReadOnlyList<SearchProgress> Timeline { get; init; } = [];

    /// <summary>
    /// The error that ended the search early, naming the plug-in at fault. The solution and bound still hold.
    /// </summary>
    public string? Failure { get; init; }

    /// <summary>Why the search ended with no proof though no limit stopped it, with the figure at fault.</summary>
    public string? Doubt { get; init; }

    /// <summary>The first step that removed <see cref="Problem.KnownSolution"/>.</summary>
    public AuditFinding? Finding { get; init; }

    /// <summary>
    /// The one rule for <see cref="SearchStatus.Optimal"/>: the result's own figures lie within the gap, or within
    /// rounding.
    /// </summary>
    public bool IsWithin(double gap) => Gap <= Math.Max(gap, Tolerances.Objective) * (1 + Tolerances.Feasibility);
}
