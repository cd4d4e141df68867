namespace BranchAndCut.Tests.Plants;

public class ReplanningTests
{
    private static readonly Instance Plant = Repo.Load("lee-2");
    private static readonly Schedule Earlier = new CrudeSolver().Solve(Plant).Schedule!;

    [Theory]
    [InlineData(Formulation.Orig)]
    [InlineData(Formulation.Strong)]
    public void AStartIsTheFirstIncumbent(Formulation formulation)
    {
        var result = new CrudeSolver().Solve(
            Plant,
            new()
            {
                Start = Earlier,
                Formulation = formulation,
                NodeLimit = 1,
                Disabled = ["diving", "time-dive"],
            }
        );
        Assert.Equal(323.25, result.Search.Objective!.Value, 1e-4);
        Assert.Empty(result.Changes);
    }

    [Theory]
    [InlineData(Formulation.Su)]
    [InlineData(Formulation.Strong)]
    public void ALateVesselChangesOnlyTheFuture(Formulation formulation)
    {
        var plant = Repo.Load("p2-15-5");
        var earlier = new CrudeSolver().Solve(plant).Schedule!;
        var late = plant with
        {
            Vessels = [plant.Vessels[0], plant.Vessels[1] with { Arrival = earlier.Berthings[1].First + 1 }],
        };
        var result = new CrudeSolver().Solve(
            late,
            new()
            {
                Start = earlier,
                FreezeUntil = 4,
                Formulation = formulation,
            }
        );
        static IEnumerable<(string, string, int, double)> Past(Schedule schedule) =>
            schedule
                .Flows.Where(flow => flow.Period <= 4)
                .Select(flow => (flow.From, flow.To, flow.Period, Math.Round(flow.Volume, 6)));
        Assert.Equal(SearchStatus.Optimal, result.Search.Status);
        Assert.Equal(Past(earlier), Past(result.Schedule!));
        Assert.Contains(result.Changes, change => change.StartsWith("V2 is at the berth", StringComparison.Ordinal));
    }

    [Fact]
    public void APastThatCannotStandIsBlamed()
    {
        var late = Plant with
        {
            Vessels = [Plant.Vessels[0] with { Arrival = Earlier.Berthings[0].First + 1 }, .. Plant.Vessels.Skip(1)],
        };
        var result = new CrudeSolver().Solve(late, new() { Start = Earlier, FreezeUntil = 6 });
        Assert.Equal(SearchStatus.Infeasible, result.Search.Status);
        Assert.Contains(result.Explanation, line =>
            line.StartsWith("V1 is frozen at the berth", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void TheCommandSaysWhatItCosts()
    {
        using var scratch = new Scratch();
        Shell.Ok("solve", Repo.PathOf("lee-1"), "--output", scratch["r.json"]);
        Shell
            .Run("solve", Repo.PathOf("lee-1"), "--start", scratch["r.json"], "--freeze-until", "8")
            .Expect(0, "the cost goes from 217.667 to 217.667");
        Shell.Run("solve", Repo.PathOf("lee-1"), "--freeze-until", "2").Expect(2, "no start schedule");
        Shell.Run("solve", Repo.PathOf("lee-2"), "--start", scratch["r.json"]).Expect(2, "CDU2 has no tank");
    }
}
