namespace BranchAndCut.Cli.Files;

/// <summary>Search events as JSON lines. A write that fails ends the trace, not the search.</summary>
internal sealed class TraceFile : IDisposable
{
    private readonly string path;
    private readonly StreamWriter writer;

    public TraceFile(string path)
    {
        this.path = path;
        try
        {
            writer = new StreamWriter(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException($"{path}: cannot be written: {error.Message}");
        }
    }

    public string? Fault { get; private set; }

    public void Write(SearchEvent step) =>
        Try(() =>
            writer.Write(
                JsonOutput.Document(
                    json =>
                    {
                        json.WriteString("event", step.Kind);
                        json.Number("seconds", step.Seconds);
                        json.WriteNumber("node", step.Node);
                        json.WriteNumber("depth", step.Depth);
                        json.Number("value", step.Value);
                        json.WriteNumber("rows", step.Rows);
                        json.WriteNumber("added", step.Added);
                        json.WriteNumber("pivots", step.Pivots);
                        json.TextIfAny("detail", step.Detail);
                    },
                    indented: false
                )
            )
        );

    public void Dispose() => Try(writer.Dispose);

    private void Try(Action write)
    {
        try
        {
            if (Fault is null)
                write();
        }
        catch (IOException error)
        {
            Fault = $"{path}: the trace is cut short: {error.Message}";
        }
    }
}
