using BranchAndCut.Crude;
using BranchAndCut.Cuts;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Engine;

public class LpMethodTests
{
    [Theory]
    [InlineData("p2-12-2", LpMethod.Simplex, LpMethod.Interior)]
    [InlineData("shifts-small-30", LpMethod.Interior, LpMethod.Simplex)]
    public void AMethodHoldsWhateverTheSize(string plant, LpMethod bySize, LpMethod other)
    {
        SearchResult Relax(LpMethod method) =>
            new CrudeSolver().Relax(Repo.Load(plant), new() { Separation = SeparationMode.Static, LpMethod = method });
        var (auto, changed) = (Relax(LpMethod.Auto), Relax(other));

        Assert.Equal(auto.LpIterations, Relax(bySize).LpIterations);
        Assert.NotEqual(auto.LpIterations, changed.LpIterations);
        Assert.Equal(auto.Bound!.Value, changed.Bound!.Value, 1e-4);
    }
}
