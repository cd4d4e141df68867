namespace BranchAndCut.Crude.Formulations;

/// <summary>Branching order. Counts come first because each changeover costs more than most of the other choices together.</summary>
internal static class Priorities
{
    public static readonly int AllChangeovers = (int)Tune.Get("P_ALL", 4), TankCount = (int)Tune.Get("P_TANK", 3), FirstFeed = (int)Tune.Get("P_FIRST", 3), CountSoFar = (int)Tune.Get("P_CUM", 1), Feed = (int)Tune.Get("P_FEED", 1), Vessel = (int)Tune.Get("P_VES", 1), Valve = (int)Tune.Get("P_VALVE", 0);
}
