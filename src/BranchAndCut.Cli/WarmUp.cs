using BranchAndCut.Cli.Files;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Cli;

/// <summary>
/// Loading libraries and compiling generic code takes longer than a small solve. A second core does it ahead of time,
/// on the built-in example, while the first reads the command line. Nothing of it is kept.
/// </summary>
internal static class WarmUp
{
    private static readonly CancellationTokenSource Ending = new();

    /// <summary>Pass the thread to <see cref="End"/> before exit, so that HiGHS is not unloaded under it.</summary>
    public static Thread? Start(string[] args)
    {
        if (args is not ["solve", ..] || Environment.ProcessorCount < 2)
            return null;
        var thread = new Thread(Run);
        thread.Start();
        return thread;
    }

    public static void End(Thread? thread)
    {
        Ending.Cancel();
        thread?.Join();
    }

    private static void Run()
    {
        try
        {
            var result = new CrudeSolver().Solve(
                InstanceFile.Parse(Resources.Example("example"), "example"),
                new() { NodeLimit = 1 },
                Ending.Token
            );
            ResultFile.ToJson(result);
        }
        catch (InvalidInputException)
        {
            // HiGHS is missing, which the solve itself reports.
        }
    }
}
