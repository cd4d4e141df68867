using System.Text.RegularExpressions;
using BranchAndCut.Cli.Options;

namespace BranchAndCut.Cli.Selecting;

/// <summary>A program that selects cuts, as a command for the shell.</summary>
internal sealed record SelectorCommand(string Name, string Command, double Timeout);

/// <summary>
/// The flags that name such programs. Like plug-ins they are no settings, so that replaying a file runs nothing.
/// </summary>
internal sealed partial class SelectorOptions(Command command)
{
    private const double DefaultTimeout = 10;

    private readonly Option<string[]> commands = command.AddOption<string[]>(
        "--selector",
        "[name=]COMMAND",
        "A program that selects the cuts, over JSON lines. Repeatable; --selection then takes its name [default: program]."
    );

    private readonly Option<string> timeout = command.AddOption<string>(
        "--selector-timeout",
        "SECONDS",
        "How long it may take for an answer [default: 10]."
    );

    /// <summary>The flags that give these programs to another run.</summary>
    public static List<string> FlagsOf(IReadOnlyList<SelectorCommand> programs) =>
        programs.Count == 0
            ? []
            :
            [
                .. programs.SelectMany(program => (string[])["--selector", $"{program.Name}={program.Command}"]),
                "--selector-timeout",
                Invariant($"{programs[0].Timeout}"),
            ];

    public List<SelectorCommand> Read(ParseResult parsed)
    {
        double seconds = DefaultTimeout;
        if (parsed.GetValue(timeout) is { } given && !(double.TryParse(given, NumberStyles.Float, CultureInfo.InvariantCulture, out seconds) && seconds > 0))
            throw new InvalidInputException($"{timeout.Name}: '{given}' must be a number above 0");
        var programs = new List<SelectorCommand>();
        foreach (string flag in parsed.GetValue(commands) ?? [])
        {
            var named = NamePrefix().Match(flag);
            var program = new SelectorCommand(named.Success ? named.Groups[1].Value : "program", flag[named.Length..], seconds);
            if (string.IsNullOrWhiteSpace(program.Command))
                throw new InvalidInputException($"{commands.Name}: '{flag}' has no command");
            if (programs.Exists(other => other.Name == program.Name))
                throw new InvalidInputException($"{commands.Name}: two programs are named '{program.Name}'; write name=COMMAND");
            programs.Add(program);
        }
        return programs;
    }

    /// <summary>Capitals are left to the shell, as variables of the environment.</summary>
    [GeneratedRegex("^([a-z][a-z0-9_-]*)=")]
    private static partial Regex NamePrefix();
}
