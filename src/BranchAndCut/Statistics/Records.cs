using BranchAndCut.Cuts;

namespace BranchAndCut.Statistics;

/// <summary>What one family did.</summary>
/// <param name="Name">The family.</param>
/// <param name="Mode">The mode in which it ran.</param>
/// <param name="Calls">How often its separator ran.</param>
/// <param name="Found">The violated rows that it proposed, repeats included.</param>
/// <param name="Added">The distinct rows that ever entered the LP.</param>
/// <param name="Seconds">The time in its separator.</param>
public sealed record FamilyStatistics(
    string Name,
    SeparationMode Mode,
    long Calls,
    long Found,
    long Added,
    double Seconds
)
{
    /// <summary>What became of its rows.</summary>
    public CutTotals Cuts { get; init; } = new(0, 0, 0, 0, 0);
}

/// <summary>One line of the profile, summed over threads. Lines do not overlap.</summary>
/// <param name="Name">The activity.</param>
/// <param name="Seconds">The time in it.</param>
/// <param name="Calls">How often it was entered.</param>
/// <param name="Pivots">Its simplex iterations.</param>
/// <param name="AllocatedBytes">Its managed allocation.</param>
public sealed record ProfileEntry(string Name, double Seconds, long Calls, long Pivots, long AllocatedBytes);

/// <summary>The state of a search at one moment.</summary>
/// <param name="Seconds">The time since its start.</param>
/// <param name="Bound">The proved bound, if there is one.</param>
/// <param name="Best">The best objective, if there is one.</param>
/// <param name="Nodes">The nodes solved.</param>
/// <param name="OpenNodes">The nodes waiting.</param>
public sealed record SearchProgress(double Seconds, double? Bound, double? Best, long Nodes, int OpenNodes)
{
    /// <summary>|Best − Bound| / |Best|, if that exists.</summary>
    public double? Gap => GapOf(Best, Bound);

    internal static double? GapOf(double? best, double? bound) =>
        best is not { } a || bound is not { } b ? null
        : a == b ? 0
        : a == 0 ? null
        : Math.Abs(a - b) / Math.Abs(a);
}

/// <summary>One step of a search, for tracing.</summary>
/// <param name="Kind"><c>round</c>, <c>solution</c>, or a node's end: <c>branched</c>, <c>pruned</c>, <c>integral</c>
/// or <c>unresolved</c>.</param>
/// <param name="Seconds">The time since the search's start.</param>
/// <param name="Node">The node's number, from 1.</param>
/// <param name="Depth">The node's depth.</param>
/// <param name="Value">The node's bound, or the solution's objective. May be infinite.</param>
/// <param name="Rows">The rows in the LP.</param>
/// <param name="Added">The rows that a round added.</param>
/// <param name="Pivots">The worker's pivots so far.</param>
/// <param name="Detail">The column branched on, or what found the solution.</param>
public sealed record SearchEvent(
    string Kind,
    double Seconds,
    long Node,
    int Depth,
    double Value,
    int Rows,
    int Added,
    long Pivots,
    string? Detail
);
