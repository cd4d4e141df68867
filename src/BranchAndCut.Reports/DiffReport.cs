using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Replanning;

namespace BranchAndCut.Reports;

/// <summary>Two plans side by side, under the names of their files.</summary>
internal sealed class DiffReport(Network network, PlanDiff diff, string first, string second, List<string> notes)
{
    public string Tally =>
        diff.Changes.Count == 0
            ? "no operation differs"
            : "operations: "
                + string.Join(
                    ", ",
                    diff.Changes.CountBy(change => change.Kind)
                        .OrderBy(kind => kind.Key)
                        .Select(kind => $"{kind.Value} {InWords(kind.Key)}")
                );

    public Table Costs()
    {
        var table = new Table("Costs", ["cost", Path.GetFileName(first), Path.GetFileName(second), "change"]);
        foreach (var (kind, before, after) in diff.Costs())
        {
            // Sums that should agree differ in their last digits.
            double? change = Math.Abs(after - before ?? 1) <= 1e-9 * Math.Abs(before ?? 0) ? 0 : after - before;
            if (kind == "margin")
                table.Add("less margin earned", 0 - before, 0 - after, 0 - change);
            else
                table.Add(kind, before, after, change);
        }
        return table;
    }

    public string ToHtml()
    {
        var page = new HtmlPage($"{network.Instance.Name}: {first} and {second}");
        page.AddTable(Costs());
        page.Alert("Take note", notes);
        page.AddTable(Operations(), "wide");
        foreach (var (name, plan) in new[] { (first, diff.Before), (second, diff.After) })
            GanttChart.Add(page, name, new Movements(network, plan.Schedule), []);
        return page.ToString();
    }

    private static string InWords(ChangeKind kind) =>
        kind is ChangeKind.Volume or ChangeKind.Rate ? "changed in " + Words.Of(kind) : Words.Of(kind);

    private Table Operations()
    {
        var calendar = network.Instance.Calendar;
        object?[] Cells(Operation? operation) =>
            operation is null
                ? ["", "", "", ""]
                :
                [
                    operation.To,
                    PlantCalendar.BeginCell(calendar, operation.First),
                    PlantCalendar.EndCell(calendar, operation.Last),
                    operation.Volume,
                ];
        return new(
            "Operations that differ",
            ["change", "from", "was to", "start", "end", "volume", "is to", "start", "end", "volume"]
        )
        {
            Note = $"From {first} to {second}, {Tally}.",
            Rows =
            [
                .. diff.Changes.Select(change =>
                    (object?[])
                        [InWords(change.Kind), change.Either.From, .. Cells(change.Before), .. Cells(change.After)]
                ),
            ],
        };
    }
}
