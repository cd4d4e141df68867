using BranchAndCut.Cli.Files;

namespace BranchAndCut.Cli.Options;

/// <summary>Adds the arguments and options that several commands share.</summary>
internal static class CommonOptions
{
    public static Argument<string> AddFile(this Command command, string help, string name = "FILE")
    {
        var argument = new Argument<string>(name) { Description = help };
        command.Add(argument);
        return argument;
    }

    public static Argument<string> AddInstance(this Command command) =>
        command.AddFile("An instance: .json, .xlsx or a folder of CSV tables.");

    public static Argument<string> AddInstanceOrModel(this Command command) =>
        command.AddFile(
            "An instance (.json, .xlsx or a folder of CSV tables) or a general model (.mps, .mps.gz, .lp)."
        );

    public static Option<T> AddOption<T>(
        this Command command,
        string name,
        string? value,
        string help,
        bool required = false
    )
    {
        var option = new Option<T>(name)
        {
            HelpName = value,
            Description = help,
            Required = required,
        };
        command.Add(option);
        return option;
    }

    public static Func<ParseResult, OutputGuard> AddForce(this Command command, Terminal terminal)
    {
        var force = command.AddOption<bool>("--force", null, "Keep no backup of a file that is replaced.");
        return parsed => new OutputGuard(terminal, parsed.GetValue(force));
    }

    public static Option<bool> AddJson(this Command command) =>
        command.AddOption<bool>("--json", null, "Print the result alone, as JSON.");

    public static Option<string[]> AddPlugins(this Command command) =>
        command.AddOption<string[]>("--plugin", "FILE.dll", "Load plug-ins. Repeatable.");
}
