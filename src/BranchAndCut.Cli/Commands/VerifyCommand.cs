using BranchAndCut.Cli.Display;
using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Options;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("verify", "Check a result's schedule and cost by arithmetic alone.");
        var file = command.AddInstance();
        var result = command.AddFile("A result, in any form that solve writes.", "RESULT");
        var json = command.AddJson();
        var plugins = command.AddPlugins();
        var blending = command.AddOption<string>(
            "--blending",
            "linear|exact",
            "exact also checks the specs under true mixing [default: linear in format 1, exact in format 2]."
        );
        command.SetAction(parsed =>
        {
            PluginLoader.Load(parsed.GetValue(plugins));
            var instance = InstanceForms.Load(parsed.GetRequiredValue(file), terminal.Warn);
            string word = parsed.GetValue(blending) ?? Words.Of(new CrudeSettings().BlendingFor(instance));
            var mode = Words.Parse<Blending>(word)
                ?? throw new InvalidInputException($"--blending: '{word}' is not one of {Words.Choices<Blending>()}");
            var (schedule, stated) = ResultInputs.LoadWithObjective(parsed.GetRequiredValue(result));
            var checks = Verifier.Check(instance, schedule, mode);
            checks = checks with
            {
                Violations =
                [
                    .. checks.Violations,
                    .. checks.Costs is { } costs ? Verifier.CheckStatedCosts(costs, stated, schedule.StatedCosts) : [],
                ],
            };
            if (parsed.GetValue(json))
                terminal.Out.Write(ToJson(checks));
            else
                Print(terminal, instance, checks, mode);
            return checks.Violations.Count == 0 ? ExitCodes.Done : ExitCodes.Violation;
        });
        return command;
    }

    private static void Print(Terminal terminal, Instance instance, Verification checks, Blending mode)
    {
        foreach (var violation in checks.Violations)
            terminal.Say(violation.Rule == 0 ? violation.Message : $"rule {violation.Rule}: {violation.Message}");
        if (mode == Blending.Linear)
            Summary.WarnOffSpec(terminal, checks.OffSpec, instance);
        terminal.Out.WriteLine(
            checks is { Violations.Count: 0, Costs: { } costs }
                ? Summary.CostLine("valid: ", costs, "")
                : $"not valid: {checks.Violations.Count} violation(s)"
        );
    }

    private static string ToJson(Verification checks) =>
        JsonOutput.Document(json =>
        {
            json.WriteBoolean("valid", checks.Violations.Count == 0);
            json.Number("objective", checks.Costs?.Total);
            json.Object("costs", checks.Costs, costs => ResultFile.WriteCosts(json, costs));
            json.Objects("violations", checks.Violations, violation =>
            {
                json.WriteNumber("rule", violation.Rule);
                json.WriteString("message", violation.Message);
            });
            ResultFile.WriteOffSpec(json, checks.OffSpec);
        });
}
