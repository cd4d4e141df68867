using BranchAndCut.Crude.Files;
using BranchAndCut.Statistics;

namespace BranchAndCut.Cli.Files;

/// <summary>The lines of a trace and of a cut log.</summary>
internal static class LogLines
{
    private static readonly (string Name, Func<CutRecord, object> Value)[] CutColumns =
    [
        ("family", cut => cut.Family),
        ("node", cut => cut.Node),
        ("depth", cut => cut.Depth),
        ("round", cut => cut.Round),
        ("violation", cut => cut.Violation),
        ("efficacy", cut => cut.Efficacy),
        ("nonzeros", cut => cut.Nonzeros),
        ("density", cut => cut.Density),
        ("parallelism", cut => cut.Parallelism),
        ("objectiveParallelism", cut => cut.ObjectiveParallelism),
        ("local", cut => cut.IsLocal),
        ("selected", cut => cut.IsSelected),
        ("solves", cut => cut.Solves),
        ("tightSolves", cut => cut.TightSolves),
        ("dualShare", cut => cut.DualShare),
    ];

    public static string CutHeader => string.Join(',', CutColumns.Select(column => column.Name)) + "\n";

    public static string AsCsv(CutRecord cut) =>
        string.Join(
            ',',
            CutColumns.Select(column =>
                column.Value(cut) switch
                {
                    string text => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
                    var value => Convert.ToString(value, CultureInfo.InvariantCulture),
                }
            )
        ) + "\n";

    public static string AsJson(CutRecord cut) =>
        JsonOutput.Document(
            json =>
            {
                foreach (var (name, value) in CutColumns)
                {
                    if (value(cut) is string text)
                        json.WriteString(name, text);
                    else if (value(cut) is bool flag)
                        json.WriteBoolean(name, flag);
                    else
                        json.Number(name, Convert.ToDouble(value(cut), CultureInfo.InvariantCulture));
                }
            },
            indented: false
        );

    public static string AsJson(SearchEvent step) =>
        JsonOutput.Document(
            json =>
            {
                json.WriteString("event", step.Kind);
                json.Number("seconds", step.Seconds);
                json.WriteNumber("node", step.Node);
                json.WriteNumber("depth", step.Depth);
                json.Number("value", step.Value);
                json.WriteNumber("rows", step.Rows);
                json.WriteNumber("added", step.Added);
                json.WriteNumber("pivots", step.Pivots);
                json.TextIfAny("detail", step.Detail);
            },
            indented: false
        );
}
