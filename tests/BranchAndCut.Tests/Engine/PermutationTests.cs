using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Highs;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Engine;

public class PermutationTests
{
    [Fact]
    public void ASeedMovesTheRootOnlyIfItPermutesAndThenRepeats()
    {
        var model = new CrudeSolver().ToStaticModel(Repo.Load("lee-1"), new() { Formulation = Formulation.A2 });
        SearchResult Root(int seed, bool permute) =>
            new Solver(HighsLp.Create).Solve(
                new Problem(model),
                new()
                {
                    Seed = seed,
                    Permute = permute,
                    NodeLimit = 1,
                    Disabled = ["diving", "rounding"],
                }
            );
        var plain = Root(0, false);
        SearchResult[] permuted = [Root(0, true), Root(1, true), Root(2, true)];

        Assert.Equal(plain.RootBound, Root(1, false).RootBound);
        Assert.Equal(3, permuted.Select(result => Math.Round(result.RootBound!.Value, 3)).Distinct().Count());
        Assert.All(permuted, result => Assert.Equal(plain.FirstBound!.Value, result.FirstBound!.Value, 1e-6));
        Assert.Equal(permuted[1].RootBound, Root(1, true).RootBound);
    }

    [Fact]
    public void APermutedResultReplays()
    {
        using var scratch = new Scratch();
        string plant = Repo.PathOf("lee-2");
        var first = Shell.Ok("solve", "--permute", plant, "--seed", "4", "--json", "--output", scratch["r.json"]).Json;
        long Pivots(params string[] flags) =>
            (long)Shell.Ok(["solve", plant, "--json", .. flags]).Json["lpIterations"]!;

        Assert.Equal((long)first["lpIterations"]!, Pivots("--settings", scratch["r.json"]));
        Assert.NotEqual((long)first["lpIterations"]!, Pivots("--seed", "4"));
        Shell.Ok("verify", plant, scratch["r.json"]);
    }
}
