using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Generation;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

/// <summary>Blends that lie exactly on their limits, as recipes do, and so differ from them by rounding.</summary>
public class RecipeTests
{
    private static readonly CrudeSettings TreeAlone = new() { NodeLimit = 3, Disabled = ["annealing"] };

    [Fact]
    public void NoRowKeepsTheRoundingAsACoefficient() => Seeded.Check(60, random =>
        {
            var rows = new CrudeSolver().ToStaticModel(Draw(random, 6).Plant).Rows;
            Assert.DoesNotContain(
                rows.SelectMany(row => row.Terms.ToArray(), (row, term) => (row.Name, term.Coefficient)),
                term => Math.Abs(term.Coefficient) < 1e-9
            );
        });

    [Fact]
    public void TheTreeKeepsThePlantedSchedule() => Seeded.Check(40, random =>
        {
            var (plant, planted) = Draw(random, 4);
            Assert.Null(new CrudeSolver().Audit(plant, planted, TreeAlone).Search.Finding);
        });

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-7)]
    [InlineData(5e-5)]
    public void StocksThatMissTheirRecipeWithinTheToleranceStillRun(double miss) => Seeded.Check(8, random =>
        {
            var (plant, planted) = Draw(random, 4);
            plant = plant with { ChargingTanks = [.. plant.ChargingTanks.Select(tank => Mistyped(tank, miss))] };
            var result = new CrudeSolver().Solve(plant, new() { NodeLimit = 3 }, null, explain: false, default);
            double known = Verifier.Check(plant, planted).Costs!.Total;
            Assert.NotNull(result.Schedule);
            Assert.InRange(result.Search.Bound!.Value, double.NegativeInfinity, known + 1e-6 * Math.Abs(known));
        });

    [Fact]
    public void AMixtureOfEqualCrudesMeetsTheirValueAndNoLowerOne()
    {
        static SearchStatus StatusUnder(double limit) =>
            new CrudeSolver().Solve(EqualCrudes(limit), TreeAlone, null, explain: false, default).Search.Status;
        Assert.Equal(SearchStatus.Optimal, StatusUnder(0.3));
        Assert.Equal(SearchStatus.Infeasible, StatusUnder(0.29));
    }

    private static (Instance Plant, Schedule Planted) Draw(Random random, int periods) =>
        TieredGenerator.Generate(new(3, 1, periods, random.Next()) { Tiers = random.Next(1, 5), Recipes = true });

    private static Tank Mistyped(Tank tank, double share)
    {
        if (tank.Contents.Keys.ToList() is not [var first, var second, ..])
            return tank;
        var contents = tank.Contents.ToDictionary();
        double moved = share * contents[first];
        (contents[first], contents[second]) = (contents[first] + moved, contents[second] - moved);
        return tank with { Contents = contents };
    }

    /// <summary>The tank's sulfur comes out as 0.30000000000000004.</summary>
    private static Instance EqualCrudes(double limit) =>
        InstanceFile.Parse(
            FormattableString.Invariant(
                $$"""
                { "format": 2, "periods": 2, "components": ["sulfur"],
                  "crudes": [{ "name": "A", "quality": { "sulfur": 0.3 } }, { "name": "B", "quality": { "sulfur": 0.3 } }],
                  "chargingTanks": [{ "name": "T", "max": 100, "contents": { "A": 10, "B": 90 } }],
                  "units": [{ "name": "U", "minRate": 10, "spec": { "sulfur": { "max": {{limit}} } } }],
                  "lines": [{ "from": "T", "to": "U", "maxRate": 20 }] }
                """
            ),
            "equal crudes"
        );
}
