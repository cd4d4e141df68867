using System.Diagnostics;
using System.Text;

namespace BranchAndCut.Cli.Selecting;

/// <summary>
/// A running program that answers each line with a line. It shares our stderr. Use it from one thread at a time.
/// </summary>
internal sealed class LineProgram : IDisposable
{
    private const int LongestAnswer = 1 << 24;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20),
        Grace = TimeSpan.FromSeconds(1),
        TimeToEnd = TimeSpan.FromSeconds(5);

    private readonly Process process;
    private readonly double timeout;
    private readonly Stopwatch waited = new();
    private Task<string?> exchange = Task.FromResult<string?>("");

    public LineProgram(string command, double timeout)
    {
        this.timeout = timeout;
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd.exe", $"/s /c \"{command}\"")
            : new ProcessStartInfo("/bin/sh", ["-c", command]);
        (start.RedirectStandardInput, start.RedirectStandardOutput) = (true, true);
        start.StandardInputEncoding = start.StandardOutputEncoding = new UTF8Encoding(false);
        // An answer that Python keeps in its buffer would look like a hang.
        start.Environment["PYTHONUNBUFFERED"] = "1";
        process = Process.Start(start)!;
    }

    /// <summary>Whether it still owes an answer, after a moment's wait.</summary>
    public bool IsSilent() => !exchange.Wait(Grace);

    /// <summary>The timeout holds for all the answers of a round together, or a program could ask for ever.</summary>
    public void BeginRound() => waited.Reset();

    /// <exception cref="IOException">It ended or took too long.</exception>
    /// <exception cref="OperationCanceledException">The caller wants to stop.</exception>
    public string Ask(string line, Func<bool> shouldStop)
    {
        if (shouldStop())
            throw new OperationCanceledException();
        waited.Start();
        // The write blocks too, if the program does not read.
        exchange = Task.Factory.StartNew(
            () => Exchange(line),
            default,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        do
        {
            if (shouldStop())
                throw new OperationCanceledException();
            if (waited.Elapsed.TotalSeconds > timeout)
            {
                Kill();
                throw new IOException(
                    Invariant(
                        $"it made no choice within {timeout} s. Each answer must end its line and be flushed; --selector-timeout allows more time"
                    )
                );
            }
        } while (!exchange.Wait(Poll));
        waited.Stop();
        if (exchange.Result is { } answer)
            return answer;
        bool hasEnded = process.WaitForExit(Grace);
        // Ctrl-C reaches the program too, and it may end before this process has seen the signal.
        if (SpinWait.SpinUntil(shouldStop, 10 * Poll))
            throw new OperationCanceledException();
        throw new IOException(
            hasEnded
                ? Invariant($"it ended with exit code {process.ExitCode}, and gave no answer")
                : "it closed its input or output, and gave no answer"
        );
    }

    public void Kill() => process.Kill(entireProcessTree: true);

    /// <summary>The end of its input tells it to end, and it gets some time to save its work.</summary>
    public void Dispose()
    {
        try
        {
            if (exchange.IsCompleted)
            {
                process.StandardInput.Close();
                process.WaitForExit(TimeToEnd);
            }
        }
        catch (IOException)
        {
            // It has stopped reading.
        }
        Kill();
        process.Dispose();
    }

    /// <summary>Null if a pipe is closed. A line with no end is cut short.</summary>
    private string? Exchange(string line)
    {
        try
        {
            process.StandardInput.Write(line);
            process.StandardInput.Flush();
            var answer = new StringBuilder();
            int letter;
            while ((letter = process.StandardOutput.Read()) is not (-1 or '\n') && answer.Length < LongestAnswer)
                answer.Append((char)letter);
            return letter == -1 && answer.Length == 0 ? null : answer.ToString();
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            return null;
        }
    }
}
