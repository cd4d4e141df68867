namespace BranchAndCut.Tests.Support;

/// <summary>Acts once, at a given line of the log, so that a test needs no clock.</summary>
internal sealed class ReactingWriter(Action react, int atLine = 1) : StringWriter(CultureInfo.InvariantCulture)
{
    private int lines;

    public override void WriteLine(string? value)
    {
        base.WriteLine(value);
        if (++lines == atLine)
            react();
    }
}
