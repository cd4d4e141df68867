using System.Text.RegularExpressions;
using BranchAndCut.Crude.Files;
using Study;

// Rebuilds the tables and figures of docs/study.md from the raw results. With --check it only compares the tables.
const string Page = "docs/study.md";
var findings = new Findings(Run.Load("docs/study/runs.csv"));
bool checks = args is ["--check"];
string before = File.ReadAllText(Page),
    after = Regex.Replace(before, @"(?<=<!-- table: (\S+) -->\n).*?(?=<!-- end -->)", Rebuild, RegexOptions.Singleline);
if (!checks)
    AtomicFile.WriteText(Page, after);
else if (after != before)
{
    Console.Error.WriteLine($"{Page} does not follow from the raw results; run perf/study.sh report");
    return 1;
}
return 0;

string Rebuild(Match place)
{
    string name = place.Groups[1].Value;
    var (rows, figure) = findings.Named(name);
    if (figure is not null && !checks)
        AtomicFile.WriteText($"docs/study/{name}.svg", figure.ToSvg());
    static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
    return (figure is null ? "" : $"![{figure.Axis}](study/{name}.svg)\n\n")
        + Line(rows[0])
        + Line(rows[0].Select((_, column) => column == 0 ? "---" : "---:"))
        + string.Concat(rows.Skip(1).Select(Line))
        + "\n";
}
