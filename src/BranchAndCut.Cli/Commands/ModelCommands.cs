using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Options;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Search;

namespace BranchAndCut.Cli.Commands;

/// <summary>The commands that look at a formulation without searching.</summary>
internal static class ModelCommands
{
    public static Command Relax(Terminal terminal)
    {
        var command = new Command("relax", "The LP bound of a formulation, with no general cuts.");
        var (file, json, settings, plugins) = (
            command.AddInstanceOrModel(),
            command.AddJson(),
            new SettingsOptions(command),
            command.AddPlugins()
        );
        command.SetAction(parsed =>
        {
            var given = settings.Read(parsed);
            var job = new Job(parsed.GetRequiredValue(file), parsed.GetValue(plugins), terminal);
            return Report(terminal, job.Name + ": LP", job.Relax(given, terminal.Cancellation), parsed.GetValue(json));
        });
        return command;
    }

    public static Command Closure(Terminal terminal)
    {
        var command = new Command("closure", "The bound when one family of cuts alone is separated to its end.");
        var (file, family) = (command.AddInstanceOrModel(), command.AddFile("The family.", "FAMILY"));
        var (json, settings, plugins) = (command.AddJson(), new SettingsOptions(command), command.AddPlugins());
        command.SetAction(parsed =>
        {
            var given = settings.Read(parsed);
            var job = new Job(parsed.GetRequiredValue(file), parsed.GetValue(plugins), terminal);
            string name = parsed.GetRequiredValue(family);
            var result = job.Closure(name, given, terminal.Cancellation);
            if (result.Status == SearchStatus.Unknown)
                terminal.Warn($"{name} still finds rows, so its closure may be stronger than this bound");
            int exitCode = Report(terminal, $"{job.Name}: closure of {name}", result, parsed.GetValue(json));
            return exitCode == ExitCodes.NoSolution && result.Bound is not null ? ExitCodes.Done : exitCode;
        });
        return command;
    }

    public static Command Export(Terminal terminal)
    {
        var command = new Command(
            "export",
            "Write the full static model of a formulation; with --blending exact, the bilinear one."
        );
        var (file, output) = (
            command.AddInstanceOrModel(),
            command.AddOption<string>("--output", "M.mps|M.lp", "The file to write.", required: true)
        );
        var (guard, settings, plugins) = (
            command.AddForce(terminal),
            new SettingsOptions(command),
            command.AddPlugins()
        );
        command.SetAction(parsed =>
        {
            string input = parsed.GetRequiredValue(file),
                path = parsed.GetRequiredValue(output),
                extension = InstanceForms.ExtensionOf(path);
            if (extension is not (".mps" or ".lp"))
                throw new InvalidInputException($"{path}: a model is written as .mps or .lp");
            Overwrites.CheckNotInput(path, input);
            var (job, given) = (new Job(input, parsed.GetValue(plugins), terminal), settings.Read(parsed));
            (int Columns, int Rows) size = default;
            guard(parsed).Write(path, stream => size = job.Export(given, stream, asLp: extension == ".lp"));
            terminal.Note($"wrote {path}: {size.Columns} columns, {size.Rows} rows");
            if (job.Instance?.Format > 1 && given.Blending == Blending.Linear)
                terminal.Warn("this is a linear relaxation of true mixing; --blending exact writes the bilinear model");
            return ExitCodes.Done;
        });
        return command;
    }

    private static int Report(Terminal terminal, string what, SearchResult result, bool asJson)
    {
        if (!asJson)
            terminal.Say(
                $"{what} {Words.Of(result.Status)}, bound {(result.Bound is { } bound ? Invariant($"{bound:G10}") : "-")}"
            );
        else
        {
            terminal.Out.Write(
                JsonOutput.Document(output =>
                {
                    output.Number("bound", result.Bound);
                    output.WriteString("status", Words.Of(result.Status));
                    output.Number("seconds", result.Seconds);
                })
            );
        }
        if (result.Failure is { } failure)
            terminal.Fail([failure]);
        return ExitCodes.Of(result);
    }
}
