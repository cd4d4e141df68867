using System.Diagnostics;

namespace BranchAndCut.Experiments.Grids;

/// <summary>How a process ended. <c>KilledFor</c> is "time", "memory", "cancellation" or null.</summary>
internal sealed record ProcessOutcome(
    int ExitCode,
    string Output,
    string Errors,
    double Seconds,
    double PeakMegabytes,
    string? KilledFor
);

/// <summary>Runs a command under a time and a memory limit.</summary>
internal static class ChildProcess
{
    public static ProcessOutcome Run(
        IReadOnlyList<string> command,
        double seconds,
        double megabytes,
        CancellationToken cancellation,
        string input = "",
        string? folder = null
    )
    {
        var clock = Stopwatch.StartNew();
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        using var process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(CancellationToken.None),
            errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        try
        {
            process.StandardInput.Write(input);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has ended already, and its exit code tells why.
        }
        string? killedFor = null;
        double peak = 0;
        while (!process.WaitForExit(50))
        {
            peak = Math.Max(peak, PeakMegabytes(process));
            killedFor ??=
                cancellation.IsCancellationRequested ? "cancellation"
                : clock.Elapsed.TotalSeconds > seconds ? "time"
                : peak > megabytes ? "memory"
                : null;
            if (killedFor is not null)
                process.Kill(entireProcessTree: true);
        }
        double elapsed = clock.Elapsed.TotalSeconds;
        return new(process.ExitCode, output.Result, errors.Result, elapsed, peak, killedFor);
    }

    private static double PeakMegabytes(Process process)
    {
        try
        {
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64) / (double)(1 << 20);
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
