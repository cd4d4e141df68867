using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Planning;

/// <summary>A way of stating the model that holds only under some premises.</summary>
internal sealed record Reformulation(string Name, Premises Premises);

/// <summary>The strong formulation's reformulations, each with its proof.</summary>
internal static class Reformulations
{
    /// <summary>Like the lists of <see cref="Premises"/>, this one never grows.</summary>
    private static readonly Rule[] AboutSupply =
    [
        Rule.FreeLayout,
        Rule.SendsToTanks,
        Rule.Settling,
        Rule.Parcels,
        Rule.Deadline,
        Rule.StockTargets,
        Rule.NamedCrudes,
        Rule.ChangeoverCap,
    ];

    /// <summary>
    /// Units that differ in name alone become one group, of which the model knows only which tanks feed it.
    /// Proof: hand each run of a tank to the unit on which it began. No flow changes, and changeovers only fall. That
    /// fails once a unit's own feed or past is limited or priced.
    /// </summary>
    public static Reformulation MergedUnits { get; } =
        new("unit-merging", new([Rule.FeedRates], [.. AboutSupply, Rule.Operations, Rule.SendSpec]));

    /// <summary>
    /// One column carries a tank's feed to whichever unit it stands on.
    /// Proof: it feeds one unit at a time, and no rule reads a single feed line.
    /// </summary>
    public static Reformulation OneFeedColumn { get; } =
        new(
            "one-feed-column",
            new(
                [Rule.FeedRates],
                [
                    .. AboutSupply,
                    Rule.PairCosts,
                    Rule.OpeningState,
                    Rule.FrozenPast,
                    Rule.LeastRun,
                    Rule.Operations,
                    Rule.SendSpec,
                ]
            )
        );

    /// <summary>
    /// A tank's stock is split by whether it feeds in t and in t+1.
    /// Proof: while it feeds, its stock falls by its feed alone; while it idles, it rises by its inflow alone.
    /// </summary>
    public static Reformulation StockByState { get; } =
        new(
            "stock-by-state",
            new(
                [Rule.Levels, Rule.NoSendWhileReceiving, Rule.FeedRates],
                [
                    .. Premises.Restrictions,
                    Rule.FreeLayout,
                    Rule.SeveralTanks,
                    Rule.SeveralUnits,
                    Rule.Operations,
                    Rule.VolumeCosts,
                    Rule.Campaigns,
                    Rule.SendSpec,
                    Rule.OpeningBreach,
                    Rule.ChangeCost,
                ]
            )
        );

    /// <summary>
    /// Start-ups and changeovers are differences of whole running counts, and their totals are whole columns.
    /// Proof: each is a sum of figures that are 0 or 1 in every schedule.
    /// </summary>
    public static Reformulation Counts { get; } =
        new(
            "count-branching",
            new(
                [],
                [
                    .. Premises.RestrictionsAndFreedoms,
                    Rule.Operations,
                    Rule.VolumeCosts,
                    Rule.Campaigns,
                    Rule.SendSpec,
                    Rule.OpeningBreach,
                    Rule.ChangeCost,
                ]
            )
        );

    /// <summary>
    /// Start-ups carry a unit's changeover cost, in place of a column for each pair of tanks.
    /// Proof: with one cost for all pairs, A2's flow exists exactly if no tank both stops and starts, and as many
    /// stop as start.
    /// </summary>
    public static Reformulation StartUpsForPairs { get; } =
        new(
            "start-ups-for-pairs",
            new(
                [],
                [
                    .. Premises.RestrictionsAndFreedoms.Where(rule => rule != Rule.PairCosts),
                    Rule.Operations,
                    Rule.VolumeCosts,
                    Rule.Campaigns,
                    Rule.SendSpec,
                    Rule.OpeningBreach,
                    Rule.ChangeCost,
                ]
            )
        );

    public static Reformulation[] All => [MergedUnits, OneFeedColumn, StockByState, Counts, StartUpsForPairs];
}
