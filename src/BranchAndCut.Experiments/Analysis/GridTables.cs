using BranchAndCut.Crude.Files;
using BranchAndCut.Experiments.Grids;

namespace BranchAndCut.Experiments.Analysis;

/// <summary>The tables of a grid's report.</summary>
internal sealed class GridTables(GridResults results)
{
    private IReadOnlyList<Variant> Variants => results.Grid.Variants;

    public Table Runs() =>
        new(
            "Runs",
            [
                "instance",
                "variant",
                "seed",
                "status",
                "objective",
                "bound",
                "gap",
                "rootBound",
                "nodes",
                "lpIterations",
                "meanLpRows",
                "rowsAdded",
                "seconds",
                "separationSeconds",
                "primalDualIntegral",
                "processSeconds",
                "peakMegabytes",
                "crash",
                "firstBound",
                "work",
                "lpSeconds",
            ]
        )
        {
            Rows = results.Records.ConvertAll(record =>
                new object?[]
                {
                    record.Run.Instance.Name,
                    record.Run.Variant.Name,
                    record.Run.Seed,
                    record.Status,
                    record.Search.Objective,
                    record.Search.Bound,
                    record.Search.Gap,
                    record.Search.RootBound,
                    record.Search.Nodes,
                    record.Search.LpIterations,
                    record.Search.MeanLpRows,
                    record.Search.Families.Sum(family => family.Added),
                    record.Search.Seconds,
                    record.SeparationSeconds,
                    record.PrimalDualIntegral,
                    record.ProcessSeconds,
                    record.PeakMegabytes,
                    record.Crash,
                    record.Search.FirstBound,
                    record.Search.Work,
                    record.LpSeconds,
                }
            ),
        };

    public Table Summary()
    {
        var table = new Table(
            "Summary",
            [
                "variant",
                "runs",
                "solved",
                "crashed",
                "seconds",
                "nodes",
                "LP iterations",
                "root gap %",
                "root gap closed %",
                "LP rows",
                "separation s",
                "P-D integral",
            ]
        )
        {
            Note =
                "Seconds, nodes and LP iterations are geometric means shifted by 1, 10 and 1000; an unsolved run is charged its time limit, unless another limit ended it. The rest are plain means. "
                + "The root gap is measured to the best objective of any run, and its closing from the weakest first LP of any run.",
        };
        foreach (var variant in Variants)
        {
            List<RunRecord> all = [.. results.Of(variant)],
                ran = all.FindAll(record => record.Crash is null);
            table.Add(
                variant.Name,
                all.Count,
                all.Count(record => record.IsSolved),
                all.Count - ran.Count,
                Round(Means.ShiftedGeometric(all.Select(record => record.ChargedSeconds), Shifts.Time), 2),
                Round(Means.ShiftedGeometric(ran.Select(record => (double)record.Search.Nodes), Shifts.Nodes), 0),
                Round(
                    Means.ShiftedGeometric(ran.Select(record => (double)record.Search.LpIterations), Shifts.Pivots),
                    0
                ),
                Round(ran.Average(results.RootGap), 2),
                Round(ran.Average(results.RootGapClosed), 1),
                Round(ran.Average(record => (double?)record.Search.MeanLpRows), 0),
                Round(ran.Average(record => (double?)record.SeparationSeconds), 3),
                Round(all.Average(record => (double?)record.PrimalDualIntegral), 3)
            );
        }
        return table;
    }

