namespace BranchAndCut.Cli.Display;

/// <summary>The end of a solve, in plain text.</summary>
internal static class Summary
{
    public static string Percent(double? share) => share is { } value ? Invariant($"{value:0.00%}") : "-";

    public static string CostLine(Costs costs) =>
        $"cost {Table.Show(costs.Total)} = unloading {Table.Show(costs.Unloading)} + waiting {Table.Show(costs.Waiting)} + inventory {Table.Show(costs.Inventory)} + changeover {Table.Show(costs.Changeover)}";

    public static void Print(Terminal terminal, Outcome outcome)
    {
        var search = outcome.Search;
        terminal.Say(
            Invariant(
                $"{outcome.Name}: {Words.Of(search.Status)}, objective {Table.Show(search.Objective)}, bound {Table.Show(search.Bound)}, gap {Percent(search.Gap)}, {search.Nodes} nodes, {search.Seconds:0.00} s"
            )
        );
        if (outcome.Crude is { } crude)
            PrintSchedule(terminal, crude);
        else if (search.Solution is not null)
            PrintValues(terminal, outcome);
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
            terminal.Out.Write(Environment.NewLine + families.ToText());
    }

    public static void WarnOffSpec(Terminal terminal, IReadOnlyList<OffSpec> breaches)
    {
        foreach (string line in OffSpec.Describe(breaches))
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

    private static void PrintSchedule(Terminal terminal, CrudeResult result)
    {
        foreach (string line in result.Explanation)
            terminal.Say("  " + line);
        if (result is not { Schedule: { } schedule, Costs: { } costs })
            return;
        terminal.Say(CostLine(costs) + " (verified)");
        terminal.Out.Write(TextGantt.Of(new Movements(new Network(result.Instance), schedule)));
        if (result.Changes.Count > 0)
            terminal.Say("");
        foreach (string line in result.Changes)
            terminal.Say("change: " + line);
    }

    private static void PrintValues(Terminal terminal, Outcome outcome)
    {
        var values = ResultOutputs.Values(outcome);
        values.Rows.RemoveAll(row => row[1] is 0.0);
        terminal.Out.Write($"{Environment.NewLine}{values.ToText()}(all other columns are 0){Environment.NewLine}");
    }
}
