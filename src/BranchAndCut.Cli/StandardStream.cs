using System.Text;

namespace BranchAndCut.Cli;

/// <summary>
/// Stdout or stderr in UTF-8, whatever the locale. A write that fails is remembered, not thrown, so that the run
/// still ends in order. The console's own streams hide a closed pipe, which is no fault: its reader wanted no more.
/// </summary>
internal sealed class StandardStream(Func<Stream> open) : TextWriter(CultureInfo.InvariantCulture)
{
    private Stream? stream;

    /// <summary>Why the output is incomplete, if it is.</summary>
    public string? Fault { get; private set; }

    public override Encoding Encoding => Encoding.UTF8;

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
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Fault = (error.InnerException ?? error).Message;
        }
    }
}
