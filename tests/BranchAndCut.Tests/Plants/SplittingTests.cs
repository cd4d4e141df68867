using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Splitting;
using BranchAndCut.Experiments.Hunting;

namespace BranchAndCut.Tests.Plants;

public class SplittingTests
{
    private static readonly CrudeSettings TreeAlone = new()
    {
        NodeLimit = 100,
        Gap = 0,
        Disabled = ["annealing", "coarse-search"],
    };

    private static Instance Draw(Random random) =>
        random.Chance(0.6) ? TangledPlants.Draw(random, random.Next(3, 6)) : RandomPlants.DrawFormat2(random);

    [Fact]
    public void TheRangesOfAnyBoxHoldTheBlendsAndLevelsOfTheSchedulesInIt()
    {
        int narrowed = 0;
        Seeded.CheckPlants(80, Draw, (plant, random) =>
        {
            if (RandomPlants.AnySchedule(random, plant) is not { } schedule)
                return;
            var crude = CrudeSolver.ModelOf(plant, new());
            double[] point = crude.PointOf(schedule);
            var splitter = new BlendSplitter(crude);
            var blends = splitter.Tracks.SelectMany(track => track.BlendColumns.Skip(1)).ToHashSet();
            foreach (double tightness in new[] { 0, 0.5, 0.9, 1 })
            {
                double Toward(double end, int column) =>
                    !double.IsFinite(end) || !random.Chance(blends.Contains(column) ? 0.1 : tightness)
                        ? end
                        : double.Lerp(point[column], end, random.Pick(0, random.NextDouble()));
                splitter.Read(
                    [.. crude.Model.Columns.Select((column, index) => Toward(column.Lower, index))],
                    [.. crude.Model.Columns.Select((column, index) => Toward(column.Upper, index))]
                );
                foreach (var track in splitter.Tracks)
                {
                    for (int t = 1; t <= plant.Periods; t++)
                    {
                        var level = splitter.LevelsOf(track)[t];
                        Assert.InRange(track.Stock.Level[t].ValueAt(point), level.Least - 1e-5, level.Most + 1e-5);
                        if ((track.Stock.Level[t] + track.Stock.Outflow[t]).ValueAt(point) < 1e-4)
                            continue;
                        var (least, most) = splitter.RangesOf(track)[t];
                        Assert.InRange(point[track.BlendColumns[t]], least - 1e-5, most + 1e-5);
                        narrowed += most > least && most - least < track.Span / 2 ? 1 : 0;
                    }
                }
            }
        });
        Assert.True(narrowed > 300, $"only {narrowed} ranges were narrowed");
    }

    [Fact]
    public void WhatATankKeepsThroughItsRestIsOfTheBlendThatItHad()
    {
        int settled = 0;
        Seeded.CheckPlants(120, Draw, (plant, random) =>
        {
            if (RandomPlants.AnySchedule(random, plant) is not { } schedule)
                return;
            var crude = CrudeSolver.ModelOf(plant, new());
            double[] point = crude.PointOf(schedule);
            foreach (var track in new BlendSplitter(crude).Tracks)
            {
                for (int t = 1; t <= plant.Periods; t++)
                {
                    var (amount, volume) = (track.Kept[t].Amount.ValueAt(point), track.Kept[t].Volume.ValueAt(point));
                    Assert.True(volume >= track.Stock.Min - 1e-5);
                    Assert.Equal(point[track.BlendColumns[t]] * volume, amount, 1e-4);
                    settled += track.Stock.Rest > 1 && volume < track.Stock.Level[t].ValueAt(point) - 1e-3 ? 1 : 0;
                }
            }
        });
        Assert.True(settled > 20, $"only {settled} tanks that settle sent in their rest");
    }

