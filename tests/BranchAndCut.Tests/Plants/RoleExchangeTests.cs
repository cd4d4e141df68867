using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Annealing.Moves;
using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Tests.Plants;

public class RoleExchangeTests
{
    [Fact]
    public void TwoTanksExchangeTheirRunsAfterTheFrozenPastAndCannotSwapBack()
    {
        int exchanged = 0;
        Seeded.Check(60, random =>
        {
            var played = TieredPlants.Played(random, 12, 30);
            var flat = played.Plant;
            var (bench, parameters) = (new Bench(played, random), new AnnealingParameters { FirstWork = 2000 });
            var (walk, finds) = (new Walk(bench, parameters), new Finds(played));
            var roles = new RoleExchange(
                bench,
                walk,
                new(bench, walk, finds, parameters, () => null),
                finds,
                parameters
            );
            string[] Duties() =>
                [
                    .. flat.Tanks.Select(
                        (_, tank) =>
                            string.Join(
                                ' ',
                                Enumerable
                                    .Range(bench.Start, flat.Periods - played.Frozen)
                                    .Select(t => played.Outline.Standing(tank, t))
                            )
                    ),
                ];
            finds.Note();
            var (before, past) = (Duties(), played[played.Frozen].Values.ToArray());

            bool isExchanged = roles.Exchange(Draft.Of(played.Outline));
            Assert.Equal(before.Order(), Duties().Order());
            Assert.InRange(before.Zip(Duties()).Count(pair => pair.First != pair.Second), 0, isExchanged ? 2 : 0);
            Assert.Equal(past, played[played.Frozen].Values);
            Assert.Equal(0, played.Outline.Overbooked);
            exchanged += before.SequenceEqual(Duties()) ? 0 : 1;

            foreach (var _ in roles.Explore(1e5, () => false)) { }
            Assert.Equal(0, walk.Tallies.Single(tally => tally.Name == nameof(SwapTanks)).Accepts);
            Assert.False(bench.KeepsRoles);
        });
        Assert.True(exchanged > 15, $"only {exchanged} plants had tanks exchanged");
    }
}
