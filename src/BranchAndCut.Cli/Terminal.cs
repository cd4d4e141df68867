using BranchAndCut.Crude.Files;
using Microsoft.Extensions.Logging;

namespace BranchAndCut.Cli;

/// <summary>Where a command writes and how it is stopped. As a logger it gives plain lines on stderr.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive, CancellationToken Cancellation)
    : ILogger
{
    public void Say(string line) => Out.WriteLine(Table.Printable(line));

    public void Note(string line) => Error.WriteLine(Table.Printable(line));

    public void Warn(string line) => Note("warning: " + line);

    public void Fail(IEnumerable<string> faults)
    {
        foreach (string fault in faults)
            Note("error: " + fault);
    }

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Note(formatter(state, exception));

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;
}
