using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Highs;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Plants;

public class WorkLimitTests
{
    [Fact]
    public void AnnealingAndTheTreesEndAtTheSameStepHoweverSlowlyTheyRun()
    {
        var settings = new CrudeSettings { WorkLimit = 15, Disabled = ["tidying"] };
        var plant = Repo.Load("tier2-2u-21");
        var quick = new CrudeSolver().Solve(plant, settings).Search;
        var slow = new CrudeSolver { Progress = _ => Thread.Sleep(30) }
            .Solve(plant, settings)
            .Search;

        Assert.Equal(SearchStatus.Feasible, quick.Status);
        Assert.InRange(quick.Work, 15, 16);
        Assert.Equal((quick.Objective, quick.Bound, quick.Work), (slow.Objective, slow.Bound, slow.Work));
    }

    [Fact]
    public void AGeneralModelStopsAtItsLimitWithAValidBound()
    {
        var model = new CrudeSolver().ToStaticModel(Repo.Load("lee-2"), new() { Formulation = Formulation.Orig });
        var result = new Solver(HighsLp.Create).Solve(new Problem(model), new() { WorkLimit = 3 });

        Assert.InRange(result.Work, 3, 3.1);
        Assert.InRange(result.Bound!.Value, result.FirstBound!.Value, Repo.References["lee-2"].BestCost!.Value - 1);
    }

    [Fact]
    public void ALimitOfNoneDoesNoWorkAndANegativeOneIsRefused()
    {
        string plant = Repo.PathOf("margins");
        Assert.Equal(0, (double)Shell.Run("solve", plant, "--work-limit", "0", "--json").Expect(4).Json["work"]!);
        Shell.Run("solve", plant, "--work-limit", "-1").Expect(2, "workLimit");
    }
}
