using BranchAndCut.Search;

namespace BranchAndCut.Lp;

/// <summary>How to run one LP solve.</summary>
/// <param name="Start">Where it starts, and with which algorithm.</param>
/// <param name="IterationLimit">The most pivots.</param>
/// <param name="ObjectiveLimit">The solve may stop once the optimum is known to exceed this.</param>
/// <param name="ShouldStop">Polled during the solve.</param>
public readonly record struct LpRequest(
    LpStart Start,
    int IterationLimit,
    double ObjectiveLimit,
    Func<bool>? ShouldStop
)
{
    /// <summary>The time until the search's limit, for steps that cannot poll. Null if there is no limit.</summary>
    public double? SecondsLeft { get; init; }

    /// <summary>The method that is asked for. An engine with only one ignores it.</summary>
    public LpMethod Method { get; init; }

    /// <summary>
    /// If the engine can, it tells this of its steps as it goes: pivots, or the like of another algorithm. The call may
    /// take long, and does not throw.
    /// </summary>
    public Action<int>? Stepped { get; init; }
}

/// <summary>The ways to start a solve, in the order in which they are tried after a failure.</summary>
public enum LpStart
{
    /// <summary>Dual simplex from the current basis.</summary>
    Warm,

    /// <summary>Dual simplex from a cleared solver.</summary>
    Cold,

    /// <summary>From a cleared solver, with the engine's most careful settings.</summary>
    Careful,

    /// <summary>Primal simplex from a cleared solver.</summary>
    Primal,
}

/// <summary>What an LP engine claims about a solve.</summary>
public enum LpStatus
{
    /// <summary>No usable answer.</summary>
    Failed,

    /// <summary>Solved.</summary>
    Optimal,

    /// <summary>No point meets the rows and bounds.</summary>
    Infeasible,

    /// <summary>The objective has no lower bound, or the engine cannot tell that from infeasibility.</summary>
    Unbounded,

    /// <summary>The optimum exceeds <see cref="LpRequest.ObjectiveLimit"/>.</summary>
    ObjectiveLimit,

    /// <summary>The pivots ran out.</summary>
    IterationLimit,

    /// <summary><see cref="LpRequest.ShouldStop"/> said so.</summary>
    Stopped,
}

/// <summary>The place of a column or a row's slack in a basis.</summary>
public enum BasisStatus
{
    /// <summary>Nonbasic at its lower bound.</summary>
    Lower = 0,

    /// <summary>Basic.</summary>
    Basic = 1,

    /// <summary>Nonbasic at its upper bound.</summary>
    Upper = 2,

    /// <summary>Nonbasic and free.</summary>
    Zero = 3,
}
