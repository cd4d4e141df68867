using System.Text.RegularExpressions;

namespace BranchAndCut.Tests.Plants;

public partial class DiagnosisTests
{
    private static readonly Instance Lee = Repo.Load("lee-1");

    [Fact]
    public void TheNamedChangeMendsTheInstanceAndASmallerOneDoesNot()
    {
        var run = Shell
            .Run("solve", Repo.PathOf("too-little-sweet-crude"))
            .Expect(3, "infeasible", "too little low-sulfur crude arrives");
        double most = double.Parse(Deliverable().Match(run.Out).Groups[1].Value, CultureInfo.InvariantCulture);
        var plant = Repo.Load("too-little-sweet-crude");
        SearchStatus With(double demand) =>
            new CrudeSolver()
                .Solve(
                    plant with
                    {
                        ChargingTanks = [plant.ChargingTanks[0] with { Demand = demand }, plant.ChargingTanks[1]],
                    }
                )
                .Search.Status;
        Assert.Equal((SearchStatus.Optimal, SearchStatus.Infeasible), (With(most - 0.01), With(most + 0.01)));
    }

    [Theory]
    [InlineData("late", "V2 arrives in period 8 and needs 2 period(s)")]
    [InlineData("no line", "V1 has no line")]
    [InlineData("shared tank", "only C1 can feed them")]
    [InlineData("demand", "the demands add up to 1100")]
    [InlineData("slow", "at their lowest rates")]
    [InlineData("full", "cannot unload")]
    public void ConflictsAreToldInThePlantsWords(string kind, string phrase)
    {
        var plant = kind switch
        {
            "late" => Lee with { Vessels = [Lee.Vessels[0], Lee.Vessels[1] with { Arrival = 8 }] },
            "no line" => Lee with { Lines = [.. Lee.Lines.Skip(1)] },
            "shared tank" => Lee with
            {
                Units = [.. Lee.Units, new() { Name = "U2" }],
                Lines = [.. Lee.Lines.SkipLast(1), new("C1", "U2", 0, 9)],
            },
            "demand" => Lee with
            {
                ChargingTanks = [Lee.ChargingTanks[0] with { Demand = 1000 }, Lee.ChargingTanks[1]],
            },
            "slow" => Lee with { Periods = 21 },
            _ => Lee with
            {
                Vessels = [Lee.Vessels[0], Lee.Vessels[1] with { Volume = 190 }],
                ChargingTanks =
                [
                    .. Lee.ChargingTanks.Select(tank => tank with { Spec = new Dictionary<string, Spec>() }),
                ],
                Lines = [.. Lee.Lines.Where(line => line.From != "S2")],
            },
        };
        var result = new CrudeSolver().Solve(plant);
        Assert.Equal(SearchStatus.Infeasible, result.Search.Status);
        Assert.Contains(phrase, string.Join('\n', result.Explanation), StringComparison.Ordinal);
    }

    [GeneratedRegex(@"C1 can deliver at most ([\d.]+) of its demand of 100")]
    private static partial Regex Deliverable();
}
