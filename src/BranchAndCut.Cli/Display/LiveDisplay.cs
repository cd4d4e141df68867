using BranchAndCut.Statistics;
using Spectre.Console;

namespace BranchAndCut.Cli.Display;

/// <summary>The moving parts of a terminal: the search's status line and a grid's progress bar, on stderr.</summary>
internal static class LiveDisplay
{
    public static T WithStatus<T>(Terminal terminal, Func<Action<SearchProgress>, T> work) =>
        ConsoleOf(terminal)
            .Status()
            .Start("building the model", status =>
                work(state =>
                    status.Status(
                        Invariant(
                            $"{state.Seconds:0} s  best {state.Best?.ToString("G7", CultureInfo.InvariantCulture) ?? "-"}  gap {Summary.Percent(state.Gap)}  {state.Nodes} nodes  (Ctrl-C keeps the best plan)"
                        )
                    )
                )
            );

    public static void WithProgressBar(Terminal terminal, int done, int total, Action<Action> work) =>
        ConsoleOf(terminal)
            .Progress()
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .Start(progress =>
            {
                var task = progress.AddTask($"{total} runs", maxValue: total);
                task.Value = done;
                work(() => task.Increment(1));
            });

    private static IAnsiConsole ConsoleOf(Terminal terminal) =>
        AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(terminal.Error),
                Interactive = InteractionSupport.Yes,
            }
        );
}
