using System.Diagnostics;
using System.Runtime.InteropServices;
using BranchAndCut.Cli;

var warmUp = WarmUp.Start(args);
using var cancellation = new CancellationTokenSource();
long firstSignal = 0;
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
int exitCode = App.Run(args, new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected, cancellation.Token));
warmUp?.Join();
return exitCode;

// The first signal ends the search and keeps its result. One that comes much later is for a program that hangs.
void Stop(PosixSignalContext signal)
{
    if (firstSignal == 0)
        firstSignal = Stopwatch.GetTimestamp();
    signal.Cancel = Stopwatch.GetElapsedTime(firstSignal).TotalSeconds < 3;
    cancellation.Cancel();
}
