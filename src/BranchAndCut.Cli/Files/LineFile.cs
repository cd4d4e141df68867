namespace BranchAndCut.Cli.Files;

/// <summary>
/// A file that grows line by line during a search. A write that fails ends the file, not the search.
/// </summary>
internal sealed class LineFile : IDisposable
{
    private readonly string path;
    private readonly StreamWriter writer;

    public LineFile(string path)
    {
        this.path = path;
        try
        {
            writer = new StreamWriter(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(
                $"{path}: cannot be written: {(error is DirectoryNotFoundException ? "its folder does not exist" : error.Message)}"
            );
        }
    }

    public string? Fault { get; private set; }

    public void Write(string line) => Try(() => writer.Write(line));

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
            Fault = $"{path}: the file is cut short: {error.Message}";
        }
    }
}
