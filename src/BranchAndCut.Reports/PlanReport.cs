namespace BranchAndCut.Reports;

/// <summary>A result as one page for the scheduler.</summary>
internal static class PlanReport
{
    public static string ToHtml(CrudeResult result)
    {
        var (instance, settings, search) = result;
        var page = new HtmlPage(instance.Name);
        string gap = search.Gap is { } share ? Invariant($"{share:0.00%}") : "-";
        page.Add(
            $"<p class=\"note\">Status: <strong>{Words.Of(search.Status)}</strong>, bound {search.Bound}, gap {gap}. {instance.Periods} periods, {Words.Of(settings.Blending)} blending, {Math.Round(search.Seconds, 2)} s, crudecut {ResultFile.Version}.</p>"
        );
        if (result.Costs is { } costs)
        {
            page.Add($"<div class=\"figures\">");
            foreach (
                var (name, cost) in new[]
                {
                    ("total cost", costs.Total),
                    ("unloading", costs.Unloading),
                    ("waiting", costs.Waiting),
                    ("inventory", costs.Inventory),
                    ("changeover", costs.Changeover),
                }
            )
                page.Add($"<div>{name}<strong>{cost}</strong></div>");
            page.Add($"</div>");
        }
        page.Alert("There is no schedule", result.Explanation);
        page.Alert("The search ended with an error", search.Failure is { } failure ? [failure] : []);
        page.Alert("Off spec under true mixing; solve with --blending exact", OffSpec.Describe(result.OffSpec));
        page.Alert("Changes from the earlier schedule", result.Changes);
        if (result.Schedule is { } schedule)
        {
            var moved = new Movements(new Network(instance), schedule);
            var mixing = new Mixing(moved);
            GanttChart.Add(page, moved);
            page.AddCharts(
                "Tank levels",
                "The band is the tank's limits.",
                [.. moved.Network.Tanks.Select(tank => LevelChart(moved, tank))]
            );
            page.AddCharts(
                "Qualities under true mixing",
                "The band is the spec. Dots mark the periods off spec.",
                [
                    .. moved.Network.Tanks.SelectMany(tank =>
                        tank.Spec.Select(spec => QualityChart(result, mixing, tank, spec.Key))
                    ),
                ]
            );
            page.AddTable(
                new Table("Movements", ["period", "from", "to", "volume", .. instance.Components])
                {
                    Note = "Qualities are those of true mixing.",
                    Rows =
                    [
                        .. schedule.Flows.Select(flow =>
                            (object?[])
                                [
                                    flow.Period,
                                    flow.From,
                                    flow.To,
                                    flow.Volume,
                                    .. instance.Components.Select(component =>
                                        (object)mixing.Quality(flow.From, component, flow.Period)
                                    ),
                                ]
                        ),
                    ],
                }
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

    private static Chart LevelChart(Movements moved, Tank tank) =>
        new(tank.Name, "period", [ByPeriod(moved.Network.Instance, t => moved.Level(tank.Name, t))])
        {
            Band = (tank.Min, Math.Min(tank.Max, moved.Network.TotalCrude)),
            HasWholeX = true,
        };

    private static Chart QualityChart(CrudeResult result, Mixing mixing, Tank tank, string component) =>
        new(
            $"{tank.Name}: {component}",
            "period",
            [ByPeriod(result.Instance, t => mixing.Quality(tank.Name, component, t))]
        )
        {
            Band = (tank.Spec[component].Min, tank.Spec[component].Max),
            HasWholeX = true,
            Marks =
            [
                .. result
                    .OffSpec.Where(breach => breach.Tank == tank.Name && breach.Component == component)
                    .Select(breach => ((double)breach.Period, breach.Quality)),
            ],
        };

    private static Series ByPeriod(Instance instance, Func<int, double> value) =>
        new("", [.. Enumerable.Range(0, instance.Periods + 1).Select(t => ((double)t, value(t)))]);
}
