using System.Text.Json;
using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Options;
using BranchAndCut.Crude.Files;
using BranchAndCut.Search;

namespace BranchAndCut.Cli.Commands;

/// <summary>The commands that give a formulation's bound without searching.</summary>
internal static class BoundCommands
{
    public static Command Relax(Terminal terminal)
    {
        var command = new Command("relax", "The LP bound of a formulation, with no general cuts.");
        var (file, json, settings, plugins) = (
            command.AddInstanceOrModel(),
            command.AddJson(),
            new SettingsOptions(command),
            command.AddPlugins()
        );
        command.SetAction(parsed =>
        {
            var given = settings.Read(parsed);
            var job = new Job(parsed.GetRequiredValue(file), parsed.GetValue(plugins), terminal);
            return Report(terminal, job.Name + ": LP", job.Relax(given, terminal.Cancellation), parsed.GetValue(json));
        });
        return command;
    }

    public static Command Closure(Terminal terminal)
    {
        var command = new Command(
            "closure",
            "What one family adds to the bound when it is separated to its end: alone, and on top of the others."
        );
        var (file, family) = (command.AddInstanceOrModel(), command.AddFile("The family.", "FAMILY"));
        var (json, settings, plugins) = (command.AddJson(), new SettingsOptions(command), command.AddPlugins());
        command.SetAction(parsed =>
        {
            var given = settings.Read(parsed);
            var job = new Job(parsed.GetRequiredValue(file), parsed.GetValue(plugins), terminal);
            string name = parsed.GetRequiredValue(family);
            return ReportGains(
                terminal,
                job,
                name,
                job.Gains(name, given, terminal.Cancellation),
                parsed.GetValue(json)
            );
        });
        return command;
    }

    private static string Show(double? value) => value is { } number ? Invariant($"{number:G10}") : "-";

    /// <summary>Null where a limit has left the bound with the family weaker than that without it.</summary>
    private static double? GainBetween(SearchResult without, SearchResult with, bool maximizes)
    {
        const double LpNoise = 1e-7;
        double? gain = (maximizes ? -1 : 1) * (with.Bound - without.Bound),
            noise = LpNoise * Math.Abs(with.Bound ?? 0);
        return gain > noise ? gain
            : gain >= -noise ? 0
            : null;
    }

    private static int ReportGains(Terminal terminal, Job job, string family, FamilyGains gains, bool asJson)
    {
        double? Gain(SearchResult without, SearchResult with) =>
            GainBetween(without, with, job.Model?.Maximizes ?? false);
        var (baseline, alone, others, together) = (gains.Baseline, gains.Alone, gains.Others, gains.Together);
        bool isSettled = ((SearchResult[])[baseline, others, together]).All(result =>
            result.Status != SearchStatus.Unknown
        );
        if (alone.Status == SearchStatus.Unknown)
            terminal.Warn($"{family} still finds rows, so its closure may be stronger than this bound");
        else if (!isSettled)
            terminal.Warn("other families still find rows, so the gains are only rough");
        string? failure = alone.Failure ?? baseline.Failure ?? others.Failure ?? together.Failure;
        int exitCode = Report(
            terminal,
            $"{job.Name}: closure of {family}",
            alone with
            {
                Failure = failure,
            },
            asJson,
            json =>
            {
                json.Number("baseline", baseline.Bound);
                json.Number("gain", Gain(baseline, alone));
                json.Number("others", others.Bound);
                json.Number("together", together.Bound);
                json.Number("gainOnOthers", Gain(others, together));
            }
        );
        void Say(string basis, SearchResult without, SearchResult with) =>
            terminal.Say(
                $"  on {basis}: from {Show(without.Bound)} to {Show(with.Bound)}, a gain of {Show(Gain(without, with))}"
            );
        if (!asJson)
        {
            Say("the defining rows alone", baseline, alone);
            Say("top of the other families", others, together);
        }
        return exitCode == ExitCodes.NoSolution && alone.Bound is not null ? ExitCodes.Done : exitCode;
    }

    private static int Report(
        Terminal terminal,
        string what,
        SearchResult result,
        bool asJson,
        Action<Utf8JsonWriter>? writeMore = null
    )
    {
        if (!asJson)
            terminal.Say($"{what} {Words.Of(result.Status)}, bound {Show(result.Bound)}");
        else
        {
            terminal.Out.Write(
                JsonOutput.Document(output =>
                {
                    output.Number("bound", result.Bound);
                    output.WriteString("status", Words.Of(result.Status));
                    output.Number("seconds", result.Seconds);
                    writeMore?.Invoke(output);
                })
            );
        }
        if (result.Failure is { } failure)
            terminal.Fail([failure]);
        return ExitCodes.Of(result);
    }
}
