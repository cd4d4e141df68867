using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Search;
using Peers;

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
    public void ExactBlendingIsProvedOnSpec(string name, Formulation formulation)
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
        Assert.Equal(SearchStatus.Optimal, result.Search.Status);
        Assert.InRange(result.Search.Gap!.Value, 0, 1e-4);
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
    public void TheBilinearExportHasTheOptimumUnderTrueMixing()
    {
        using var scratch = new Scratch();
        // SCIP takes seven times as long over the whole horizon.
        var whole = Repo.Load("margins").Without(["V2"]);
        scratch.Save("plant.json", whole with { Periods = 5, Units = [whole.Units[0] with { Demand = new(90, 115) }] });
        string plant = scratch["plant.json"];
        double Cost(string blending) =>
            (double)Shell.Ok("solve", plant, "--blending", blending, "--json").Json["objective"]!;
        double exact = Cost("exact");
        Assert.True(Cost("linear") < exact - 0.1);
        foreach (string file in (string[])[scratch["m.lp"], scratch["m.mps"]])
        {
            Shell.Ok("export", plant, "--blending", "exact", "--output", file);
            Assert.Equal(exact, Scip.Solve(file, 600, 1e-6).Objective!.Value, 0.02);
        }
    }

    [Theory]
    [InlineData("all-at-once")]
    [InlineData("margins")]
    public void TheAuditFollowsAnOnSpecScheduleThroughLocalRowsAndSplits(string name)
    {
        var (plant, exact) = (Repo.Load(name), new CrudeSettings { NodeLimit = 600 });
        var known = new CrudeSolver().Solve(plant, exact).Schedule!;
        var audit = new CrudeSolver().Audit(plant, known, exact with { Gap = 1e-6 }).Search;
        Assert.Null(audit.Finding);
        Assert.True(audit.Families.Single(family => family.Name == "mixing").Added > 0);
    }

    [Fact]
    public void APlantThatOnlyUnmixingCouldRunIsProvedInfeasible()
    {
        static Dictionary<string, double> Sulfur(double value) => new() { ["sulfur"] = value };
        static Dictionary<string, Spec> Between(double min, double max) => new() { ["sulfur"] = new(min, max) };
        var plant = new Instance
        {
            Periods = 2,
            Components = ["sulfur"],
            StorageTanks =
            [
                new()
                {
                    Name = "S",
                    Max = 99,
                    Initial = 50,
                    Quality = Sulfur(2),
                    Spec = Between(1, 3),
                },
            ],
            ChargingTanks =
            [
                new()
                {
                    Name = "A",
                    Max = 99,
                    Initial = 0,
                    Quality = Sulfur(1),
                    Spec = Between(1, 1.5),
                    Demand = 10,
                },
                new()
                {
                    Name = "B",
                    Max = 99,
                    Initial = 10,
                    Quality = Sulfur(1),
                    Demand = 10,
                },
            ],
            Units = [new() { Name = "U" }],
            Lines = [new("S", "A", 0, 50), new("A", "U", 10, 10), new("B", "U", 10, 10)],
        };
        Assert.Equal(SearchStatus.Optimal, new CrudeSolver().Solve(plant).Search.Status);
        var exact = new CrudeSolver().Solve(plant, new() { Blending = Blending.Exact });
        Assert.Equal(SearchStatus.Infeasible, exact.Search.Status);
        Assert.Contains(exact.Explanation, line => line.Contains("under true mixing", StringComparison.Ordinal));
        Assert.Contains(exact.Explanation, line =>
            line.Contains("widen the sulfur spec of A from a max of 1.5 to 2", StringComparison.Ordinal)
        );
    }

    private sealed class NeverRepairs : ISolutionRepair
    {
        public string Name => "never";

        public double[]? Repair(ReadOnlySpan<double> solution, Func<bool> shouldStop) => null;
    }
}
