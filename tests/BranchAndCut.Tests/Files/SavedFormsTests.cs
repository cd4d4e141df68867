using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using BranchAndCut.Cli.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Experiments.Hunting;
using ClosedXML.Excel;

namespace BranchAndCut.Tests.Files;

public sealed class SavedFormsTests : IDisposable
{
    private static readonly string Clean = InstanceFile.ToJson(
        InstanceFile.Parse(
            File.ReadAllText(Repo.PathOf("pair-costs")).Replace("\"V1\"", "\"São João €\"", StringComparison.Ordinal),
            "x"
        )
    );

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AnInstanceSurvivesAllThreeForms()
    {
        string[] names =
        [
            "=1+1",
            "<b>",
            "+a",
            "-",
            "@x",
            "'quoted",
            "'=x",
            " padded ",
            "a,b",
            "a;b",
            "say \"hi\"",
            "two\nlines",
            "007",
            "1,000",
            "TRUE",
            "São João",
            "name",
            "_x0041_",
        ];
        Seeded.Check(25, random =>
        {
            using var folder = new Scratch();
            string text = InstanceFile.ToJson(RandomPlants.Draw(random, maxPeriods: 14));
            random.Shuffle(names);
            foreach (var (old, name) in ((string[])["S1", "C1", "C2", "CDU1", "V1", "sulfur", "nitrogen"]).Zip(names))
                text = text.Replace(
                    $"\"{old}\"",
                    System.Text.Json.JsonSerializer.Serialize(name),
                    StringComparison.Ordinal
                );
            string path = folder.Write("start.json", text);
            foreach (string next in (string[])["a.xlsx", "tables", "end.json"])
                Shell.Ok("convert", path, "--output", path = folder[next]);
            Assert.Equal(InstanceFile.ToJson(InstanceFile.Parse(text, "x")), File.ReadAllText(path));
        });
    }

    [Theory]
    [InlineData("a.xlsx")]
    [InlineData("tables")]
    public void AComponentMayHaveTheNameOfItsHeader(string form)
    {
        string text = File.ReadAllText(Repo.PathOf("lee-1"))
            .Replace("\"sulfur\"", "\"name\"", StringComparison.Ordinal);
        Shell.Ok("convert", scratch.Write("start.json", text), "--output", scratch[form]);
        Shell.Ok("convert", scratch[form], "--output", scratch["end.json"]);
        Assert.Equal(["name"], InstanceFile.Load(scratch["end.json"]).Components);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("windows-1252", false)]
    public void AnyEncodingWithCrLfReadsTheSame(string name, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string[] paths = [Save("p.json"), Save("tables")];
        foreach (string file in Directory.GetFiles(paths[1]).Append(paths[0]))
            File.WriteAllBytes(
                file,
                [
                    .. withMark ? encoding.GetPreamble() : [],
                    .. encoding.GetBytes(File.ReadAllText(file).ReplaceLineEndings("\r\n")),
                ]
            );
        Assert.All(paths, AssertClean);
    }

    [Theory]
    [InlineData("semicolons")]
    [InlineData("tabs")]
    [InlineData("headers")]
    [InlineData("title")]
    [InlineData("empty rows")]
    [InlineData("percent")]
    public void TablesAsPeopleSaveThemReadTheSame(string form)
    {
        foreach (string file in Directory.GetFiles(Save("tables")))
        {
            string[] lines = File.ReadAllLines(file);
            File.WriteAllLines(
                file,
                form switch
                {
                    "semicolons" => lines.Select(line => Regex.Replace(line.Replace(',', ';'), @"(\d)\.(\d)", "$1,$2")),
                    "tabs" => lines.Select(line => line.Replace(',', '\t')),
                    "headers" =>
                    [
                        " "
                            + lines[0]
                                .ToUpperInvariant()
                                .Replace(",", " , ", StringComparison.Ordinal)
                                .Replace("COST", " Cost", StringComparison.Ordinal),
                        .. lines[1..],
                    ],
                    "title" => ["Plan for May, second draft", "", .. lines],
                    "empty rows" => lines.SelectMany(line => new[] { line, "", ",,," }),
                    _ => lines.Select(line => line.Replace("0.0365", "3.65 %", StringComparison.Ordinal)),
                }
            );
        }
        AssertClean(scratch["tables"]);
    }

