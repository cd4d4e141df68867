namespace BranchAndCut.Tests.Plants;

public class BlendingTests
{
    [Fact]
    public void ALinearOptimumOffSpecIsWarnedOfAndFailsTheExactCheck()
    {
        using var scratch = new Scratch();
        string plant = Repo.PathOf("lee-3");
        Shell.Run("solve", plant, "--output", scratch["r.json"]).Expect(0, "off spec under true mixing", "in period");
        Shell.Ok("verify", plant, scratch["r.json"]);
        Shell.Run("verify", plant, scratch["r.json"], "--blending", "exact").Expect(1, "true mixing");
    }

    [Theory]
    [InlineData("lee-2", Formulation.Strong)]
    [InlineData("lee-3", Formulation.Strong)]
    [InlineData("p2-09-4", Formulation.Su)]
    public void ExactBlendingStaysOnSpecWithAnHonestGap(string name, Formulation formulation)
    {
        var result = new CrudeSolver().Solve(
            Repo.Load(name),
            new()
            {
                Blending = Blending.Exact,
                Formulation = formulation,
                NodeLimit = 2000,
            }
        );
        double linear = Repo.References[name].BestCost!.Value;
        Assert.Empty(Verifier.Check(result.Instance, result.Schedule!, Blending.Exact).Violations);
        Assert.InRange(result.Search.Objective!.Value, linear - 1e-3, 1.03 * linear);
        Assert.True(result.Search.Bound <= linear + 1e-3);
        Assert.Equal(result.Search.Gap <= 1e-4, result.Search.Status == SearchStatus.Optimal);
    }

    [Fact]
    public void AFailedRepairProvesNothing()
    {
        var result = new CrudeSolver { Plugins = [_ => new NeverRepairs()] }
            .Solve(Repo.Load("lee-1") with { Periods = 8 }, new() { NodeLimit = 300 })
            .Search;
        Assert.Equal(SearchStatus.Unknown, result.Status);
        Assert.True(result.Bound <= 217.667);
    }

    [Fact]
    public void RandomPlantsStayOnSpec() => Seeded.Check(40, random =>
        {
            var plant = RandomPlants.Draw(random, maxPeriods: 8);
            var result = new CrudeSolver().Solve(
                plant,
                new() { Blending = Blending.Exact, NodeLimit = 30 },
                null,
                explain: false,
                default
            );
            Assert.Null(result.Search.Failure);
            if (result.Schedule is { } schedule)
                Assert.Empty(Verifier.Check(plant, schedule, Blending.Exact).Violations);
        });

    private sealed class NeverRepairs : ISolutionRepair
    {
        public string Name => "never";

        public double[]? Repair(ReadOnlySpan<double> solution, Func<bool> shouldStop) => null;
    }
}
