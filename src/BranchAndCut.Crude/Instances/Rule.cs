namespace BranchAndCut.Crude.Instances;

/// <summary>
/// What can be in force at a vessel, tank or unit. A plain plant has the first five, and fields put the others in
/// force. Families and reformulations state their premises in these terms.
/// </summary>
public enum Rule
{
    /// <summary>Rules 1 to 3: a vessel has one stay, in its turn, and unloads in full.</summary>
    Stays,

    /// <summary>Rule 4: levels follow flows and keep their limits.</summary>
    Levels,

    /// <summary>Rule 5: the tank does not send or feed while it receives.</summary>
    NoSendWhileReceiving,

    /// <summary>Rule 8: a line in use keeps its rates.</summary>
    FeedRates,

    /// <summary>Rule 9: the tank delivers exactly one volume.</summary>
    ExactDemand,

    /// <summary>The unit's changeovers have costs by pair.</summary>
    PairCosts,

    /// <summary>
    /// The unit or tank has a state before period 1: tanks on feed, a rate, a run or settling under way, or a vessel
    /// docked.
    /// </summary>
    OpeningState,

    /// <summary>The first periods are frozen.</summary>
    FrozenPast,

    /// <summary>
    /// Rule 12: a line leaves the three tiers, from a vessel to a charging tank or from a tank to one of its own tier
    /// or back.
    /// </summary>
    FreeLayout,

    /// <summary>Rule 12: the charging tank sends to another tank.</summary>
    SendsToTanks,

    /// <summary>Rule 13: the tank settles.</summary>
    Settling,

    /// <summary>Rule 14: the unit has rates or a demand of its own.</summary>
    UnitVolumes,

    /// <summary>Rule 14: the unit takes several tanks at once.</summary>
    SeveralTanks,

    /// <summary>Rule 14: the tank feeds several units at once.</summary>
    SeveralUnits,

    /// <summary>Rule 15: the unit has a least run.</summary>
    LeastRun,

    /// <summary>Rule 15: all changeovers together are limited.</summary>
    ChangeoverCap,

    /// <summary>Rule 16: the unit's feed is steady.</summary>
    SteadyFeed,

    /// <summary>Rule 17: the unit has a spec.</summary>
    FeedSpec,

    /// <summary>Rule 18: the vessel has parcels or a limit on its tanks.</summary>
    Parcels,

    /// <summary>Rule 19: the vessel has a deadline or pays demurrage.</summary>
    Deadline,

    /// <summary>Rule 20: a line runs through a pipeline.</summary>
    Pipelines,

    /// <summary>Rule 21: the object, or one that it has a line to, has an outage.</summary>
    Outages,

    /// <summary>Rule 22: the plant has stock targets.</summary>
    StockTargets,

    /// <summary>Rule 23: a line has an order.</summary>
    Orders,

    /// <summary>Crudes have names and margins.</summary>
    NamedCrudes,

    /// <summary>Rule 24: a line's operations have a cost or a least lot.</summary>
    Operations,

    /// <summary>Rule 24: what a line carries has a cost, which may be negative.</summary>
    VolumeCosts,

    /// <summary>
    /// Rule 25: in some periods the unit has other rates and specs than its own, which may be looser.
    /// </summary>
    Campaigns,

    /// <summary>Rule 26: the tank has a spec for what it sends.</summary>
    SendSpec,

    /// <summary>
    /// An opening level or blend lies a little beyond a limit, which holds only once it is back; or a spec is waived.
    /// </summary>
    OpeningBreach,

    /// <summary>Lines cost something where they open or shut otherwise than in the start.</summary>
    ChangeCost,
}
