using BranchAndCut.Cli.Display;
using BranchAndCut.Cli.Options;
using BranchAndCut.Crude.Files;
using BranchAndCut.Experiments.Analysis;
using BranchAndCut.Experiments.Grids;

namespace BranchAndCut.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "compare",
            "Run a grid of instances, settings and seeds, and write tables and plots. Run it again to resume."
        );
        var output = command.AddOption<string>("--output", "DIR", "The grid's folder.", required: true);
        var jobs = command.AddOption<int?>("--jobs", "N", "Runs at once [default: 1].");
        var shard = command.AddOption<string>("--shard", "I/N", "Run only the I-th of N parts, counting from 1.");
        var slurm = command.AddOption<bool>("--slurm", null, "Write a Slurm job array instead of running.");
        var merge = command.AddOption<bool>("--merge", null, "Only write the report, from the runs that are done.");
        var guard = command.AddForce(terminal);
        var gridOptions = new GridOptions(command);
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(jobs) < 1)
                throw new InvalidInputException("--jobs: it must be at least 1");
            var (index, count) = ParseShard(parsed.GetValue(shard) ?? "1/1");
            var grid = gridOptions.Read(parsed, parsed.GetRequiredValue(output), terminal, guard(parsed));
            if (parsed.GetValue(slurm))
            {
                terminal.Say($"sh {SlurmScripts.Write(grid, OwnCommand())}");
                return ExitCodes.Done;
            }
            if (!parsed.GetValue(merge))
                RunMissing(
                    terminal,
                    grid,
                    [.. grid.Runs().Where((_, position) => position % count == index - 1)],
                    parsed.GetValue(jobs) ?? 1
                );
            // Only the shard that ends last sees the whole grid.
            bool reports =
                parsed.GetValue(merge)
                || (!terminal.Cancellation.IsCancellationRequested && (count == 1 || grid.IsComplete()));
            return reports ? Report(terminal, grid)
                : terminal.Cancellation.IsCancellationRequested ? Incomplete(terminal, grid)
                : ExitCodes.Done;
        });
        return command;
    }

    private static (int Index, int Count) ParseShard(string text) =>
        text.Split('/') is [var left, var right]
        && int.TryParse(left, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(right, CultureInfo.InvariantCulture, out int count)
        && index >= 1
        && index <= count
            ? (index, count)
            : throw new InvalidInputException($"--shard: '{text}' must be I/N, with I from 1 to N");

    /// <summary>The runtime that runs this program lies three folders below its <c>dotnet</c>.</summary>
    private static string[] OwnCommand() =>
        [
            Path.GetFullPath(
                Path.Combine(
                    System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(),
                    "..",
                    "..",
                    "..",
                    OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"
                )
            ),
            typeof(CompareCommand).Assembly.Location,
        ];

    private static void RunMissing(Terminal terminal, Grid grid, List<Run> runs, int jobs)
    {
        var missing = runs.FindAll(run => !File.Exists(run.Path));
        int done = runs.Count - missing.Count;
        if (done > 0)
            terminal.Note($"{done} of {runs.Count} runs are done already");
        void RunAll(Action<Run, string> finished) =>
            new GridRunner(grid, OwnCommand()).RunAll(missing, jobs, finished, terminal.Cancellation);
        if (terminal.IsInteractive)
            LiveDisplay.WithProgressBar(terminal, done, runs.Count, advance => RunAll((_, _) => advance()));
        else
            RunAll(
                (run, status) =>
                    terminal.Note(
                        Invariant(
                            $"[{Interlocked.Increment(ref done)}/{runs.Count}] {run.Instance.Name}, {run.Variant.Name}, seed {run.Seed}: {status}"
                        )
                    )
            );
    }

    private static int Report(Terminal terminal, Grid grid)
    {
        var (headlines, disagreements) = GridReport.Write(grid);
        foreach (var table in headlines)
            terminal.Out.WriteLine($"{Table.Printable(table.Title)}{Environment.NewLine}{table.ToText()}");
        terminal.Note(
            $"wrote results.csv, summary.csv, families.csv, report.md, report.tex and report.html in {grid.Folder}"
        );
        terminal.Fail(disagreements.Select(line => "DISAGREEMENT: " + line));
        return disagreements.Count > 0 ? ExitCodes.Violation
            : grid.IsComplete() ? ExitCodes.Done
            : Incomplete(terminal, grid);
    }

    private static int Incomplete(Terminal terminal, Grid grid)
    {
        terminal.Note($"the grid is not complete; resume it with: crudecut compare --output {grid.Folder}");
        return ExitCodes.NoSolution;
    }
}
