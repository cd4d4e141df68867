using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>A charging tank's line to a group of units. Lists are indexed by period, from 1.</summary>
public sealed class FeedLink
{
    internal FeedLink(Tank tank, int tankIndex, LineTerms line, Expression[] feeds)
    {
        Tank = tank;
        TankIndex = tankIndex;
        Line = line;
        Feeds = feeds;
    }

    /// <summary>The tank's place in <see cref="CrudeModel.Tanks"/>.</summary>
    public int TankIndex { get; }

    /// <summary>The line to the group's first unit. The others have the same rates.</summary>
    public LineTerms Line { get; }

    /// <summary>D(t): 1 while the tank stands on one of the units.</summary>
    public IReadOnlyList<Expression> Feeds { get; }

    /// <summary>SU(t): 1 if it comes to them in t. Zero in period 1.</summary>
    public IReadOnlyList<Expression> StartUp { get; internal set; } = [];

    /// <summary>SO(t): 1 if it leaves them after t. Zero in the last period.</summary>
    public IReadOnlyList<Expression> SwitchOff { get; internal set; } = [];

    internal Tank Tank { get; }
}
