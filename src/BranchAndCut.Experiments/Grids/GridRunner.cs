using System.Text.Json.Nodes;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Results;

namespace BranchAndCut.Experiments.Grids;

/// <summary>Runs the cells of a grid that have no file yet, each in a process of its own.</summary>
/// <param name="grid">The grid.</param>
/// <param name="program">The command that starts crudecut.</param>
internal sealed class GridRunner(Grid grid, IReadOnlyList<string> program)
{
    /// <summary>Time beyond the solver's own limit, for start-up and output, before a run counts as hung.</summary>
    public const int GraceSeconds = 10;

    public void RunAll(IReadOnlyList<Run> runs, int jobs, Action<Run, string> finished, CancellationToken cancellation)
    {
        var queue = System.Collections.Concurrent.Partitioner.Create(
            runs,
            System.Collections.Concurrent.EnumerablePartitionerOptions.NoBuffering
        );
        try
        {
            Parallel.ForEach(queue, new ParallelOptions { MaxDegreeOfParallelism = jobs }, run =>
            {
                if (!cancellation.IsCancellationRequested && Execute(run, cancellation) is { } status)
                    finished(run, status);
            });
        }
        catch (AggregateException error) when (error.InnerException is InvalidInputException cause)
        {
            throw cause;
        }
    }

    private static JsonObject? TryParse(string text)
    {
        try
        {
            return JsonNode.Parse(text) as JsonObject;
        }
        catch (System.Text.Json.JsonException)
        {
            return null;
        }
    }

    /// <summary>Returns the recorded status, or null if the run was interrupted and must be done again.</summary>
    private string? Execute(Run run, CancellationToken cancellation)
    {
        var settings = run.Variant.Settings with { Seed = run.Seed };
        string settingsFile = Path.Combine(grid.Folder, "runs", $".{Path.GetRandomFileName()}.tmp");
        AtomicFile.WriteText(settingsFile, SettingsFile.ToJson(settings));
        string[] command =
        [
            .. program,
            "solve",
            run.Instance.Path,
            "--settings",
            settingsFile,
            "--json",
            "--quiet",
            .. grid.Plugins.SelectMany(path => new[] { "--plugin", path }),
            .. grid.Selectors?.Flags ?? [],
        ];
        var outcome = ChildProcess.Run(
            command,
            (settings.TimeLimit ?? double.PositiveInfinity) + GraceSeconds,
            settings.MemoryLimit ?? double.PositiveInfinity,
            cancellation,
            folder: grid.Selectors?.Folder
        );
        File.Delete(settingsFile);

        var result = TryParse(outcome.Output);
        // Ctrl-C reaches the children too, and they may answer before this process has seen it.
        if (result is null)
            cancellation.WaitHandle.WaitOne(200);
        if (cancellation.IsCancellationRequested || result?["interrupted"]?.GetValue<bool>() == true)
            return null;
        string? crash =
            outcome.KilledFor is { } limit ? $"killed at the {limit} limit"
            : result is null || outcome.ExitCode is not (0 or 3 or 4)
                ? Invariant($"exit code {outcome.ExitCode}: {outcome.Errors.Trim()}")
            : null;
        AtomicFile.WriteText(
            run.Path,
            JsonOutput.Document(json =>
            {
                json.WriteNumber("format", RunRecord.Format);
                json.Number("processSeconds", outcome.Seconds);
                json.Number("peakMegabytes", outcome.PeakMegabytes);
                json.WriteString("crash", crash);
                json.WritePropertyName("result");
                json.WriteRawValue(result?.ToJsonString() ?? "null");
            })
        );
        return crash is null ? result!["status"]!.GetValue<string>() : RunRecord.Crashed;
    }
}
