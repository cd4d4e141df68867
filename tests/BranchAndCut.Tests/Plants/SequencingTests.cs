using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Annealing.Sequencing;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Tests.Plants;

public class SequencingTests
{
    [Fact]
    public void TheRunsOfAMonthArePackedIntoAsFewAsItsTanksAllow()
    {
        var plant = Repo.Load("shifts-large-90");
        int fewest = plant.ChargingTanks.Sum(tank => (int)Math.Ceiling(tank.Demand / (tank.Max - tank.Min)));
        var annealer = new Annealer(new FlatPlant(new Network(plant)), null, 0, 0, new());
        int Runs() => annealer.Best!.Draft.Batches.Count(batch => batch.Kind == BatchKind.Run);
        while (annealer.Work < 1e8 && !(annealer.Best is { Miss: 0 } && Runs() == fewest))
            annealer.Step();
        Assert.Equal((0.0, fewest), (annealer.Best!.Miss, Runs()));
    }

    [Fact]
    public void ASequenceMeetsTheDemandsAndIsLaidAfterTheFrozenPast()
    {
        int laid = 0;
        Seeded.Check(60, random =>
        {
            var played = TieredPlants.Played(random, 8, 21);
            var flat = played.Plant;
            var (bench, parameters) = (
                new Bench(played, random),
                new AnnealingParameters
                {
                    Sequencing = new() { LeastRounds = 1, MostRounds = 2 },
                }
            );
            if (!Sequencer.Suits(bench))
                return;
            var sequencer = new Sequencer(bench, parameters);
            for (int round = 0; round < 10; round++)
                sequencer.Round(round / 10.0);
            if (sequencer.Best is not { } runs)
                return;

            double[] past = [.. played[played.Frozen].Values];
            Assert.NotEmpty(new Refitter(bench, new(bench, parameters), parameters, () => { }).Refit(runs).ToList());
            Assert.Equal(past, played[played.Frozen].Values);
            Assert.Equal(
                runs.ToHashSet(),
                [.. played.Outline.All().Where(batch => batch.Kind == BatchKind.Run && batch.First > played.Frozen)]
            );
            Assert.Equal((flat.Periods, 0, false), (played.Horizon, played.Outline.Overbooked, bench.KeepsRuns));
            Assert.All(played.Demands.Holders, holder => Assert.Equal(0, bench.Balancer.GapOf(holder), 2 * flat.Dust));
            foreach (var (number, unit) in flat.Units.Index())
                Assert.Equal(unit.Runs, unit.Runs.Select((_, t) => played.Outline.RunAt(number, t) is not null));
            laid++;
        });
        Assert.True(laid > 20, $"only {laid} sequences were laid");
    }
}