    [Fact]
    public void AChargingTankThatFeedsNoUnitStillMixes()
    {
        var plant = InstanceFile.Parse(
            """
            {"format": 2, "name": "relay", "periods": 3, "components": ["s"], "storageSendsWhileReceiving": true,
             "crudes": [{"name": "K1", "quality": {"s": 2.5}, "margin": 8},
                        {"name": "K2", "quality": {"s": 1.5}, "margin": -5},
                        {"name": "K3", "quality": {"s": 3}, "margin": 5}],
             "vessels": [{"name": "V1", "arrival": 2, "parcels": [{"crude": "K2", "volume": 13}], "unloadingCost": 5}],
             "storageTanks": [{"name": "S1", "min": 8, "max": 74, "contents": {"K3": 65}}],
             "chargingTanks": [{"name": "C1", "max": 100, "contents": {"K3": 40}},
                               {"name": "C2", "max": 84, "contents": {"K1": 28}, "demand": 12, "inventoryCost": 0.02},
                               {"name": "C3", "min": 8, "max": 61, "contents": {"K3": 17}, "inventoryCost": 0.1},
                               {"name": "C4", "max": 61, "contents": {"K1": 60}}],
             "units": [{"name": "U1", "demand": {"min": 30, "max": 33}}],
             "lines": [{"from": "V1", "to": "S1", "minRate": 6, "maxRate": 35}, {"from": "S1", "to": "C3", "maxRate": 35},
                       {"from": "C1", "to": "C4", "maxRate": 35}, {"from": "C2", "to": "C3", "maxRate": 10},
                       {"from": "C3", "to": "C4", "minRate": 4, "maxRate": 11}, {"from": "C1", "to": "U1", "maxRate": 14},
                       {"from": "C2", "to": "U1", "minRate": 2, "maxRate": 25}, {"from": "C4", "to": "U1", "maxRate": 18}]}
            """,
            "relay"
        );
        var found = new CrudeSolver().Solve(plant, new());
        Assert.Null(found.Search.Failure);
        Assert.Equal(Search.SearchStatus.Optimal, found.Search.Status);
        Assert.Equal(-252.62, found.Costs!.Total, 0.03);
    }

    [Fact]
    public void TheAuditExcusesASliverThatOnlyToleranceReaches()
    {
        var plant = InstanceFile.Parse(
            """
            {"format": 2, "name": "sliver", "periods": 4, "components": ["s"], "storageSendsWhileReceiving": false,
             "crudes": [{"name": "K1", "quality": {"s": 4.5}}, {"name": "K2", "quality": {"s": 0}},
                        {"name": "K3", "quality": {"s": 3}, "margin": 3}],
             "vessels": [], "storageTanks": [{"name": "S1", "max": 59, "contents": {"K2": 29}}],
             "chargingTanks": [{"name": "C1", "max": 101, "contents": {"K2": 61}, "demand": {"min": 20, "max": 30}},
                               {"name": "C2", "max": 50, "contents": {"K3": 16}},
                               {"name": "C3", "max": 62, "contents": {"K1": 39}},
                               {"name": "C4", "max": 62, "contents": {"K3": 43}, "inventoryCost": 0.02,
                                "spec": {"s": {"min": 1.5658870351341958, "max": 4.943081977750678}}}],
             "units": [{"name": "U1", "demand": {"min": 28, "max": 30.800000000000004}, "minRun": 2,
                        "spec": {"s": {"min": 0, "max": 2.8659893175894346}}}],
             "lines": [{"from": "S1", "to": "C1", "maxRate": 23}, {"from": "S1", "to": "C2", "maxRate": 34},
                       {"from": "S1", "to": "C4", "maxRate": 21}, {"from": "C2", "to": "C1", "maxRate": 23},
                       {"from": "C1", "to": "U1", "maxRate": 14}, {"from": "C3", "to": "U1", "maxRate": 16},
                       {"from": "C4", "to": "U1", "maxRate": 14}],
             "outages": [{"name": "C4", "first": 2, "last": 2}]}
            """,
            "sliver"
        );
        var best = new CrudeSolver().Solve(plant, TreeAlone);
        Assert.Equal(-40.028, best.Costs!.Total, 1e-3);
        Assert.Null(new CrudeSolver().Audit(plant, best.Schedule!, TreeAlone).Search.Finding);
    }

    [Fact]
    public void NoEnvelopeOrSplitRemovesAScheduleOfARandomPlant()
    {
        long rows = 0;
        Seeded.CheckPlants(60, Draw, (plant, random) =>
        {
            Schedule?[] known =
            [
                RandomPlants.AnySchedule(random, plant),
                new CrudeSolver().Solve(plant, TreeAlone, null, explain: false, default).Schedule,
            ];
            foreach (var schedule in known.OfType<Schedule>())
            {
                var audit = new CrudeSolver().Audit(plant, schedule, TreeAlone).Search;
                Assert.Null(audit.Finding);
                Assert.Null(audit.Failure);
                rows += audit.Families.SingleOrDefault(family => family.Name == "mixing")?.Added ?? 0;
            }
        });
        Assert.True(rows > 1000, $"only {rows} rows were tested");
    }
}
