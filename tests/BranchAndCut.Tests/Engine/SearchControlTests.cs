using System.Diagnostics.Metrics;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Engine;

public class SearchControlTests
{
    [Fact]
    public void EachLpIsToldTheTimeThatIsLeft()
    {
        var told = new List<double?>();
        var model = ModelFile.Read(Repo.Sample("faults/numerics/relu-7-1.lp"));
        new Solver(() => new UnreliableLp(new Random(0), 0) { Asked = request => told.Add(request.SecondsLeft) }).Solve(
            new Problem(model),
            new() { TimeLimit = 1000 }
        );
        Assert.NotEmpty(told);
        Assert.All(told, seconds => Assert.InRange(seconds!.Value, 1, 1000));
        Assert.Equal(told.OrderDescending(), told);
    }

    private const string Name = "p3-10-5";

    private static readonly Instance Plant = Repo.Load(Name);
    private static readonly double Optimum = Repo.References[Name].BestCost!.Value;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(5, 1)]
    [InlineData(9, 2)]
    public void ANodeLimitLeavesAValidBound(int limit, int threads)
    {
        var result = new CrudeSolver()
            .Solve(
                Plant,
                new()
                {
                    Formulation = Formulation.Su,
                    NodeLimit = limit,
                    Threads = threads,
                }
            )
            .Search;
        Assert.Equal(limit, result.Nodes);
        Assert.NotEqual(SearchStatus.Optimal, result.Status);
        Assert.InRange(result.Bound!.Value, 100, Optimum);
    }

    [Fact]
    public void NoTimeMeansNoClaim()
    {
        var result = new CrudeSolver().Solve(Plant, new() { TimeLimit = 0 }).Search;
        Assert.Equal((SearchStatus.Unknown, null, null), (result.Status, result.Bound, result.Objective));
    }

    [Fact]
    public void AWideGapStopsEarlyAndReportsTheTrueBound()
    {
        var result = new CrudeSolver().Solve(Plant, new() { Formulation = Formulation.Su, Gap = 0.5 }).Search;
        Assert.Equal(SearchStatus.Optimal, result.Status);
        Assert.InRange(result.Gap!.Value, 0.01, 0.5);
        Assert.True(result.Bound <= Optimum);
    }

    [Fact]
    public void CancellingKeepsTheBestScheduleAndAValidBound()
    {
        using var source = new CancellationTokenSource();
        var solver = new CrudeSolver { Progress = state => (state.Best is null ? null : source)?.Cancel() };
        var result = solver.Solve(Plant, new() { Formulation = Formulation.Orig }, source.Token);
        Assert.Equal(SearchStatus.Feasible, result.Search.Status);
        Assert.Empty(Verifier.Check(Plant, result.Schedule!).Violations);
        Assert.True(result.Search.Bound <= Optimum);
    }

    [Fact]
    public void TheSameSeedRepeatsTheSearch()
    {
        CrudeResult Run(int seed) => new CrudeSolver().Solve(Plant, new() { Seed = seed, Selection = "random" });
        var (first, second) = (Run(5), Run(5));
        Assert.Equal(
            (first.Search.Nodes, first.Search.LpIterations),
            (second.Search.Nodes, second.Search.LpIterations)
        );
        Assert.Equal(first.Search.Solution, second.Search.Solution);
        Assert.NotEqual(first.Search.LpIterations, Run(6).Search.LpIterations);
    }

    [Fact]
    public void SeveralThreadsProveTheOptimum() =>
        Repo.AssertOptimum(Name, new CrudeSolver().Solve(Plant, new() { Threads = 3 }).Search);

    [Fact]
    public void AMemoryLimitTurnsTheSearchDepthFirst()
    {
        SearchResult Run(CrudeSettings settings) => new CrudeSolver().Solve(Plant, settings).Search;
        var limited = Run(new() { MemoryLimit = 1, NodeSelection = "best-bound" });
        Repo.AssertOptimum(Name, limited);
        Assert.Equal(Run(new() { NodeSelection = "depth-first" }).LpIterations, limited.LpIterations);
    }

    [Fact]
    public void AnUnreliableLpStillProvesTheCrudeOptimum() => Seeded.Check(4, random => Repo.AssertOptimum(
                "lee-1",
                new CrudeSolver { CreateLp = () => new UnreliableLp(random, 0.1) }
                    .Solve(Repo.Load("lee-1"))
                    .Search
            ));

    [Fact]
    public void AnLpThatAlwaysFailsProvesNothing()
    {
        var result = new CrudeSolver { CreateLp = () => new UnreliableLp(new Random(1), 1) }
            .Solve(Plant, new() { NodeLimit = 50 })
            .Search;
        Assert.Contains(result.Status, new[] { SearchStatus.Unknown, SearchStatus.Feasible });
        Assert.False(result.Bound > Optimum);
    }

    [Theory]
    [InlineData(1, SearchStatus.Unbounded)]
    [InlineData(2, SearchStatus.Infeasible)]
    public void AnUnboundedLpIsUnboundedOnlyWithAnIntegerPoint(int step, SearchStatus expected)
    {
        var model = new Model();
        model.AddCost(-1 * model.AddColumn(new("ray", 0, double.PositiveInfinity)));
        model.AddRow(
            "parity",
            1,
            step * model.AddColumn(new("a", 0, 9, true)) - 2 * model.AddColumn(new("b", 0, 9, true)),
            1
        );
        Assert.Equal(
            expected,
            new Solver(HighsLp.Create).Solve(new Problem(model), new() { Disabled = ["presolve"] }).Status
        );
    }

    [Fact]
    public void CountersAndProfileAccountForTheSearch()
    {
        // Other tests search at the same time, so only this thread's measurements count.
        int thread = Environment.CurrentManagedThreadId;
        var totals = new Dictionary<string, long>();
        using var listener = new MeterListener
        {
            InstrumentPublished = (instrument, self) =>
                (instrument.Meter.Name == "BranchAndCut" ? self : null)?.EnableMeasurementEvents(instrument),
        };
        listener.SetMeasurementEventCallback<long>(
            (instrument, value, _, _) =>
            {
                if (Environment.CurrentManagedThreadId == thread)
                    totals[instrument.Name] = totals.GetValueOrDefault(instrument.Name) + value;
            }
        );
        listener.Start();
        var result = new CrudeSolver().Solve(Plant).Search;
        Assert.Equal(
            (result.Nodes, result.LpIterations),
            (totals["branchandcut.nodes"], totals["branchandcut.lp.pivots"])
        );
        Assert.Equal(result.LpIterations, result.Profile.Sum(entry => entry.Pivots));
    }

    [Theory]
    [InlineData("no-such-library.so", "missing")]
    [InlineData("BranchAndCut.sln", "cannot be loaded")]
    public void ABadLibraryGetsAdvice(string file, string cause)
    {
        string message = Assert
            .Throws<InvalidInputException>(() => HighsLibrary.Load(Path.Combine(Repo.Root, file)))
            .Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.Contains("CRUDECUT_HIGHS", message, StringComparison.Ordinal);
    }
}
