using System.Net;
using System.Text.RegularExpressions;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Statistics;

namespace BranchAndCut.Reports;

/// <summary>
/// A result as one page for the scheduler. The page carries its schedule, so that a later solve can start from
/// it.
/// </summary>
internal static partial class PlanReport
{
    public static string ToHtml(CrudeResult result)
    {
        var (instance, settings, search) = result;
        var page = new HtmlPage(instance.Name);
        string gap = search.Gap is { } share ? Invariant($"{share:0.00%}") : "-";
        page.Add(
            $"<p class=\"note\">Status: <strong>{Words.Of(search.Status)}</strong>, bound {search.Bound}, gap {gap}. "
        );
        page.Add(
            $"{(instance.Calendar is null ? $"{instance.Periods} periods" : PlantCalendar.Span(instance.Calendar, 1, instance.Periods))}, "
        );
        page.Add(
            $"{Words.Of(settings.Blending)} blending, {Math.Round(search.Seconds, 2)} s, crudecut {ResultFile.Version}.</p>"
        );
        if (result.Costs is { } costs)
        {
            page.Add($"<div class=\"figures\">");
            foreach (var (name, value) in Figures(result, costs))
                page.Add(
                    $"<div>{name}<strong>{value.ToString(Math.Abs(value) < 1000 ? "0.###" : "#,0.#", CultureInfo.InvariantCulture)}</strong></div>"
                );
            page.Add($"</div>");
        }
        page.Alert("There is no schedule", result.Explanation);
        page.Alert("The search ended with an error", search.Failure is { } failure ? [failure] : []);
        page.Alert("Take note", search.Doubt is { } doubt ? [.. result.Notices, doubt] : result.Notices);
        page.Alert(
            "Off spec under true mixing; solve with --blending exact",
            OffSpec.Describe(result.OffSpec, instance.Calendar)
        );
        page.Alert("Changes from the earlier schedule", result.Changes);
        if (result.Schedule is { } schedule)
        {
            AddSchedule(page, instance, schedule, result.OffSpec, []);
            page.Add(
                $"\n<data id=\"plan\" value=\"{JsonOutput.Document(json => ResultFile.WritePlan(json, result), indented: false)}\"></data>"
            );
        }
        else if (result.Nearest is var (nearest, breaches))
        {
            page.Alert(
                NearestSchedule.Headline + ". It breaks:",
                [.. breaches.Select(breach => breach.InWords(instance.Calendar))],
                "breaches"
            );
            AddSchedule(
                page,
                instance,
                nearest,
                Verifier.CheckValid(instance, nearest, Blending.Exact).OffSpec,
                breaches
            );
        }

        Series Over(string name, Func<SearchProgress, double?> value) =>
            new(
                name,
                [
                    .. search
                        .Timeline.Where(point => value(point) is not null)
                        .Select(point => (point.Seconds, value(point)!.Value)),
                ]
            );
        if (search.Bound is not null)
            page.AddCharts(
                "Search",
                null,
                [
                    new Chart(
                        "Bound and best cost over time",
                        "seconds",
                        [Over("bound", point => point.Bound), Over("best cost", point => point.Best)]
                    )
                    {
                        HasSteps = true,
                        Width = 520,
                    },
                ]
            );
        return page.ToString();
    }

    /// <summary>A margin, and a total that it outweighs, are gains.</summary>
    private static IEnumerable<(string Name, double Value)> Figures(CrudeResult result, Costs costs)
    {
        yield return costs.Total < 0 ? ("net gain", -costs.Total) : ("total cost", costs.Total);
        if (costs.Margin != 0)
            yield return ("margin earned", -costs.Margin);
        foreach (var part in (costs with { Margin = 0 }).Parts())
            yield return part;
        if (result.Settings.ChangeCost > 0)
            yield return ("change cost, apart", result.ChangeCharge);
    }

    /// <summary>The part of the result's JSON that a page carries, or null.</summary>
    public static string? PlanIn(string html) =>
        Carried().Match(html) is { Success: true } match ? WebUtility.HtmlDecode(match.Groups[1].Value) : null;

    [GeneratedRegex("<data id=\"plan\" value=\"([^\"]*)\"")]
    private static partial Regex Carried();

    private static void AddSchedule(
        HtmlPage page,
        Instance instance,
        Schedule schedule,
        IReadOnlyList<OffSpec> offSpec,
        IReadOnlyList<Breach> breaches
    )
    {
        var moved = new Movements(new Network(instance), schedule);
        var charts = new PlanCharts(new Mixing(moved), offSpec);
        GanttChart.Add(page, breaches.Count == 0 ? "Schedule" : NearestSchedule.Headline, moved, breaches);
        var operations = Operations.AsTable(instance, schedule);
        if (operations.Header.Contains("parcel"))
            page.AddTable(
                operations with
                {
                    Title = "Parcels",
                    Rows = operations.Rows.FindAll(row => row[^1] is not null),
                }
            );
        if (breaches.Count == 0)
            page.AddTable(ShiftSheet.Of(moved), "shifts");
        page.AddCharts("Units", "Each unit's feed under true mixing. The band is its limits.", charts.Feeds());
        page.AddCharts("Tank levels", "The band is the tank's limits.", charts.Levels());
        page.AddCharts(
            "Qualities under true mixing",
            "The band is the spec. Dots mark the periods off spec.",
            charts.Qualities()
        );
        page.AddTable(breaches.Count == 0 ? operations : operations with { Note = NearestSchedule.Headline + "." });
    }
}
