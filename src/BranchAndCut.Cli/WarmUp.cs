using System.Diagnostics.Metrics;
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
    /// <summary>Join the thread before exit, so that HiGHS is not unloaded under it.</summary>
    public static Thread? Start(string[] args)
    {
        if (args is not ["solve", ..] || Environment.ProcessorCount < 2)
            return null;
        var thread = new Thread(Run);
        thread.Start();
        return thread;
    }

    private static void Run()
    {
        try
        {
            new CrudeSolver().Relax(InstanceFile.Parse(Resources.Example("example"), "example"));
            new Meter(nameof(WarmUp)).Dispose();
        }
        catch (InvalidInputException)
        {
            // HiGHS is missing, which the solve itself reports.
        }
    }
}
