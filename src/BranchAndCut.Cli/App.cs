using BranchAndCut.Cli.Commands;
using BranchAndCut.Search;

namespace BranchAndCut.Cli;

internal static class ExitCodes
{
    public const int Done = 0,
        Violation = 1,
        BadInput = 2,
        Infeasible = 3,
        NoSolution = 4,
        InternalError = 70;

    public static int Of(SearchResult search) =>
        search.Failure is not null
            ? InternalError
            : search.Status switch
            {
                SearchStatus.Optimal or SearchStatus.Feasible => Done,
                SearchStatus.Infeasible or SearchStatus.Unbounded => Infeasible,
                _ => NoSolution,
            };
}

/// <summary>Parses the command line, and turns errors into messages and exit codes.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            var root = new RootCommand(
                "Schedules crude oil from vessels to distillation units at least cost, by branch-and-cut."
            )
            {
                SolveCommand.Create(terminal),
            };
            // Describing the other commands would cost a short solve a tenth of its time.
            if (args is not ["solve", ..])
                AddOtherCommands(root, terminal);
            var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
                throw new InvalidInputException([
                    .. parsed.Errors.Select(error => error.Message),
                    "run 'crudecut --help' for the commands and their options",
                ]);
            return parsed.Invoke(
                new InvocationConfiguration
                {
                    EnableDefaultExceptionHandler = false,
                    Output = terminal.Out,
                    Error = terminal.Error,
                }
            );
        }
        catch (InvalidInputException error)
        {
            terminal.Fail(error.Faults);
            return ExitCodes.BadInput;
        }
        catch (Exception error)
        {
            terminal.Error.WriteLine($"internal error: {error}");
            return ExitCodes.InternalError;
        }
    }

    private static void AddOtherCommands(RootCommand root, Terminal terminal)
    {
        Command[] commands =
        [
            BoundCommands.Relax(terminal),
            VerifyCommand.Create(terminal),
            ExportCommand.Create(terminal),
            FileCommands.Convert(terminal),
            FileCommands.Init(terminal),
            FileCommands.Schema(terminal),
            FileCommands.Generate(terminal),
            RollCommand.Create(terminal),
            DiffCommand.Create(terminal),
            BoundCommands.Closure(terminal),
            AuditCommand.Create(terminal),
            CompareCommand.Create(terminal),
            NewPluginCommand.Create(terminal),
        ];
        foreach (var command in commands)
            root.Add(command);
    }
}
