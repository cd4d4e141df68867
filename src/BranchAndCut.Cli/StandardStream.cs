using System.Text;
using Microsoft.Win32.SafeHandles;

namespace BranchAndCut.Cli;

/// <summary>
/// Stdout or stderr in UTF-8, whatever the locale. A write that fails is remembered, not thrown, so that the run
/// still ends in order. A closed pipe is no fault: its reader wanted no more.
/// </summary>
internal sealed class StandardStream(Func<Stream> open) : TextWriter(CultureInfo.InvariantCulture)
{
    /// <summary>EPIPE, on Linux and macOS. On Windows the console's stream hides it.</summary>
    private const int BrokenPipe = 32;

    private Stream? stream;

    /// <summary>Why the output is incomplete, if it is.</summary>
    public string? Fault { get; private set; }

    public override Encoding Encoding => Encoding.UTF8;

    /// <summary>
    /// The console's own stream takes milliseconds to set up. A file keeps it, as it shares its position with the
    /// shell.
    /// </summary>
    public static Stream OpenOutput()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
            return Console.OpenStandardOutput();
        var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return direct.CanSeek ? Console.OpenStandardOutput() : direct;
    }

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        if (Fault is not null)
            return;
        try
        {
            stream ??= open();
            stream.Write(Encoding.GetBytes(value ?? ""));
        }
        catch (IOException error) when (error.HResult == BrokenPipe)
        {
            stream = Stream.Null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Fault = (error.InnerException ?? error).Message;
        }
    }
}
