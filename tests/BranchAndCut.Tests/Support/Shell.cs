using System.Text.Json.Nodes;
using BranchAndCut.Cli;

namespace BranchAndCut.Tests.Support;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Shell(int ExitCode, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Out)!;

    public static Shell Run(params string[] args) => Run(new StringWriter(CultureInfo.InvariantCulture), args, default);

    public static Shell Run(StringWriter error, string[] args, CancellationToken cancellation)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        return new(
            App.Run(args, new Terminal(output, error, false, cancellation)),
            output.ToString(),
            error.ToString()
        );
    }

    public static Shell Ok(params string[] args) => Run(args).Expect(0);

    public Shell Expect(int exitCode, params string[] phrases)
    {
        Assert.True(ExitCode == exitCode, $"exit code {ExitCode}, not {exitCode}: {Error}{Out}");
        foreach (string phrase in phrases)
            Assert.True(
                (Out + Error).Contains(phrase, StringComparison.Ordinal),
                $"'{phrase}' is not in: {Error}{Out}"
            );
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        return this;
    }
}
