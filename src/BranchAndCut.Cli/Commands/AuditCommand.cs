using System.Diagnostics;
using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Options;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Search;

namespace BranchAndCut.Cli.Commands;

internal static class AuditCommand
{
    private const int DefaultTries = 200,
        ProgressSeconds = 2;

    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE RESULT")
        {
            Description = "An instance or general model, and a result or .sol file with the solution to follow.",
            Arity = new ArgumentArity(0, 2),
        };
        var command = new Command(
            "audit",
            "Report the first cut, fixing or pruning that removes a known solution, or hunt for one that a family removes."
        )
        {
            files,
        };
        var hunt = command.AddOption<string>("--hunt", "FAMILY", "Try this family on small random instances instead.");
        var tries = command.AddOption<int?>(
            "--tries",
            "N",
            $"The instances to try in a hunt [default: {DefaultTries}]."
        );
        var ground = command.AddOption<string>(
            "--on",
            "plants|models",
            "What a hunt draws [default: plants, and general models too if the family suits them]."
        );
        ground.AcceptOnlyFromAmong("plants", "models");
        var output = command.AddOption<string>(
            "--output",
            "DIR",
            "Where a hunt writes its counterexample: instance.json or model.lp, and result.json."
        );
        var guard = command.AddForce(terminal);
        var (json, settingsOptions, plugins) = (command.AddJson(), new SettingsOptions(command), command.AddPlugins());
        command.SetAction(parsed =>
        {
            var settings = settingsOptions.Read(parsed);
            if (parsed.GetValue(tries) < 1)
                throw new InvalidInputException("--tries: it must be at least 1");
            var report = (parsed.GetValue(hunt), parsed.GetValue(files) ?? []) switch
            {
                (null, [var file, var result]) => Follow(
                    new Job(file, parsed.GetValue(plugins), terminal).Audit(result, settings, terminal.Cancellation)
                ),
                ({ } family, []) => RunHunt(
                    terminal,
                    guard(parsed),
                    new(
                        family,
                        settings,
                        parsed.GetValue(plugins),
                        parsed.GetValue(tries) ?? DefaultTries,
                        parsed.GetValue(ground),
                        parsed.GetValue(output)
                    )
                ),
                _ => throw new InvalidInputException("audit takes either FILE RESULT or --hunt FAMILY"),
            };
            if (parsed.GetValue(json))
                terminal.Out.Write(ToJson(report));
            else
                Print(terminal, report);
            return report.Finding is null ? ExitCodes.Done : ExitCodes.Violation;
        });
        return command;
    }

    private static Report Follow((SearchResult Search, IReadOnlyList<string> Legend) audit) =>
        audit.Search.Failure is { } failure
            ? throw new InvalidInputException(failure)
            : new(
                audit.Search.Finding,
                $"{audit.Search.Nodes} nodes searched, status {Words.Of(audit.Search.Status)}",
                audit.Legend,
                null
            );

    private static Report RunHunt(Terminal terminal, OutputGuard guard, HuntRequest request)
    {
        if (request.Folder is not null)
            AtomicFile.CreateFolder(request.Folder);
        var clock = Stopwatch.StartNew();
        var hunt = new Hunt(
            request.Family,
            request.Settings,
            PluginLoader.Load(request.Plugins),
            terminal.Cancellation
        );
        hunt.Progress = () =>
        {
            if (clock.Elapsed.TotalSeconds < ProgressSeconds)
                return;
            clock.Restart();
            terminal.Note($"{hunt.Tried} of {request.Tries} instances, {hunt.RowsTested} rows tested");
        };
        var found = hunt.Run(
            request.Tries,
            request.Ground != "models",
            request.Ground is null ? hunt.SuitsModels : request.Ground == "models"
        );
        if (found is null && hunt.RowsTested == 0)
            throw new InvalidInputException(
                $"--hunt: {request.Family} wrote no row on {hunt.Tried} instances, so nothing was tested"
            );
        if (found is null)
            return new(
                null,
                $"{hunt.Tried} instances tried and {hunt.RowsTested} rows tested, which is evidence and no proof",
                [],
                hunt.RowsTested
            );
        if (request.Folder is { } folder)
            Save(guard, found, request.Settings, folder);
        return new(
            found.Finding,
            $"instance {hunt.Tried} of the hunt, shrunk; {(request.Folder is null ? "--output DIR saves it" : "saved in " + request.Folder)}",
            found.Legend,
            hunt.RowsTested
        );
    }

    private static void Save(OutputGuard guard, Counterexample found, CrudeSettings settings, string folder)
    {
        string result = Path.Combine(folder, "result.json");
        if (found is { Instance: { } instance, Schedule: { } schedule })
        {
            InstanceForms.Save(guard, Path.Combine(folder, "instance.json"), instance);
            var costs = Verifier.Check(instance, schedule).Costs;
            guard.WriteText(
                result,
                ResultFile.ToJson(
                    new CrudeResult(
                        instance,
                        settings,
                        new() { Status = SearchStatus.Feasible, Objective = costs?.Total }
                    )
                    {
                        Schedule = schedule,
                        Costs = costs,
                    }
                )
            );
        }
        else if (found is { Model: { } model, Values: { } values })
        {
            guard.Write(Path.Combine(folder, "model.lp"), stream => ModelFile.Write(model, stream, asLp: true));
            var search = new SearchResult
            {
                Status = SearchStatus.Feasible,
                Solution = values,
                Objective = model.ObjectiveAt(values),
            };
            guard.WriteText(
                result,
                JsonOutput.Document(json => ResultFile.WriteFields(json, "model", model, search, settings))
            );
        }
    }

    private static void Print(Terminal terminal, Report report)
    {
        if (report.Finding is not { } finding)
            terminal.Say($"nothing removed a valid solution: {report.Scope}");
        else
            terminal.Say(
                Invariant(
                    $"a {finding.Kind} of {finding.Source} at node {finding.Node} removes the solution, with violation {finding.Violation:G6} ({report.Scope}): {finding.Detail}"
                )
            );
        foreach (string line in report.Legend)
            terminal.Say("  " + line);
    }

    private static string ToJson(Report report) =>
        JsonOutput.Document(json =>
        {
            json.Object("finding", report.Finding, found =>
            {
                json.WriteString("kind", found.Kind);
                json.WriteString("source", found.Source);
                json.WriteNumber("node", found.Node);
                json.Number("violation", found.Violation);
                json.WriteString("detail", found.Detail);
            });
            json.WriteString("scope", report.Scope);
            json.NumberIfAny("rowsTested", report.RowsTested);
            json.Texts("legend", report.Legend);
        });

    private sealed record HuntRequest(
        string Family,
        CrudeSettings Settings,
        string[]? Plugins,
        int Tries,
        string? Ground,
        string? Folder
    );

    private sealed record Report(AuditFinding? Finding, string Scope, IReadOnlyList<string> Legend, long? RowsTested);
}
