namespace BranchAndCut.Search;

/// <summary>A replaceable part of the search. Each worker thread gets its own instance, so it may keep state.</summary>
public interface IPlugin
{
    /// <summary>The name in settings, statistics and errors.</summary>
    string Name { get; }
}

/// <summary>Imposes a condition that the linear model cannot state. Bounds stay those of the linear model.</summary>
public interface ISolutionRepair : IPlugin
{
    /// <summary>
    /// Given a solution of the linear model, returns one that also meets the condition, or null. Null proves nothing.
    /// </summary>
    double[]? Repair(ReadOnlySpan<double> solution, Func<bool> shouldStop);
}
