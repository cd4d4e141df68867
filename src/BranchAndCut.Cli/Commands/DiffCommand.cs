using BranchAndCut.Cli.Display;
using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Options;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Replanning;
using BranchAndCut.Reports;

namespace BranchAndCut.Cli.Commands;

internal static class DiffCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("diff", "Set two plans side by side: costs by kind, and the operations that differ.");
        var file = command.AddInstance();
        var (first, second) = (
            command.AddFile("A plan, in any form that solve writes.", "FIRST"),
            command.AddFile("The plan to compare with it.", "SECOND")
        );
        var json = command.AddJson();
        var outputs = command.AddOption<string[]>(
            "--output",
            "FILE",
            "Write the comparison as .html or .json. Repeatable."
        );
        var guard = command.AddForce(terminal);
        command.SetAction(parsed =>
        {
            string plant = parsed.GetRequiredValue(file);
            string[] plans = [parsed.GetRequiredValue(first), parsed.GetRequiredValue(second)],
                paths = parsed.GetValue(outputs) ?? [];
            foreach (string path in paths)
                CheckOutput(path, plant, plans);
            var (network, notes) = (new Network(InstanceForms.Load(plant, terminal.Warn)), new List<string>());
            var diff = new PlanDiff(network, Load(network, plans[0], notes), Load(network, plans[1], notes));
            notes.AddRange(diff.Outline());
            var report = new DiffReport(network, diff, plans[0], plans[1], notes);
            foreach (string path in paths)
                guard(parsed)
                    .WriteText(
                        path,
                        InstanceForms.ExtensionOf(path) == ".html" ? report.ToHtml() : ToJson(diff, notes)
                    );
            if (parsed.GetValue(json))
            {
                terminal.Out.Write(ToJson(diff, notes));
                return;
            }
            foreach (
                string line in notes.Concat(diff.Changes.Select(change => change.InWords(network.Instance.Calendar)))
            )
                terminal.Out.WriteLine(TextGantt.Wrapped("- ", line.Split(' '), ""));
            terminal.Out.Write(Environment.NewLine + report.Costs().ToText());
            terminal.Say(report.Tally);
        });
        return command;
    }

    private static void CheckOutput(string path, string plant, string[] plans)
    {
        if (InstanceForms.ExtensionOf(path) is not (".html" or ".json"))
            throw new InvalidInputException($"{path}: a comparison is written as .html or .json");
        foreach (string input in plans.Append(plant))
            Overwrites.CheckNotInput(path, input);
    }

    /// <summary>
    /// A plan may have been made for a variant of the plant, and then keeps the costs that it had there.
    /// </summary>
    private static ComparedPlan Load(Network network, string path, List<string> notes)
    {
        var schedule = ResultInputs.Load(path);
        var plan = new EarlierPlan(network, schedule, 0, new CrudeSettings().BlendingFor(network.Instance));
        notes.AddRange(plan.Notes.Select(note => $"{path}: {note}"));
        if (plan.IsValid)
            return plan.Compared with { Costs = plan.Verified.Costs };
        notes.Add(
            $"{path} is not valid on this plant, and has the costs that it states: {plan.Verified.Violations[0].Message}"
        );
        return plan.Compared with { Costs = schedule.StatedCosts };
    }

    private static string ToJson(PlanDiff diff, List<string> notes) =>
        JsonOutput.Document(json =>
        {
            json.Objects("costs", diff.Costs(), kind =>
            {
                json.WriteString("kind", kind.Kind);
                json.Number("before", kind.Before);
                json.Number("after", kind.After);
                json.Number("change", kind.After - kind.Before);
            });
            void Write(Operation operation)
            {
                json.WriteString("from", operation.From);
                json.WriteString("to", operation.To);
                json.NumberIfAny("parcel", operation.Parcel);
                json.WriteNumber("first", operation.First);
                json.WriteNumber("last", operation.Last);
                json.Number("volume", operation.Volume);
            }
            json.Objects("operations", diff.Changes, change =>
            {
                json.WriteString("change", Words.Of(change.Kind));
                json.Object("before", change.Before, Write);
                json.Object("after", change.After, Write);
            });
            json.Texts("notes", notes);
        });
}
