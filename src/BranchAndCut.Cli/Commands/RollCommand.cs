using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Options;
using BranchAndCut.Crude.Replanning;

namespace BranchAndCut.Cli.Commands;

internal static class RollCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("roll", "Write the plant as it will stand some periods into a plan.");
        var (file, result) = (
            command.AddInstance(),
            command.AddFile("The plan, in any form that solve writes.", "RESULT")
        );
        var periods = command.AddOption<int>("--periods", "N", "How many periods pass.", required: true);
        var output = command.AddOption<string>("--output", "NEXT", FileCommands.Forms, required: true);
        var extend = command.AddOption<bool>(
            "--extend",
            null,
            "Add N periods at the end, so that the horizon keeps its length."
        );
        var guard = command.AddForce(terminal);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output),
                plant = parsed.GetRequiredValue(file),
                plan = parsed.GetRequiredValue(result);
            Overwrites.CheckNotInput(path, plant);
            Overwrites.CheckNotInput(path, plan);
            InstanceForms.Rewrite(
                guard(parsed),
                plant,
                path,
                today =>
                    Rolling.Forward(
                        today,
                        ResultInputs.Load(plan),
                        parsed.GetValue(periods),
                        parsed.GetValue(extend),
                        terminal.Warn
                    ),
                terminal.Warn
            );
            terminal.Note($"wrote {path}; next: crudecut solve {path} --start {plan}");
        });
        return command;
    }
}
