namespace BranchAndCut.Cli.Commands;

/// <summary>The commands that look at a formulation without searching.</summary>
internal static class ModelCommands
{
    public static Command Relax(Terminal terminal)
    {
        var command = new Command("relax", "The LP bound of a formulation, with no general cuts.");
        var file = command.AddInstanceOrModel();
        var json = command.AddJson();
        var settings = new SettingsOptions(command);
        var plugins = command.AddPlugins();
        command.SetAction(parsed =>
        {
            var given = settings.Read(parsed);
            var job = new Job(parsed.GetRequiredValue(file), parsed.GetValue(plugins), terminal);
            var result = job.Relax(given, terminal.Cancellation);
            if (!parsed.GetValue(json))
                terminal.Say(
                    Invariant(
                        $"{job.Name}: LP {Words.Of(result.Status)}, bound {(result.Bound is { } bound ? Invariant($"{bound:G10}") : "-")}"
                    )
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
        });
        return command;
    }

    public static Command Export(Terminal terminal)
    {
        var command = new Command("export", "Write the full static model of a formulation.");
        var (file, output) = (
            command.AddInstanceOrModel(),
            command.AddOption<string>("--output", "M.mps|M.lp", "The file to write.", required: true)
        );
        var settings = new SettingsOptions(command);
        var plugins = command.AddPlugins();
        command.SetAction(parsed =>
        {
            string input = parsed.GetRequiredValue(file),
                path = parsed.GetRequiredValue(output),
                extension = InstanceForms.ExtensionOf(path);
            if (extension is not (".mps" or ".lp"))
                throw new InvalidInputException($"{path}: a model is written as .mps or .lp");
            Overwrites.CheckNotInput(path, input);
            var model = new Job(input, parsed.GetValue(plugins), terminal).ToStaticModel(settings.Read(parsed));
            AtomicFile.Write(path, stream => ModelFile.Write(model, stream, asLp: extension == ".lp"));
            terminal.Note($"wrote {path}: {model.Columns.Count} columns, {model.Rows.Count} rows");
            return ExitCodes.Done;
        });
        return command;
    }
}
