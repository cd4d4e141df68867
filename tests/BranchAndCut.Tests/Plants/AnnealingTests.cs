using BranchAndCut.Crude;
using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Heuristics;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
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
                            new() { NodeLimit = 20, Disabled = ["quick-bound"] },
                            null,
                            explain: false,
                            default
                        )
                        .Costs?.Total
                    is not { } cost
                )
                    return;
                double bound = BoundOf(plant);
                Assert.True(bound <= cost + 1e-7, $"{bound} passes {cost}");
                bounded++;
                near += cost - bound < 0.2 * Math.Abs(cost) ? 1 : 0;
            }
        );
        Assert.True(bounded > 80 && near > 15, $"{near} of {bounded} bounds were near");
    }

    [Theory]
    [InlineData("shifts-mid-30", 433.8994)]
    [InlineData("grid-li06", -3355)]
    [InlineData("minlplib-dt2", -10239.9375)]
    [InlineData("shifts-small-30", 294.0602)]
    [InlineData("shifts-mid-60", 1068.3007)]
    public void TheQuickBoundIsNearOnLongHorizons(string name, double optimum) =>
        Assert.InRange(BoundOf(Repo.Load(name)), optimum - 0.3 * Math.Abs(optimum), optimum);

    private static double BoundOf(Instance plant) =>
        new QuickBound(CrudeSolver.ModelOf(plant, new()), new Solver(HighsLp.Create)).Value()!.Value;
}
