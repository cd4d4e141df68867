using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using BranchAndCut.Cli.Files;
using BranchAndCut.Crude.Instances;
using ClosedXML.Excel;

namespace BranchAndCut.Tests.Files;

/// <summary>The small plant starts on 13 March 2027 at 06:00, in periods of 8 hours.</summary>
public sealed class DateTests : IDisposable
{
    private const string DateCell = """<x:c r="B2" s="\d+"><x:v>46460.25</x:v>""";

    private static readonly string Small = Repo.Sample("faults/workbooks/small.json");

    private readonly Scratch scratch = new();
    private readonly List<string> warnings = [];

    public DateTests() => Shell.Ok("convert", Small, "--output", Book);

    private string Book => scratch["p.xlsx"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(14, null)]
    [InlineData(20, null)]
    [InlineData(27, null)]
    [InlineData(31, null)]
    [InlineData(57, null)]
    [InlineData(71, null)]
    [InlineData(0, "[$-411]ggge\"年\"m\"月\"d\"日\"")]
    [InlineData(0, "[$-F800]dddd\\, mmmm dd\\, yyyy")]
    [InlineData(0, "h:mm AM/PM d-mmm")]
    public void AnyDateFormatMakesADateOfANumberOrAFormula(int id, string? code)
    {
        Edit(book =>
        {
            var vessels = book.Worksheet("Vessels");
            vessels.Cell("B2").Value = 46460.25;
            vessels.Cell("I2").FormulaA1 = "B2+1";
            vessels.Cell("H2").FormulaA1 = "DATE(2027,3,15)+TIME(22,0,0)";
            foreach (string cell in (string[])["B2", "H2", "I2"])
                _ = code is null
                    ? vessels.Cell(cell).Style.NumberFormat.SetNumberFormatId(id)
                    : vessels.Cell(cell).Style.NumberFormat.SetFormat(code);
        });
        AssertIsTheSmallPlant();
    }

    [Fact]
    public void AUnitInANumbersFormatMakesNoDate()
    {
        Edit(book => book.Worksheet("Lines").Cell("D2").Style.NumberFormat.Format = "[Red]#,##0\\ \"m3/day\"_d");
        AssertIsTheSmallPlant();
    }

    [Theory]
    [InlineData("2027-03-14T06:00:00", false)]
    [InlineData("2027-03-14T05:59:59.99999979", false)]
    [InlineData("2027-03-14T06:00:00.000Z", false)]
    [InlineData("2027-03-14T06:00", true)]
    public void AnIsoCellIsADateInAnyFormat(string text, bool countsFrom1904)
    {
        Rewrite(DateCell, $"""<x:c r="B2" t="d"><x:v>{text}</x:v>""");
        if (countsFrom1904)
            CountFrom1904();
        AssertIsTheSmallPlant();
    }

    [Theory]
    [InlineData(22, "<x:f>H2-5/3</x:f><x:v>46460.25</x:v>")]
    [InlineData(31, "<x:f>H2-5/3</x:f><x:v>46460.25</x:v>")]
    [InlineData(31, "<x:v>46460.25</x:v>")]
    public void AWorkbookMayCountItsDaysFrom1904(int format, string arrival)
    {
        Edit(book => book.Worksheet("Vessels").Cell("B2").Style.NumberFormat.SetNumberFormatId(format));
        Rewrite("""(<x:c r="B2" s="\d+">)<x:v>46460.25</x:v>(?=.*"I2")""", "$1" + arrival);
        CountFrom1904();
        AssertIsTheSmallPlant();
    }

    [Theory]
    [InlineData("46461", "0", "looks like the date 2027-03-15 00:00")]
    [InlineData("46461.25", "0.00", "looks like the date 2027-03-15 06:00")]
    [InlineData("20270315", "0", "looks like the date 2027-03-15 00:00")]
    [InlineData("6", "yyyy-mm-dd", "a number in a date's format")]
    public void ANumberThatIsNoPeriodIsRefusedByItsCell(string number, string format, string phrase)
    {
        Edit(book =>
            book.Worksheet("Vessels")
                .Cell("I2")
                .SetValue(double.Parse(number, CultureInfo.InvariantCulture))
                .Style.NumberFormat.Format = format
        );
        Shell.Run("solve", Book).Expect(2, "sheet Vessels, cell I2", phrase);
    }

    [Theory]
    [InlineData("2027-03-14T06:01", "2027-03-15T21:59", 4, 8)]
    [InlineData("2027-03-14T06:01:01", "2027-03-15T21:58:59", 5, 7)]
    public void AMinuteOffAnEdgeIsOnIt(string arrival, string deadline, int first, int last)
    {
        var vessel = Load(plant =>
        {
            plant["vessels"]![0]!["arrival"] = arrival;
            plant["vessels"]![0]!["deadline"] = deadline;
        }).Vessels[0];
        Assert.Equal((first, last), (vessel.Arrival, vessel.Deadline));
    }

