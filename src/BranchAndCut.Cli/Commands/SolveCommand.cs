using BranchAndCut.Cli.Display;
using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Options;
using BranchAndCut.Cli.Selecting;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;

namespace BranchAndCut.Cli.Commands;

internal sealed class SolveCommand
{
    private readonly Command command = new("solve", "Find the cheapest schedule, or solve a general model.");
    private readonly Terminal terminal;
    private readonly Argument<string> file;
    private readonly SettingsOptions settingsOptions;
    private readonly SelectorOptions selectors;
    private readonly Option<bool> json,
        quiet,
        profile,
        cutTerms,
        force;
    private readonly Option<string[]> outputs,
        plugins;
    private readonly Option<string> trace,
        cutLog,
        start;

    private SolveCommand(Terminal terminal)
    {
        this.terminal = terminal;
        file = command.AddInstanceOrModel();
        json = command.AddJson();
        outputs = command.AddOption<string[]>(
            "--output",
            "FILE",
            "Write the result as .json, .xlsx, .csv or .html. Repeatable."
        );
        force = command.AddOption<bool>(
            "--force",
            null,
            "Let --output replace an instance, and keep no backup of a file that is replaced."
        );
        start = command.AddOption<string>(
            "--start",
            "RESULT",
            "Start from an earlier result in any form or a .sol file, and list what changes."
        );
        settingsOptions = new SettingsOptions(command, replans: true);
        plugins = command.AddPlugins();
        selectors = new SelectorOptions(command);
        profile = command.AddOption<bool>(
            "--profile",
            null,
            "Split time, pivots and allocation by activity, and count annealing's moves."
        );
        trace = command.AddOption<string>("--trace", "FILE", "Write an event for each node and round, as JSON lines.");
        cutLog = command.AddOption<string>(
            "--cut-log",
            "FILE",
            "Write the life of each cut: as CSV if FILE ends in .csv, and else as JSON lines."
        );
        cutTerms = command.AddOption<bool>(
            "--cut-terms",
            null,
            "Add each cut's sides and coefficients to the cut log."
        );
        quiet = command.AddOption<bool>("--quiet", null, "Show no progress.");
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new SolveCommand(terminal).command;

    private int Run(ParseResult parsed)
    {
        var settings = settingsOptions.Read(parsed);
        string input = parsed.GetRequiredValue(file);
        string[] paths = parsed.GetValue(outputs) ?? [],
            pluginPaths = parsed.GetValue(plugins) ?? [];
        var job = new Job(input, pluginPaths, terminal, settings.TimeLimit) { Selectors = selectors.Read(parsed) };
        if (parsed.GetValue(start) is { } startPath)
        {
            if (job.Model is { } model)
                job.Start = ResultInputs.LoadValues(startPath, model);
            else if (job.Instance is { } instance)
                settings = settings with { Start = ResultInputs.Load(startPath, instance, settings) };
        }

        CheckOutputs(parsed, job, paths);

        var guard = new OutputGuard(terminal, parsed.GetValue(force));
        foreach (string log in ((string?[])[parsed.GetValue(trace), parsed.GetValue(cutLog)]).OfType<string>())
            guard.Keep(log);
        var (outcome, logFaults) = SolveWithLogs(parsed, job, settings);

        bool interrupted = terminal.Cancellation.IsCancellationRequested,
            asJson = parsed.GetValue(json);
        string? text = null;
        string Json() =>
            text ??= ResultOutputs.ToJson(outcome, pluginPaths, job.Selectors, parsed.GetValue(profile), interrupted);
        // Files come first: a closed pipe must not cost them.
        var faults = WriteFiles(
            guard,
            paths.Where(path => !WouldEraseStart(path, parsed.GetValue(start), outcome)),
            outcome,
            Json
        );
        Warn(outcome, logFaults);
        if (!asJson)
            Summary.Print(terminal, outcome);
        if (asJson || faults.Count > 0)
            terminal.Out.Write(Json());
        if (parsed.GetValue(profile))
            terminal.Error.Write(Environment.NewLine + Summary.Profile(outcome.Search).ToText());
        if (parsed.GetValue(profile) && outcome.Crude?.Moves is { Count: > 0 } moves)
            terminal.Error.Write(Environment.NewLine + Summary.Moves(moves).ToText());
        if (outcome.Search.Failure is { } failure)
            terminal.Fail(failure.Split('\n'));
        terminal.Fail(faults);
        return faults.Count > 0 ? ExitCodes.BadInput : ExitCodes.Of(outcome.Search);
    }

    private void CheckOutputs(ParseResult parsed, Job job, string[] paths)
    {
        string input = parsed.GetRequiredValue(file);
        string? settingsFile = settingsOptions.FileOf(parsed);
        foreach (string path in paths)
        {
            ResultOutputs.Check(path, job);
            if (!parsed.GetValue(force))
                Overwrites.CheckResult(path, input, settingsFile);
        }
        string?[] inputs = [input, settingsFile, parsed.GetValue(start), .. parsed.GetValue(plugins) ?? []];
        if (parsed.GetValue(trace) is { } tracePath)
            Overwrites.CheckTrace(tracePath, inputs, paths);
        if (parsed.GetValue(cutLog) is { } logPath)
            Overwrites.CheckTrace(logPath, inputs, paths.Append(parsed.GetValue(trace) ?? ""));
        else if (parsed.GetValue(cutTerms))
            throw new InvalidInputException("--cut-terms: it adds to the cut log, so give --cut-log FILE too");
    }

    private bool WouldEraseStart(string path, string? startPath, Outcome outcome)
    {
        if (startPath is null || outcome.Search.Objective is not null || !FileIdentity.AreSame(path, startPath))
            return false;
        terminal.Warn($"{path} is kept as it was: it holds the start, and this run has no schedule");
        return true;
    }

    private static List<string> WriteFiles(
        OutputGuard guard,
        IEnumerable<string> paths,
        Outcome outcome,
        Func<string> json
    )
    {
        var faults = new List<string>();
        foreach (string path in paths)
        {
            try
            {
                ResultOutputs.Write(guard, path, outcome, json);
            }
            catch (Exception error)
            {
                // Whatever stops one file, the others and the terminal still get the result.
                faults.Add(
                    $"{(error is InvalidInputException ? "" : path + ": cannot be written: ")}{error.Message}; the whole result is on stdout"
                );
            }
        }
        return faults;
    }

    private (Outcome Outcome, string?[] LogFaults) SolveWithLogs(ParseResult parsed, Job job, CrudeSettings settings)
    {
        var events = parsed.GetValue(trace) is { } tracePath ? new LineFile(tracePath) : null;
        var cuts = parsed.GetValue(cutLog) is { } logPath ? new LineFile(logPath) : null;
        bool asCsv = InstanceForms.ExtensionOf(parsed.GetValue(cutLog) ?? "") == ".csv",
            withTerms = parsed.GetValue(cutTerms),
            isQuiet = parsed.GetValue(quiet);
        if (asCsv)
            cuts?.Write(LogLines.CutHeader(withTerms));
        var listeners = new Listeners(
            Trace: events is null ? null : step => events.Write(LogLines.AsJson(step)),
            Cuts: cuts is null
                ? null
                : cut => cuts.Write(asCsv ? LogLines.AsCsv(cut, withTerms) : LogLines.AsJson(cut, withTerms))
        );
        Outcome outcome;
        using (events)
        using (cuts)
        {
            outcome =
                terminal.IsInteractive && !isQuiet
                    ? LiveDisplay.WithStatus(terminal, progress =>
                        job.Solve(settings, listeners with { Progress = progress }, terminal.Cancellation)
                    )
                    : job.Solve(settings, listeners with { Log = isQuiet ? null : terminal }, terminal.Cancellation);
        }
        return (outcome, [events?.Fault, cuts?.Fault]);
    }

    private void Warn(Outcome outcome, string?[] logFaults)
    {
        Summary.WarnOffSpec(terminal, outcome.Crude?.OffSpec ?? [], outcome.Crude?.Instance);
        foreach (string? warning in (string?[])[.. outcome.Crude?.Notices ?? [], outcome.Search.Doubt, .. logFaults])
        {
            if (warning is not null)
                terminal.Warn(warning);
        }
    }
}
