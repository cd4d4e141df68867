using System.Text.Json;
using BranchAndCut.Crude.Files;
using BranchAndCut.Modeling;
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

    public static string CutHeader(bool withTerms) =>
        string.Join(',', CutColumns.Select(column => column.Name)) + (withTerms ? ",lower,upper,terms\n" : "\n");

    /// <summary>The terms are one cell, which holds a JSON object.</summary>
    public static string AsCsv(CutRecord cut, bool withTerms)
    {
        static string? Cell(object? value) =>
            value switch
            {
                string text => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
                double number when double.IsInfinity(number) => "",
                _ => Convert.ToString(value, CultureInfo.InvariantCulture),
            };
        object?[] terms =
            withTerms && cut.Row is { } row
                ?
                [
                    row.Lower,
                    row.Upper,
                    JsonOutput.Document(json => WriteTerms(json, row, cut.Columns), indented: false).TrimEnd(),
                ]
                : [];
        return string.Join(',', CutColumns.Select(column => column.Value(cut)).Concat(terms).Select(Cell)) + "\n";
    }

    /// <summary>Writes a row's sides, and its coefficients by the columns' names.</summary>
    public static void WriteRow(Utf8JsonWriter json, Row row, IReadOnlyList<Column> columns)
    {
        json.Number("lower", row.Lower);
        json.Number("upper", row.Upper);
        json.Object("terms", row, _ => WriteTerms(json, row, columns));
    }

    public static string AsJson(CutRecord cut, bool withTerms) =>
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
                if (withTerms && cut.Row is { } row)
                    WriteRow(json, row, cut.Columns);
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

    private static void WriteTerms(Utf8JsonWriter json, Row row, IReadOnlyList<Column> columns)
    {
        foreach (var (column, coefficient) in row.Terms)
            json.Number(columns[column].Name, coefficient);
    }
}
