namespace BranchAndCut.Search;

/// <summary>The first step of a search that removed a known solution.</summary>
/// <param name="Kind"><c>row</c>, <c>cut</c>, <c>fixing</c> or <c>pruning</c>.</param>
/// <param name="Source">The rule, family or technique.</param>
/// <param name="Node">The node's number; 0 before the root.</param>
/// <param name="Violation">How far the solution lies beyond the row, the column's bound or the node's bound.</param>
/// <param name="Detail">The row or bound, written out.</param>
public sealed record AuditFinding(string Kind, string Source, long Node, double Violation, string Detail);
