using System.Text.RegularExpressions;
using BranchAndCut.Cli.Options;

namespace BranchAndCut.Cli.Selecting;

/// <summary>A program that selects cuts, as a command for the shell.</summary>
internal sealed record SelectorCommand(string Name, string Command, double? Timeout)
{
    /// <summary>By default a hang shows while there is still time to find a schedule.</summary>
    public double TimeoutUnder(double? timeLimit) => Timeout ?? Math.Clamp(timeLimit / 2 ?? double.MaxValue, 1, 10);
}

/// <summary>
/// The flags that name such programs. Like plug-ins they are no settings, so that replaying a file runs nothing.
/// </summary>
internal sealed partial class SelectorOptions(Command command)
{
    private readonly Option<string[]> commands = command.AddOption<string[]>(
        "--selector",
        "[name=]COMMAND",
        "A program that selects the cuts, over JSON lines. Repeatable; --selection then takes its name [default: program]."
    );

    private readonly Option<string> timeout = command.AddOption<string>(
        "--selector-timeout",
        "SECONDS",
        "How long it may take over a round [default: 10, or half of a shorter time limit]."
    );

    /// <summary>The flags that give these programs to another run.</summary>
    public static List<string> FlagsOf(IReadOnlyList<SelectorCommand> programs) =>
        [
            .. programs.SelectMany(program => (string[])["--selector", $"{program.Name}={program.Command}"]),
            .. programs is [{ Timeout: { } seconds }, ..]
                ? ["--selector-timeout", Invariant($"{seconds}")]
                : (string[])[],
        ];

    public List<SelectorCommand> Read(ParseResult parsed)
    {
        double? seconds =
            parsed.GetValue(timeout) is not { } given ? null
            : double.TryParse(given, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && number > 0
                ? number
            : throw new InvalidInputException($"{timeout.Name}: '{given}' must be a number above 0");
        var programs = new List<SelectorCommand>();
        foreach (string flag in parsed.GetValue(commands) ?? [])
        {
            var named = NamePrefix().Match(flag);
            var program = new SelectorCommand(
                named.Success ? named.Groups[1].Value : "program",
                flag[named.Length..],
                seconds
            );
            if (string.IsNullOrWhiteSpace(program.Command))
                throw new InvalidInputException($"{commands.Name}: '{flag}' has no command");
            if (programs.Exists(other => other.Name == program.Name))
                throw new InvalidInputException(
                    $"{commands.Name}: two programs are named '{program.Name}'; write name=COMMAND"
                );
            programs.Add(program);
        }
        return programs;
    }

    /// <summary>Capitals are left to the shell, as variables of the environment.</summary>
    [GeneratedRegex("^([a-z][a-z0-9_-]*)=")]
    private static partial Regex NamePrefix();
}
