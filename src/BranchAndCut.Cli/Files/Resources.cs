namespace BranchAndCut.Cli.Files;

/// <summary>The files inside the program, so that it needs no checkout.</summary>
internal static class Resources
{
    public static string Example => Read("example.json");

    public static string Schema => Read("instance.schema.json");

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Resources).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
