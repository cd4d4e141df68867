using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Coarse;

/// <summary>How much a coarse model tells apart.</summary>
/// <param name="Spans">About how many spans of time.</param>
/// <param name="Mixes">Whether each charging tank's first refill mixes truly.</param>
internal readonly record struct Grain(int Spans, bool Mixes = true);

/// <summary>
/// A small relaxation of a plant: it follows lots in place of qualities, and counts runs in spans of time. Every
/// schedule is a point of it, at no more than its cost, so a search of it bounds the plant's.
/// </summary>
internal sealed class CoarseModel
{
    private static readonly Premises Premises = new(
        [Rule.Stays, Rule.Levels, Rule.FeedRates],
        [
            .. Premises.RestrictionsAndFreedoms,
            Rule.Operations,
            Rule.VolumeCosts,
            Rule.Campaigns,
            Rule.SendSpec,
            Rule.OpeningBreach,
            Rule.ChangeCost,
        ]
    );

    private readonly CoarseBuilder builder;
    private readonly List<StockLimit> stockLimits;
    private readonly List<MixedFill> fills = [];

    public CoarseModel(CrudeModel crude, Grain grain, Func<bool> shouldStop)
    {
        var windows = Stays.Of(crude);
        builder = new(crude.Plan, new LotSet(crude, windows), Spans.Even(crude.Network, grain.Spans), shouldStop);
        bool pricesStock = crude.Network.Tanks.Any(tank => tank.InventoryCost > 0);
        var flows = new LotFlows(builder);
        var stays = new Stays(builder, flows, windows);
        var runs = new Runs(builder, flows);
        var feed = new TimedFeed(builder, flows, pricesStock);
        if (pricesStock)
            new Holding(builder, flows, stays, runs, feed).Add();
        stockLimits = [.. runs.StockLimits, .. grain.Spans == 1 ? new LateRuns(builder, runs, feed).Add() : []];
        foreach (var tank in crude.Instance.ChargingTanks.Where(_ => grain.Mixes && builder.Lots.AreApart))
        {
            if (
                runs.Of(tank) is [_, ..] links
                && builder.Tankful(tank) > 0
                && crude.Network.TransfersOutOf(tank.Name).Count == 0
            )
                fills.Add(new Fills(builder, flows, links).Mixed);
        }
    }

    public Model Model => builder.Model;

    public int RowCount => Model.Rows.Count + builder.Lazy.Sum(rows => rows.Excesses.Length);

    public int SpanCount => builder.Spans.Length;

    public bool HasFills => fills.Count > 0;

    /// <summary>
    /// False if the plant has a rule that the proofs have not been cleared against, and in the paper's formulations,
    /// whose own bounds are there to be measured.
    /// </summary>
    public static bool HoldsFor(Plan plan) =>
        plan.HasStepsAndRestarts && plan.Rules.Everywhere.All(rules => Premises.ObjectionTo(rules) is null);

    public Problem ToProblem()
    {
        var problem = new Problem(Model) { GeneralCuts = SeparationMode.Off };
        problem.Plugins.Add(() => new CoarseRows(builder.Lazy));
        problem.Plugins.Add(() => new LotStockRows(stockLimits));
        problem.Plugins.Add(() => new FillMixingRows(fills));
        return problem;
    }

    public double[] PointOf(Schedule schedule) =>
        builder.PointOf(new Witness(builder.Network, schedule, false) { Mix = builder.Lots.Trace });
}
