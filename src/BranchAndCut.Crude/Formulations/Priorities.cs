namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// Branching order. A changeover costs more than most other choices together; and a running count or a step splits a
/// whole range of periods.
/// </summary>
internal static class Priorities
{
    public const int AllChangeovers = 3,
        Range = 2,
        Single = 1,
        Valve = 0;
}
