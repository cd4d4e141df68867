using BranchAndCut.Cli.Files;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Cli;

/// <summary>
/// Loading libraries and generic code takes longer than a small solve. While the first core reads the plant and builds
/// its model, a second runs the later stages on toys. On the same stages the two would only wait for each other.
/// </summary>
internal static class WarmUp
{
    private static readonly CancellationTokenSource Ending = new();

    /// <summary>Pass the thread to <see cref="End"/> before exit, so that HiGHS is not unloaded under it.</summary>
    public static Thread? Start(string[] args)
    {
        if (args is not ["solve", ..] || Environment.ProcessorCount < 2)
            return null;
        var thread = new Thread(() =>
        {
            try
            {
                Rehearse(Ending.Token);
            }
            catch (InvalidInputException)
            {
                // HiGHS is missing, which the solve itself reports.
            }
        });
        thread.Start();
        return thread;
    }

    public static void End(Thread? thread)
    {
        Ending.Cancel();
        thread?.Join();
    }

    /// <summary>The last step repeats the others, and loads what only a plant's own search needs.</summary>
    internal static CrudeResult Rehearse(CancellationToken cancellation)
    {
        var plant = InstanceFile.Parse(Resources.Example("example"), "example");
        var knapsack = new Problem(Knapsack()) { GeneralCuts = SeparationMode.Off };
        var search = new Solver(HighsLp.Create).Solve(knapsack, new(), cancellation);
        var schedule = ToySchedule(plant);
        var costs = Verifier.Check(plant, schedule).Costs;
        ResultFile.ToJson(new CrudeResult(plant, new(), search) { Schedule = schedule, Costs = costs });
        return new CrudeSolver().Solve(plant, new() { NodeLimit = 1 }, cancellation);
    }

    private static Model Knapsack()
    {
        var model = new Model();
        Expression load = 0;
        for (int size = 5; size < 12; size++)
        {
            var taken = model.AddColumn(new("item" + size, 0, 1, IsInteger: true));
            model.AddCost(-(size + 0.1 * size * size) * taken);
            load += size * taken;
        }
        model.AddRow("load", double.NegativeInfinity, load, 26.5);
        return model;
    }

    /// <summary>It fits the plant, which takes the verifier through all its checks, but is not valid.</summary>
    private static Schedule ToySchedule(Instance plant)
    {
        string[] tanks = new string[plant.Periods];
        Array.Fill(tanks, plant.ChargingTanks[0].Name);
        return new(
            [.. plant.Vessels.Select(vessel => new Berthing(vessel.Name, vessel.Arrival, vessel.Arrival))],
            [.. plant.Units.Select(unit => new Feed(unit.Name, tanks))],
            [.. plant.Lines.Select(line => new Flow(line.From, line.To, 1, 1, plant.Vessels[0].Quality))]
        );
    }
}