    [Theory]
    [InlineData("advice/wrong-year.json", "vessels[0].arrival: 2026-03-14 06:00 is 364 days before")]
    [InlineData("advice/one-day.json", "outages[0].last: a date alone means 2027-03-14 00:00")]
    [InlineData("workbooks/percent.xlsx", "is read as 0.025, but sulfur is the plain number 0.35")]
    public void ASlipIsWarnedOf(string file, string phrase)
    {
        InstanceForms.Load(Repo.Sample("faults/" + file), warnings.Add);
        Assert.Contains(phrase, Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("outages", """[{"name": "C2", "first": 4, "last": 46461}]""", "looks like the date")]
    [InlineData(
        "outages",
        """[{"name": "C2", "first": "2028-03-14 06:00", "last": 2000}]""",
        "days after the horizon's end"
    )]
    [InlineData("outages", """[{"name": "C2", "first": 4, "last": "9999-12-31"}]""", "days after the horizon's end")]
    [InlineData("outages", """[{"name": "CDU", "first": "2027-03-14 07:00", "last": 4}]""", "longer than its outage")]
    [InlineData("stockTargets", """[{"tanks": ["S1"], "min": 500, "first": "2027-03-13 10:00"}]""", "must hold 600")]
    public void OtherDoubtfulDatesAreWarnedOf(string list, string items, string phrase)
    {
        Load(plant => plant[list] = JsonNode.Parse(items));
        Assert.Contains(phrase, Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ADayAloneInACellIsWarnedOf()
    {
        Edit(book => book.Worksheet("Outages").Cell("C2").Value = new DateTime(2027, 3, 15));
        Shell.Run("solve", Book).Expect(0, "sheet Outages, cell C2: outages[0].last: a date alone");
    }

    [Fact]
    public void AVesselThatLosesItsTurnIsWarnedOf()
    {
        Load(plant =>
            plant["vessels"]!
                .AsArray()
                .Add(
                    JsonNode.Parse(
                        """{"name": "Tern", "arrival": "2027-03-14T01:00", "volume": 0, "quality": {"sulfur": 1}}"""
                    )
                )
        );
        Assert.Contains(
            "Tern comes before Marlin, but docks after it",
            Assert.Single(warnings),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void ADatedOrderKeepsBothLimits() =>
        Assert.Equal(
            [
                new("S1", "C1")
                {
                    First = 3,
                    Last = 4,
                    Min = 5,
                    Max = 9,
                },
                new("S1", "C1")
                {
                    First = 2,
                    Last = 5,
                    Max = 9,
                },
            ],
            Load(plant =>
                plant["orders"] = JsonNode.Parse(
                    """[{"from": "S1", "to": "C1", "first": "2027-03-13 18:00", "last": "2027-03-14 18:00", "min": 5, "max": 9}]"""
                )
            ).Orders
        );

    [Theory]
    [InlineData("2027-03-14 10:00", "2027-03-14 18:00", 3, 5)]
    [InlineData("2027-03-14 06:00", "2027-03-14 22:00", 4, 5)]
    [InlineData("2027-03-16 06:00", "2027-03-16 06:00", 9, 9)]
    public void ADatedStockIsThereInTime(string from, string to, int first, int last)
    {
        var target = Load(plant =>
            plant["stockTargets"] = JsonNode.Parse($$"""[{"min": 5, "first": "{{from}}", "last": "{{to}}"}]""")
        )
            .StockTargets.Single();
        Assert.Equal((first, last), (target.First, target.Last));
    }

    [Fact]
    public void ADeadlineIsPrintedAsItsPeriodsEnd() =>
        Shell
            .Run("solve", Repo.Sample("faults/advice/deadline.json"))
            .Expect(3, "from period 4 (until 2027-03-14 14:00) to period 5 (until 2027-03-14 22:00)");

    private Instance Load(Action<JsonNode> edit)
    {
        var plant = JsonNode.Parse(File.ReadAllText(Small))!;
        edit(plant);
        return InstanceFile.Parse(plant.ToJsonString(), "p", warnings.Add);
    }

    private void AssertIsTheSmallPlant() =>
        Assert.Equal(
            InstanceFile.ToJson(InstanceFile.Load(Small)),
            InstanceFile.ToJson(InstanceForms.Load(Book, Assert.Fail))
        );

    private void Edit(Action<XLWorkbook> edit)
    {
        using var book = new XLWorkbook(Book);
        edit(book);
        book.Save();
    }

    private void CountFrom1904()
    {
        Rewrite("<x:workbookPr ", """<x:workbookPr date1904="1" """);
        Rewrite(@"(?<=<x:v>)464\d\d(?=\.)", day =>
            Invariant($"{int.Parse(day.Value, CultureInfo.InvariantCulture) - 1462}")
        );
    }

    private void Rewrite(string pattern, string replacement) => Rewrite(pattern, match => match.Result(replacement));

    private void Rewrite(string pattern, MatchEvaluator replace)
    {
        int found = 0;
        using var archive = ZipFile.Open(Book, ZipArchiveMode.Update);
        foreach (var entry in archive.Entries)
        {
            using var stream = entry.Open();
            string xml = new StreamReader(stream).ReadToEnd();
            found += Regex.Count(xml, pattern);
            stream.SetLength(0);
            stream.Write(System.Text.Encoding.UTF8.GetBytes(Regex.Replace(xml, pattern, replace)));
        }
        Assert.True(found > 0, $"{pattern} is not in the workbook");
    }
}
