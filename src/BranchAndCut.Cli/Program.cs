using System.Diagnostics;
using System.Runtime.InteropServices;
using BranchAndCut.Cli;

var warmUp = WarmUp.Start(args);
using var cancellation = new CancellationTokenSource();
long firstSignal = 0;
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
    Console.OutputEncoding = new System.Text.UTF8Encoding(false);
using var output = new StandardStream(StandardStream.OpenOutput);
using var errors = new StandardStream(Console.OpenStandardError);
bool isInteractive = !Console.IsErrorRedirected;
var terminal = new Terminal(output, isInteractive ? Console.Error : errors, isInteractive, cancellation.Token);
int exitCode = App.Run(args, terminal);
if (output.Fault is { } fault)
{
    terminal.Fail([$"stdout cannot be written: {fault}"]);
    exitCode = ExitCodes.BadInput;
}
WarmUp.End(warmUp);
return exitCode;

// The first signal ends the search and keeps its result. One that comes much later is for a program that hangs.
void Stop(PosixSignalContext signal)
{
    if (firstSignal == 0)
        firstSignal = Stopwatch.GetTimestamp();
    signal.Cancel = Stopwatch.GetElapsedTime(firstSignal).TotalSeconds < 3;
    cancellation.Cancel();
}
