using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Generation;
using BranchAndCut.Experiments.Grids;
using BranchAndCut.Experiments.Hunting;

namespace BranchAndCut.Tests.Workbench;

public class GeneratorTests
{
    [Fact]
    public void TheBuiltInScheduleIsValidUnderTrueMixing() => Seeded.Check(200, random =>
        {
            int tanks = random.Next(2, 10);
            var options = new GeneratorOptions(
                tanks,
                random.Next(1, tanks),
                random.Pick(1, 2, 8, 15, 25, 60),
                random.Next()
            )
            {
                StorageTanks = random.Next(1, 8),
                Components = random.Next(4),
                Tight = random.Chance(0.3),
            };
            var (plant, schedule) = Generator.Generate(options);
            Assert.Equal(
                (tanks, options.Units, options.Periods),
                (plant.ChargingTanks.Count, plant.Units.Count, plant.Periods)
            );
            Assert.Empty(Verifier.Check(plant, schedule, Blending.Exact).Violations);
        });

    [Fact]
    public void TieredPlantsKeepTheirPlantedScheduleAndUseEveryRule()
    {
        var fields = new HashSet<string>();
        bool movesWithinATier = false,
            skipsATier = false,
            hasExactShares = false;
        Seeded.Check(120, random =>
        {
            var (plant, planted) = TieredPlants.Draw(random, 1, 2, 21, 42);
            Assert.Empty(Verifier.Check(plant, planted).Violations);
            fields.UnionWith(InstanceFile.ToJson(plant).Split('"'));
            movesWithinATier |= planted.Flows.Any(flow =>
                flow.From[0] == flow.To[0] && !flow.To.StartsWith("CDU", StringComparison.Ordinal)
            );
            skipsATier |= planted.Flows.Any(flow => flow.From[0] == 'V' && flow.To[0] != plant.Tanks.First().Name[0]);
            hasExactShares |= plant.Units.Any(unit =>
                unit.Spec.Values.Any(spec => spec.Min == spec.Max && spec.Max < 1)
            );
        });
        Assert.Equal((true, true, true), (movesWithinATier, skipsATier, hasExactShares));
        Assert.Superset(
            new HashSet<string>(
                "settling maxUnits maxTanks minRun maxChangeovers changeovers maxRateChange parcels deadline pipelines maxSources outages stockTargets orders demand margin berths".Split(
                    ' '
                )
            ),
            fields
        );
    }

    [Theory]
    [InlineData("--tiers 5", "--tiers")]
    [InlineData("--tiers 2 --format 1", "format 2")]
    [InlineData("--tiers 1 --storage-tanks 3", "one tier")]
    [InlineData("--recipes true", "--tiers")]
    public void OptionsThatDoNotGoTogetherAreRefused(string options, string cause) =>
        Shell.Run(["generate", .. options.Split(' ')]).Expect(2, cause);

    [Fact]
    public void ASeedGivesTheSameFileOnEveryPlatform()
    {
        static string Draw(string seed) =>
            Grid.Fingerprint(
                Shell.Ok("generate", "--charging-tanks", "4", "--units", "2", "--periods", "20", "--seed", seed).Out
            );
        Assert.Equal("551695383198", Draw("7"));
        Assert.NotEqual(Draw("7"), Draw("8"));
    }
}
