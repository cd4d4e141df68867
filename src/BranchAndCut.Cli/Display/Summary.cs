using BranchAndCut.Cli.Files;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Annealing;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Search;

namespace BranchAndCut.Cli.Display;

/// <summary>The end of a solve, in plain text.</summary>
internal static class Summary
{
    public static string Percent(double? share) => share is { } value ? Invariant($"{value:0.00%}") : "-";

    public static string CostLine(string head, Costs costs, string tail) =>
        TextGantt.Wrapped(
            $"{head}cost {Table.Show(costs.Total)} = ",
            costs
                .Parts()
                .Select(
                    (part, index) =>
                        $"{part.Name} {Table.Show(part.Value)}{(index == costs.Parts().Count - 1 ? tail : "")}"
                ),
            " +"
        );

    public static void Print(Terminal terminal, Outcome outcome)
    {
        var search = outcome.Search;
        // What a scheduler needs comes last, where it stays on the screen.
        PrintFamilies(terminal, outcome);
        if (outcome.Crude is { } crude)
            PrintSchedule(terminal, crude);
        else if (search.Solution is not null)
            PrintValues(terminal, outcome);
        string[] figures =
        [
            Words.Of(search.Status),
            $"objective {Table.Show(search.Objective)}",
            $"bound {Table.Show(search.Bound)}",
            $"gap {Percent(search.Gap)}",
            Invariant($"{search.Nodes} nodes"),
            Invariant($"{search.Seconds:0.00} s"),
        ];
        terminal.Out.WriteLine(TextGantt.Wrapped(outcome.Name + ": ", figures));
        foreach (string line in outcome.Crude?.Explanation ?? [])
            terminal.Say("  " + line);
        if (outcome.Crude is { Settings.ChangeCost: > 0 and double price, Costs: not null, ChangeCharge: var charge })
            terminal.Out.WriteLine(
                Invariant(
                    $"change cost {Table.Show(charge)} for {charge / price:0} line-period(s), in the objective alone"
                )
            );
        if (outcome.Crude?.Costs is { } costs)
            terminal.Out.WriteLine(CostLine("", costs, " (verified)"));
    }

    private static void PrintFamilies(Terminal terminal, Outcome outcome)
    {
        var search = outcome.Search;
        var families = new Table("", ["family", "mode", "calls", "found", "added", "seconds"]);
        foreach (var family in search.Families)
        {
            if (family.Mode != SeparationMode.Off)
                families.Add(
                    family.Name,
                    Words.Of(family.Mode),
                    family.Calls,
                    family.Found,
                    family.Added,
                    Invariant($"{family.Seconds:0.000}")
                );
        }
        if (search.Nodes > 0)
            terminal.Out.Write(families.ToText());
        foreach (
            var off in (outcome.Crude?.SwitchedOff ?? []).GroupBy(
                entry => (Objects: string.Join(", ", entry.Objects), entry.Reason),
                entry => entry.Name
            )
        )
            terminal.Out.WriteLine(
                TextGantt.Wrapped(
                    "off: ",
                    $"{string.Join(", ", off)} at {off.Key.Objects}: {off.Key.Reason}".Split(' '),
                    ""
                )
            );
    }

    public static void WarnOffSpec(Terminal terminal, IReadOnlyList<OffSpec> breaches, Instance? instance)
    {
        foreach (string line in OffSpec.Describe(breaches, instance?.Calendar))
            terminal.Note("warning: off spec under true mixing: " + line);
        if (breaches.Count > 0)
            terminal.Note("warning: 'solve --blending exact' looks for a schedule that stays on spec");
    }

    public static Table Profile(SearchResult search)
    {
        double total = search.Profile.Sum(entry => entry.Seconds);
        var table = new Table("", ["activity", "seconds", "share", "calls", "pivots", "allocated bytes"]);
        foreach (var entry in search.Profile)
            table.Add(
                entry.Name,
                Invariant($"{entry.Seconds:0.000}"),
                Percent(entry.Seconds / total),
                entry.Calls,
                entry.Pivots,
                entry.AllocatedBytes
            );
        return table;
    }

    public static Table Moves(IReadOnlyList<MoveTally> moves) =>
        new("", ["move", "tries", "accepts", "gain"])
        {
            Rows =
            [
                .. moves.Select(move =>
                    new object?[] { move.Name, move.Tries, move.Accepts, Math.Round(move.Gain, 2) }
                ),
            ],
        };

    private static void PrintNearest(Terminal terminal, Instance instance, NearestSchedule nearest)
    {
        terminal.Say("");
        terminal.Say(NearestSchedule.Headline + ":");
        terminal.Out.Write(TextGantt.Of(new Movements(new Network(instance), nearest.Schedule)));
        terminal.Say("");
        foreach (var breach in nearest.Breaches)
            terminal.Out.WriteLine(TextGantt.Wrapped("BREACH: ", breach.InWords(instance.Calendar).Split(' '), ""));
    }

    private static void PrintSchedule(Terminal terminal, CrudeResult result)
    {
        if (result.Nearest is { } nearest)
            PrintNearest(terminal, result.Instance, nearest);
        if (result.Schedule is not { } schedule)
            return;
        foreach (string line in result.Changes)
            terminal.Say("change: " + line);
        terminal.Out.WriteLine(TextGantt.Of(new Movements(new Network(result.Instance), schedule)));
    }

    private static void PrintValues(Terminal terminal, Outcome outcome)
    {
        var values = ResultOutputs.Values(outcome);
        values.Rows.RemoveAll(row => row[1] is 0.0);
        terminal.Out.Write($"{Environment.NewLine}{values.ToText()}(all other columns are 0){Environment.NewLine}");
    }
}
