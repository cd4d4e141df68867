using BranchAndCut.ModelFiles;
using BranchAndCut.Modeling;

namespace BranchAndCut.Tests.Files;

public sealed class SolutionFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("# Solution for model m\r\n# Objective value = 4\r\nx 2\r\ny[1] -1.5e+00\r\nz 0\r\nconstant 1\r\n")]
    [InlineData("=obj= 4\nx 2\ny(1)\t-1.5")]
    [InlineData(
        "solution status: optimal solution found\nobjective value:   4\nx   2 \t(obj:1)\ny[1]   -1.5 \t(obj:-2)\n"
    )]
    [InlineData("Optimal - objective value 4.00000000\n      0 x    2    1\n**    1 y[1]   -1.5   0\n")]
    [InlineData("Stopped on time - objective value 4\n 0 cap 7 0\n 1 z 3 0\n 0 x 2 1\n 1 y[1] -1.5 0\n 2 z 0 0\n")]
    [InlineData(
        "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 4\n# Columns 3\nx 2\ny[1] -1.5\nz 0\n# Rows 1\ncap 7\n\n# Dual solution values\nNone\n"
    )]
    [InlineData(
        "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 4\n# Columns -2\nx 2 0\ny[1] -1.5 1\n"
    )]
    [InlineData(
        "<?xml version='1.0'?><CPLEXSolution><variables><variable name='x' value='2'/><variable name='y[1]' value='-1.5'/></variables></CPLEXSolution>"
    )]
    public void EachSolversFormGivesTheSameValues(string text) => Assert.Equal([2, -1.5, 0], Read(text));

    [Theory]
    [InlineData("", "line 1: the file is empty")]
    [InlineData("x 1\n\nw 2", "line 3: the model has no column 'w'")]
    [InlineData("x 1\nx 2", "line 2: 'x' has a value already")]
    [InlineData("x 1,5", "line 1: '1,5' is not a finite number")]
    [InlineData("x NaN", "not a finite number")]
    [InlineData("x", "expected a column's name and its value")]
    [InlineData("=infeas=", "holds no solution")]
    [InlineData("solution status: infeasible\nno solution available", "line 2: the file holds no solution")]
    [InlineData("Infeasible - objective value 0\n 0 x 2 0", "holds no solution")]
    [InlineData("Model status\nInfeasible\n\n# Primal solution values\nNone\n", "holds no solution")]
    [InlineData("Model status\nOptimal\n# Columns 3\nx 2\n", "line 3: 1 values follow, not 3")]
    [InlineData("<CPLEXSolution><variables>", "not valid XML")]
    public void ABrokenFileIsRefusedWithItsPlace(string text, string error) =>
        Assert.Contains(
            error,
            Assert.Throws<InvalidInputException>(() => Read(text)).Message,
            StringComparison.Ordinal
        );

    [FactWith("cbc")]
    public void CbcsSolutionOfAnExportStartsAndAuditsThePlantAndTheModel()
    {
        string plant = Repo.PathOf("late-restart"),
            model = scratch["m.mps"],
            solution = scratch["m.sol"];
        Shell.Ok("export", plant, "--output", model);
        Programs.Run("cbc", model, "solve", "solution", solution);
        foreach (string file in (string[])[plant, model])
        {
            var started = Shell.Ok("solve", file, "--start", solution, "--node-limit", "0", "--json");
            Assert.Equal(Repo.References["late-restart"].BestCost!.Value, (double)started.Json["objective"]!, 1e-3);
            Shell.Run("audit", file, solution, "--node-limit", "5").Expect(0, "nothing removed");
        }
        Shell
            .Run("audit", plant, solution, "--family", "start-up-capacity-printed=static")
            .Expect(1, "start-up-capacity-printed");
        Shell
            .Run("solve", plant, "--formulation", "su", "--start", solution)
            .Expect(2, "has no column", "--formulation");
        File.WriteAllText(solution, "=obj= 0");
        Shell.Run("solve", plant, "--start", solution).Expect(2, "no solution of the plant's model");
    }

    private static double[] Read(string text)
    {
        var model = new Model();
        foreach (string name in (string[])["x", "y[1]", "z"])
            model.AddColumn(new(name, -9, 9));
        return SolutionText.Read(text, "m.sol", model);
    }
}
