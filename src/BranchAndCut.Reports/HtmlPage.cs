using System.Net;
using System.Text;
using BranchAndCut.Crude.Files;

namespace BranchAndCut.Reports;

/// <summary>
/// One self-contained page with no script. Every value placed in a template is escaped, so a name can never be markup.
/// </summary>
internal sealed class HtmlPage
{
    private readonly StringBuilder html = new();

    public HtmlPage(string title)
    {
        using var css = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("page.css")!);
        Add(
            $"<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"><title>{title}</title>"
        );
        html.Append("<style>").Append(css.ReadToEnd()).Append("</style></head><body>");
        Add($"<h1>{title}</h1>");
    }

    public void Add(FormattableString template) =>
        html.AppendFormat(
            CultureInfo.InvariantCulture,
            template.Format,
            [.. template.GetArguments().Select(value => (object)WebUtility.HtmlEncode(Table.Show(value)))]
        );

    public void Heading(string text, string? note = null)
    {
        Add($"\n<h2>{text}</h2>");
        if (note is not null)
            Add($"<p class=\"note\">{note}</p>");
    }

    public void Alert(string headline, IReadOnlyCollection<string> lines, string style = "alert")
    {
        if (lines.Count == 0)
            return;
        Add($"<div class=\"{style}\"><strong>{headline}</strong><ul>");
        foreach (string line in lines)
            Add($"<li>{line}</li>");
        Add($"</ul></div>");
    }

    public void AddTable(Table table) => AddTable(table, "");

    public void AddTable(Table table, string style)
    {
        Heading(table.Title, table.Note);
        Add($"<div class=\"scroll\"><table class=\"{style}\"><thead><tr>");
        foreach (string name in table.Header)
            Add($"<th>{name}</th>");
        Add($"</tr></thead><tbody>");
        foreach (object?[] row in table.Rows)
        {
            Add($"\n<tr class=\"{(row is [null or "", ..] ? "more" : "")}\">");
            foreach (object? cell in row)
                Add($"<td>{cell}</td>");
            Add($"</tr>");
        }
        Add($"</tbody></table></div>");
    }

    public void AddCharts(string heading, string? note, IReadOnlyList<Chart> charts)
    {
        if (charts.Count == 0)
            return;
        Heading(heading, note);
        Add($"<div class=\"charts\">");
        foreach (var chart in charts)
        {
            // As an image, a chart keeps its element ids to itself.
            string image = Convert.ToBase64String(Encoding.UTF8.GetBytes(chart.ToSvg()));
            Add(
                $"\n<figure style=\"width:{chart.Width}px\"><figcaption>{chart.Title}</figcaption><img alt=\"{chart.Title}\" src=\"data:image/svg+xml;base64,{image}\"><div class=\"legend\">"
            );
            foreach (
                var (index, series) in chart
                    .Series.Index()
                    .Where(entry => chart.Series.Count > 1 && !(chart.IsStacked && entry.Item.Points.Count == 0))
            )
                Add(
                    $"<span><i style=\"color:{Chart.ColorOf(index)};border-top-style:{Chart.StyleOf(index)}\"></i>{series.Name}</span>"
                );
            Add($"</div></figure>");
        }
        Add($"</div>");
    }

    public override string ToString() => html + "\n</body></html>\n";
}
