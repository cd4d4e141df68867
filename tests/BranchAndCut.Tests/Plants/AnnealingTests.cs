using BranchAndCut.Crude;
using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Heuristics;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

public class AnnealingTests
{
    [Fact]
    public void WhatTheSimulationCallsValidTheVerifierAcceptsAtTheSameCost()
    {
        int valid = 0;
        Seeded.CheckPlants(
            400,
            random => RandomPlants.DrawAny(random, 10),
            (plant, random) =>
            {
                var network = new Network(plant);
                if (!Annealer.Suits(network))
                    return;
                var annealer = new Annealer(new FlatPlant(network), random.Next());
                var (outline, score) = annealer.Cool(null, 1500, 1, untilValid: false, () => false);
                if (score.Breach > 0)
                    return;
                var verified = Verifier.Check(
                    plant,
                    new Mixing(new Movements(network, annealer.ScheduleOf(outline))).TrueSchedule(),
                    Blending.Exact
                );
                Assert.Empty(verified.Violations);
                Assert.Equal(verified.Costs!.Total, score.Cost, 1e-6 * (1 + Math.Abs(score.Cost)));
                valid++;
            }
        );
        Assert.True(valid > 80, $"only {valid} plants got a schedule");
    }

    [Theory]
    [InlineData("shifts-large-90")]
    [InlineData("coastal-42")]
    [InlineData("workbook-week")]
    [InlineData("minlplib-dt4")]
    [InlineData("plant-30-5")]
    public void ALongHorizonHasAScheduleBeforeItsFirstLp(string name)
    {
        using var stop = new CancellationTokenSource();
        var result = new CrudeSolver
        {
            Trace = step =>
            {
                if (step.Kind == "solution")
                    stop.Cancel();
            },
        }.Solve(Repo.Load(name), new() { Blending = Blending.Exact }, stop.Token);
        Assert.Equal((SearchStatus.Feasible, 0), (result.Search.Status, result.Search.LpIterations));
        Assert.Empty(Verifier.Check(Repo.Load(name), result.Schedule!, Blending.Exact).Violations);
    }

    [Fact]
    public void OneThreadRepeatsExactly()
    {
        string Solved() =>
            string.Join(
                ' ',
                new CrudeSolver()
                    .Solve(Repo.Load("grid-li01"), new() { NodeLimit = 3 })
                    .Schedule!.Flows.Select(flow => (flow.From, flow.To, flow.Period, flow.Volume))
            );
        Assert.Equal(Solved(), Solved());
    }

    [Fact]
    public void TheQuickBoundNeverPassesTheOptimum()
    {
        int bounded = 0,
            near = 0;
        Seeded.CheckPlants(
            250,
            random => RandomPlants.DrawAny(random),
            (plant, random) =>
            {
                if (random.Chance(0.3))
                    plant = plant with
                    {
                        Vessels =
                        [
                            .. plant.Vessels.Select(vessel => vessel with { WaitingCost = random.Pick(0, 1e-6, 1e7) }),
                        ],
                    };
                if (
                    new CrudeSolver()
                        .Solve(
                            plant,
                            new()
                            {
                                Blending = Blending.Linear,
                                NodeLimit = 30,
                                Disabled = ["quick-bound", "annealing"],
                            },
                            null,
                            explain: false,
                            default
                        )
                        .Costs?.Total
                    is not { } cost
                )
                    return;
                double bound = new QuickBound(CrudeSolver.ModelOf(plant, new())).Value()!.Value;
                Assert.True(bound <= cost + 1e-7, $"{bound} passes {cost}");
                bounded++;
                near += cost - bound < 0.2 * Math.Abs(cost) ? 1 : 0;
            }
        );
        Assert.True(bounded > 80 && near > 15, $"{near} of {bounded} bounds were near");
    }

    [Theory]
    [InlineData("shifts-mid-30", 433.8994)]
    [InlineData("shifts-small-30", 294.0602)]
    [InlineData("shifts-mid-60", 1068.3007)]
    public void TheQuickBoundIsNearOnLongHorizons(string name, double optimum) =>
        Assert.InRange(
            new QuickBound(CrudeSolver.ModelOf(Repo.Load(name), new())).Value()!.Value,
            0.85 * optimum,
            optimum
        );
}
