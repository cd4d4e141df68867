namespace BranchAndCut.Workbooks;

/// <summary>A result as the sheets of a workbook, or as one flat table for CSV.</summary>
internal static class ResultTables
{
    public static List<Table> Sheets(CrudeResult result)
    {
        var (instance, _, _) = result;
        List<Table> tables =
        [
            new("Summary", ["field", "value"])
            {
                Rows = [.. Summary(result).Select(entry => new[] { entry.Field, entry.Value })],
            },
        ];
        if (result.Schedule is not { } schedule)
            return tables;
        var moved = new Movements(new Network(instance), schedule);
        var mixing = new Mixing(moved);
        var specs = moved
            .Network.Tanks.SelectMany(tank =>
                tank.Spec.Keys.Select(component => (Tank: tank.Name, Component: component))
            )
            .ToList();
        Table ByPeriod(string title, IEnumerable<string> header, int first, Func<int, IEnumerable<object?>> cells) =>
            new(title, ["period", .. header])
            {
                Rows =
                [
                    .. Enumerable.Range(first, instance.Periods - first + 1).Select(t => (object?[])[t, .. cells(t)]),
                ],
            };
        return
        [
            .. tables,
            new("Berthings", ["vessel", "first", "last"])
            {
                Rows = [.. schedule.Berthings.Select(stay => new object?[] { stay.Vessel, stay.First, stay.Last })],
            },
            ByPeriod("Feeds", schedule.Feeds.Select(feed => feed.Unit), 1, t =>
                schedule.Feeds.Select(feed => feed.Tanks[t - 1])
            ),
            new("Flows", ["period", "from", "to", "volume", .. instance.Components])
            {
                Rows = [.. schedule.Flows.Select(flow => FlowCells(instance, flow))],
            },
            ByPeriod("Levels", moved.Network.Tanks.Select(tank => tank.Name), 0, t =>
                moved.Network.Tanks.Select(tank => (object?)moved.Level(tank.Name, t))
            ),
            ByPeriod("TrueQualities", specs.Select(spec => $"{spec.Tank}: {spec.Component}"), 0, t =>
                specs.Select(spec => (object?)mixing.Quality(spec.Tank, spec.Component, t))
            ),
        ];
    }

    /// <summary>The first column says what each row is: a summary field, <c>berth</c>, <c>feed</c> or <c>flow</c>.</summary>
    public static Table Flat(CrudeResult result)
    {
        var table = new Table("Result", ["kind", "period", "from", "to", "value", .. result.Instance.Components]);
        foreach (var (field, value) in Summary(result))
            table.Add(field, null, null, null, value);
        if (result.Schedule is not { } schedule)
            return table;
        foreach (var stay in schedule.Berthings)
        {
            for (int t = stay.First; t <= stay.Last; t++)
                table.Add("berth", t, stay.Vessel);
        }
        foreach (var feed in schedule.Feeds)
        {
            for (int t = 1; t <= feed.Tanks.Count; t++)
                table.Add("feed", t, feed.Tanks[t - 1], feed.Unit);
        }
        foreach (var flow in schedule.Flows)
            table.Add(["flow", .. FlowCells(result.Instance, flow)]);
        return table;
    }

    private static object?[] FlowCells(Instance instance, Flow flow) =>
        [
            flow.Period,
            flow.From,
            flow.To,
            flow.Volume,
            .. instance.Components.Select(component => (object?)flow.Quality[component]),
        ];

    private static List<(string Field, object? Value)> Summary(CrudeResult result) =>
        [
            ("instance", result.Instance.Name),
            ("status", Words.Of(result.Search.Status)),
            ("objective", result.Search.Objective),
            ("bound", result.Search.Bound),
            ("gap", result.Search.Gap),
            ("unloading", result.Costs?.Unloading),
            ("waiting", result.Costs?.Waiting),
            ("inventory", result.Costs?.Inventory),
            ("changeover", result.Costs?.Changeover),
            .. OffSpec.Describe(result.OffSpec).Select(line => ("offSpec", (object?)line)),
            .. result.Explanation.Select(line => ("explanation", (object?)line)),
            .. result.Changes.Select(line => ("change", (object?)line)),
        ];
}
