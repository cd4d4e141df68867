using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Options;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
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
}
