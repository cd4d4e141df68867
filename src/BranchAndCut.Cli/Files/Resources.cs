namespace BranchAndCut.Cli.Files;

/// <summary>The files inside the program, so that it needs no checkout.</summary>
internal static class Resources
{
    /// <summary>The names that <c>init --example</c> takes.</summary>
    public static readonly string[] Examples = ["example", "refinery"];

    public static string Example(string name) => Text(name + ".json");

    public static string Text(string name)
    {
        using var reader = new StreamReader(typeof(Resources).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
