using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Schedules;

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

    /// <summary>Up to so many periods a count says little more than one choice, and un-mixing outweighs both.</summary>
    public const int ShortHorizon = 8;

    public static int In(Plan plan, int priority) =>
        plan.Blending == Blending.Exact && plan.Network.Instance.Format > 1 && plan.Network.Periods <= ShortHorizon
            ? Math.Min(priority, Single)
            : priority;
}