    /// <summary>Each variant against the first.</summary>
    public Table Paired()
    {
        var table = new Table(
            $"Paired ratios to {Variants[0].Name}",
            [
                "variant",
                "pairs",
                "time",
                "95% interval",
                "verdict on time",
                "nodes",
                "95% interval",
                "work",
                "95% interval",
                "P-D integral",
                "95% interval",
            ]
        )
        {
            Note =
                "Ratios of geometric means, shifted as above, work by 1 and the integral by 0.1; below 1 is better. Runs are paired by instance and seed. "
                + "The intervals allow for other instances and other seeds. A seed moves the root only under --permute.",
        };
        var baseline = results.Of(Variants[0]).ToDictionary(record => (record.Run.Instance, record.Run.Seed));
        foreach (var variant in Variants.Skip(1))
        {
            var pairs = results
                .Of(variant)
                .Where(record => baseline.ContainsKey((record.Run.Instance, record.Run.Seed)))
                .ToList();
            if (pairs.Count == 0)
                continue;
            Estimate Compare(Func<RunRecord, double> shifted) =>
                Estimate.OfRatios(
                    pairs.Select(record => new Sample(
                        record.Run.Instance.Name,
                        record.Run.Seed,
                        shifted(record) / shifted(baseline[(record.Run.Instance, record.Run.Seed)])
                    ))
                );
            static object?[] Cells(Estimate ratio) =>
                [Round(ratio.Mean, 2), ratio.Low is null ? null : Invariant($"{ratio.Low:0.00} to {ratio.High:0.00}")];
            var time = Compare(record => record.ChargedSeconds + Shifts.Time);
            table.Add([
                variant.Name,
                pairs.Count,
                .. Cells(time),
                time.High < 1 ? "faster"
                : time.Low > 1 ? "slower"
                : "not distinguishable",
                .. Cells(Compare(record => record.Search.Nodes + Shifts.Nodes)),
                .. Cells(Compare(record => record.Search.Work + Shifts.Work)),
                .. Cells(Compare(record => record.PrimalDualIntegral + Shifts.Integral)),
            ]);
        }
        return table;
    }

    /// <summary>The paper's measures, by its groups of tanks and periods.</summary>
    public List<Table> PaperTables()
    {
        static bool IsLee(RunRecord record) => record.Run.Instance.Name.StartsWith("lee-", StringComparison.Ordinal);
        var lee = results.Records.Where(IsLee).GroupBy(record => record.Run.Instance.Name).ToList();
        var groups = results
            .Records.Where(record => !IsLee(record))
            .OrderBy(record => record.Run.Instance.Tanks)
            .ThenBy(record => record.Run.Instance.Periods)
            .GroupBy(record => GroupOf(record.Run.Instance))
            .ToList();
        var solvedByAny = results
            .Records.Where(record => record.IsSolved)
            .Select(record => record.Run.Instance)
            .ToHashSet();
        return
        [
            ByGroup("Table 1. The Lee examples", "Root gap in percent, and seconds.", lee, runs =>
                Invariant(
                    $"{Table.Show(Round(runs.Average(results.RootGap), 2))} / {runs.Average(record => record.ChargedSeconds):0.00}"
                )
            ),
            ByGroup("Table 2. Mean root gap", "Percent, on the instances that some run solved.", groups, runs =>
                Round(runs.Where(record => solvedByAny.Contains(record.Run.Instance)).Average(results.RootGap), 2)
            ),
            ByGroup(
                "Table 3. Solved runs and mean time",
                "Solved of all, and seconds, with the limit for an unsolved run.",
                groups,
                runs =>
                    Invariant(
                        $"{runs.Count(record => record.IsSolved)} of {runs.Count} / {runs.Average(record => record.ChargedSeconds):0.00}"
                    )
            ),
            ByGroup(
                "Table 4. Mean final gap",
                "Percent, on the unsolved runs; 100 for a run with no solution.",
                groups,
                runs =>
                    Round(
                        runs.Where(record => !record.IsSolved)
                            .Average(record => (double?)(100 * (record.Search.Gap ?? 1))),
                        2
                    )
            ),
        ];
    }

    private static double? Round(double? value, int digits) =>
        value is { } number ? Math.Round(number, digits) + 0.0 : null;

    private static string GroupOf(GridInstance instance) =>
        instance.Tanks == 0
            ? "general models"
            : $"{instance.Tanks} tanks, {instance.Periods switch { <= 10 => "up to 10", <= 15 => "11-15", <= 20 => "16-20", _ => "21 or more" }} periods";

    private Table ByGroup(
        string title,
        string note,
        List<IGrouping<string, RunRecord>> groups,
        Func<List<RunRecord>, object?> measure
    )
    {
        var table = new Table(title, ["group", .. Variants.Select(variant => variant.Name)])
        {
            Note = groups.Count == 0 ? "This grid has no such instances." : note,
        };
        void AddRow(string name, IEnumerable<RunRecord> records) =>
            table.Add([
                name,
                .. Variants.Select(variant =>
                    records.Where(record => record.Run.Variant.Name == variant.Name).ToList() is { Count: > 0 } runs
                        ? measure(runs)
                        : null
                ),
            ]);
        foreach (var group in groups)
            AddRow(group.Key, group);
        if (groups.Count > 1)
            AddRow("all", groups.SelectMany(group => group));
        return table;
    }
}
