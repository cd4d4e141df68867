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
