namespace BranchAndCut.Cli.Commands;

internal static class AuditCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE RESULT")
        {
            Description = "An instance or general model, and a result in JSON with the solution to follow.",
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
        var tries = command.AddOption<int?>("--tries", "N", "The instances to try in a hunt [default: 500].");
        var output = command.AddOption<string>(
            "--output",
            "DIR",
            "Where a hunt writes its counterexample, as instance.json and result.json."
        );
        var json = command.AddJson();
        var settingsOptions = new SettingsOptions(command);
        var plugins = command.AddPlugins();
        command.SetAction(parsed =>
        {
            var settings = settingsOptions.Read(parsed);
            if (parsed.GetValue(tries) < 1)
                throw new InvalidInputException("--tries: it must be at least 1");
            var (finding, scope) = (parsed.GetValue(hunt), parsed.GetValue(files) ?? []) switch
            {
                (null, [var file, var result]) => Follow(
                    new Job(file, parsed.GetValue(plugins), terminal).Audit(result, settings, terminal.Cancellation)
                ),
                ({ } family, []) => Hunt(
                    terminal,
                    new CrudeSolver { Plugins = PluginLoader.Load(parsed.GetValue(plugins)) },
                    family,
                    settings,
                    parsed.GetValue(tries) ?? 500,
                    parsed.GetValue(output)
                ),
                _ => throw new InvalidInputException("audit takes either FILE RESULT or --hunt FAMILY"),
            };
            if (parsed.GetValue(json))
                terminal.Out.Write(ToJson(finding, scope));
            else if (finding is null)
                terminal.Say($"nothing removed a valid solution: {scope}");
            else
                terminal.Say(
                    Invariant(
                        $"a {finding.Kind} of {finding.Source} at node {finding.Node} removes the solution, with violation {finding.Violation:G6} ({scope}): {finding.Detail}"
                    )
                );
            return finding is null ? ExitCodes.Done : ExitCodes.Violation;
        });
        return command;
    }

    private static (AuditFinding?, string) Follow(SearchResult search) =>
        search.Failure is { } failure
            ? throw new InvalidInputException(failure)
            : (search.Finding, $"{search.Nodes} nodes searched, status {Words.Of(search.Status)}");

    private static (AuditFinding?, string) Hunt(
        Terminal terminal,
        CrudeSolver solver,
        string family,
        CrudeSettings settings,
        int tries,
        string? folder
    )
    {
        if (folder is not null)
            AtomicFile.CreateFolder(folder);
        var (tried, found) = CounterexampleHunt.Run(solver, family, settings, tries, terminal.Cancellation);
        if (found is null)
            return (null, $"{tried} instances tried, which is evidence and no proof");
        if (folder is null)
            return (found.Finding, $"instance {tried} of the hunt; --output DIR saves it");
        InstanceForms.Save(Path.Combine(folder, "instance.json"), found.Instance);
        var costs = Verifier.Check(found.Instance, found.Schedule).Costs;
        var result = new CrudeResult(
            found.Instance,
            settings,
            new() { Status = SearchStatus.Feasible, Objective = costs?.Total }
        )
        {
            Schedule = found.Schedule,
            Costs = costs,
        };
        AtomicFile.WriteText(Path.Combine(folder, "result.json"), ResultFile.ToJson(result));
        return (found.Finding, $"instance {tried} of the hunt, saved in {folder}");
    }

    private static string ToJson(AuditFinding? finding, string scope) =>
        JsonOutput.Document(json =>
        {
            json.Object("finding", finding, found =>
            {
                json.WriteString("kind", found.Kind);
                json.WriteString("source", found.Source);
                json.WriteNumber("node", found.Node);
                json.Number("violation", found.Violation);
                json.WriteString("detail", found.Detail);
            });
            json.WriteString("scope", scope);
        });
}