    [Fact]
    public void JsonMayHaveCommentsAndTrailingCommas() =>
        AssertClean(
            scratch.Write(
                "p.json",
                "// plan\n" + Clean.Replace("\n    }", ", /* end */\n    }", StringComparison.Ordinal)
            )
        );

    [Fact]
    public void AWorkbookAsPeopleSaveItReadsTheSame() =>
        AssertClean(
            Edited(book =>
            {
                var vessels = book.Worksheet("Vessels");
                vessels.Cell("C2").FormulaA1 = "=2*50";
                vessels.Cell("C3").Value = " 40 ";
                vessels.Cell("G2").Style.NumberFormat.Format = "0.00%";
                vessels.Cell("G3").Value = "5,81%";
                vessels.Cell("D1").Value = " Unloading cost ";
                vessels.Cell("Z1").Value = "Remarks";
                vessels.Cell("Z2").Value = "may be late";
                vessels.Row(2).InsertRowsBelow(1);
                vessels.Row(1).InsertRowsAbove(2);
                vessels.Cell("A1").Value = "Arrivals";
                vessels.Name = "VESSELS ";
                book.AddWorksheet("Notes").Cell("A1").Value = "call the port";
            })
        );

    [Theory]
    [InlineData("C2", "1,000", "ambiguous")]
    [InlineData("C2", "lots", "not a number")]
    [InlineData("C2", "=1/0", "error")]
    [InlineData("C1", "volumme", "did you mean 'volume'")]
    [InlineData("Z2", "7", "under no header")]
    [InlineData("A20", "Total", "a row of sums")]
    public void ABadCellIsNamed(string address, string content, string cause)
    {
        string path = Edited(book =>
        {
            var cell = book.Worksheet("Vessels").Cell(address);
            if (content[0] == '=')
                cell.FormulaA1 = content;
            else
                cell.Value = content;
        });
        Shell.Run("solve", path).Expect(2, $"sheet Vessels, cell {address}", cause);
    }

    [Theory]
    [InlineData("1,5", "1,125", 1.125)]
    [InlineData("1.5", "1.125", 1.125)]
    [InlineData("1,5", "1.234,5", 1234.5)]
    [InlineData("1.5", "1,234.5", 1234.5)]
    [InlineData("1,5", "1 234", 1234.0)]
    [InlineData("1.5", "0,125", 0.125)]
    [InlineData("1.5", "1,125", null)]
    [InlineData("1,5", "1.125", null)]
    [InlineData("1,5", "1,000", null)]
    public void OtherNumbersDecideTheDecimalMarkOrNothingDoes(string other, string text, double? expected) =>
        Assert.Equal(
            expected,
            new Workbooks.NumberText([
                new(
                    "t",
                    "t",
                    [
                        [new(1, 1, other)],
                    ]
                ),
            ]).Parse(text) as double?
        );

    [Fact]
    public void AWorkbookThatUnpacksTooLargeIsRefused()
    {
        using (var archive = ZipFile.Open(Save("p.xlsx"), ZipArchiveMode.Update))
        using (var entry = archive.CreateEntry("xl/filler.xml").Open())
            entry.Write(new byte[51 << 20]);
        Shell.Run("solve", scratch["p.xlsx"]).Expect(2, "limit of 50 MB");
    }

    [Theory]
    [InlineData("plant.json")]
    [InlineData("plant.xlsx")]
    [InlineData("plant")]
    public void InitWritesAnExampleThatSolvesAndNeverOverwrites(string name)
    {
        Shell.Ok("init", scratch[name]);
        Shell.Run("solve", scratch[name]).Expect(0, "example: optimal");
        Shell.Run("init", scratch[name]).Expect(2, "exists already");
    }

    private static void AssertClean(string path) =>
        Assert.Equal(Clean, InstanceFile.ToJson(InstanceForms.Load(path, _ => { })));

    private string Save(string name)
    {
        scratch.Save(name, InstanceFile.Parse(Clean, "x"));
        return scratch[name];
    }

    private string Edited(Action<XLWorkbook> edit)
    {
        using var book = new XLWorkbook(Save("p.xlsx"));
        edit(book);
        book.Save();
        return scratch["p.xlsx"];
    }
}
