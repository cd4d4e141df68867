using BranchAndCut.Crude.Files;
using BranchAndCut.Experiments.Grids;
using BranchAndCut.Reports;
using BranchAndCut.Workbooks;

namespace BranchAndCut.Experiments.Analysis;

/// <summary>Merges a grid's run files into CSV, Markdown, LaTeX and one page.</summary>
internal static class GridReport
{
    /// <summary>Returns the headline tables, and the disagreements, which fail the grid.</summary>
    public static (List<Table> Headlines, List<string> Disagreements) Write(Grid grid)
    {
        var runs = grid.Runs();
        var results = new GridResults(grid, [.. runs.Where(run => File.Exists(run.Path)).Select(RunRecord.Load)]);
        var tables = new GridTables(results);
        var charts = new GridCharts(results);
        var cuts = new CutAnalysis(results);
        var families = cuts.ByFamily();
        var disagreements = results.Disagreements();
        List<Table> headlines = grid.Variants.Count > 1 ? [tables.Summary(), tables.Paired()] : [tables.Summary()],
            all = [.. headlines, families, .. tables.PaperTables()];
        List<string> gaps =
        [
            .. results
                .Records.Where(record => record.Crash is not null)
                .Select(record =>
                    Invariant(
                        $"{record.Run.Instance.Name}, {record.Run.Variant.Name}, seed {record.Run.Seed}: {record.Crash}"
                    )
                ),
        ];
        if (results.Records.Count < runs.Count)
            gaps.Insert(0, $"{runs.Count - results.Records.Count} of {runs.Count} runs are not done");

        var page = new HtmlPage("Comparison");
        page.Add(
            $"<p class=\"note\">{grid.Instances.Count} instances × {grid.Variants.Count} variants × {grid.Seeds.Count} seeds. The settings are in grid.json.</p>"
        );
        page.Alert("FAILED: runs disagree on an optimum", disagreements);
        page.Alert("Crashed or missing runs", gaps);
        headlines.ForEach(page.AddTable);
        Chart[] curves = [charts.PerformanceProfile(), charts.SolvedOverTime()];
        page.AddCharts("Solved runs", null, curves);
        all[headlines.Count..].ForEach(page.AddTable);
        page.AddCharts(
            "Root bound, round by round",
            "What the rounds have added to the first LP's bound, with each family's share.",
            cuts.Rounds()
        );
        page.AddCharts("Bound over time", "The first seed, on the instances that took longest.", charts.Bounds());

        void Save(string name, string text) => AtomicFile.WriteText(Path.Combine(grid.Folder, name), text);
        if (disagreements.Count > 0)
            all.Insert(
                0,
                new Table("FAILED: runs disagree on an optimum", ["disagreement"])
                {
                    Rows = disagreements.ConvertAll(line => new object?[] { line }),
                }
            );
        void SaveTable(string name, Table table) =>
            AtomicFile.Write(Path.Combine(grid.Folder, name), stream => CsvFile.Write(stream, table));
        SaveTable("results.csv", tables.Runs());
        SaveTable("summary.csv", headlines[0]);
        SaveTable("families.csv", families);
        Save("report.md", "# Comparison\n\n" + string.Concat(all.Select(TableText.Markdown)));
        Save("report.tex", "% Needs \\usepackage{booktabs}.\n" + string.Concat(all.Select(TableText.Latex)));
        Save("report.html", page.ToString());
        Save("performance-profile.svg", (curves[0] with { DrawsLegend = true, Width = 900 }).ToSvg());
        Save("solved-over-time.svg", (curves[1] with { DrawsLegend = true, Width = 900 }).ToSvg());
        return (headlines, disagreements);
    }
}
