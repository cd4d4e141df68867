using BranchAndCut.Cli.Display;
using BranchAndCut.Cli.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Experiments.Generation;
using BranchAndCut.Experiments.Hunting;
using ClosedXML.Excel;

namespace BranchAndCut.Tests.Files;

public class Format2FileTests
{
    private static readonly string Refinery = Resources.Example("refinery");

    [Theory]
    [InlineData("p.xlsx")]
    [InlineData("tables")]
    public void EveryFieldSurvivesTables(string name)
    {
        var used = new HashSet<Field>();
        void Note(Shape shape, object owner)
        {
            foreach (var field in shape.Fields.Where(field => shape.IsSet(field, owner)))
            {
                used.Add(field);
                foreach (object item in field.Items is null ? [] : (IEnumerable<object>)field.Get(owner)!)
                    Note(field.Items!, item);
            }
        }
        Seeded.Check(name == "tables" ? 140 : 20, random =>
        {
            using var scratch = new Scratch();
            var plant = RandomPractice.AddTo(random, RandomRules.Draw(random)) with { PeriodsBefore = random.Next(2) };
            Note(Shapes.Plant, plant);
            scratch.Save(name, plant);
            Assert.Equal(
                InstanceFile.ToJson(plant),
                InstanceFile.ToJson(InstanceForms.Load(scratch[name], Assert.Fail))
            );
        });
        // The random plants must reach every field, or the other properties would pass it by.
        static IEnumerable<Field> All(Shape shape) =>
            shape.Fields.SelectMany(field => field.Items is null ? [field] : All(field.Items).Append(field));
        if (name == "tables")
            Assert.Empty(All(Shapes.Plant).Select(field => field.Meaning).Except(used.Select(field => field.Meaning)));
    }

    [Theory]
    [InlineData("\"crude\": \"Sour\"", "\"crude\": \"Suor\"", "vessels[0].parcels[1].crude", "did you mean 'Sour'")]
    [InlineData("\"maxRate\": 300, \"maxTanks\"", "\"volume\": 5, \"maxTanks\"", "vessels[0].volume", "beside parcels")]
    [InlineData(
        "\"last\": \"2027-03-04T22:00\"",
        "\"last\": \"2027-03-03T06:00\"",
        "outages[0].last",
        "before it starts"
    )]
    [InlineData("\"format\": 2", "\"format\": 1", "crudes", "change \"format\" to 2 in line 4")]
    [InlineData("2027-03-02T05:00", "02/03/2027 05:00", "vessels[0].arrival", "could be swapped")]
    [InlineData("\"periodHours\": 8,", "", "start", "needs periodHours")]
    [InlineData("{\"Sweet\": 260}", "{\"Swet\": 260}", "storageTanks[0].contents.Swet", "not among the crudes")]
    [InlineData("\"pipeline\": \"Header\"", "\"pipeline\": \"S1\"", "lines[3].pipeline", "not a pipeline")]
    public void AFaultNamesItsPlaceAndCause(string from, string to, string place, string cause)
    {
        using var scratch = new Scratch();
        Shell
            .Run("solve", scratch.Write("p.json", Refinery.Replace(from, to, StringComparison.Ordinal)))
            .Expect(2, place, cause);
    }

    [Fact]
    public void DatesAreRoundedToTheSafeSide()
    {
        var plant = InstanceFile.Parse(
            Refinery
                .Replace(
                    "\"first\": \"2027-03-04T06:00\", \"last\": \"2027-03-04T22:00\"",
                    "\"first\": \"4 Mar 2027 13:00\", \"last\": \"2027-03-04 15:00\"",
                    StringComparison.Ordinal
                )
                .Replace("2027-03-04T22:00", "2027-03-05T05:00", StringComparison.Ordinal),
            "p"
        );
        Assert.Equal((4, 6, 11), (plant.Vessels[0].Arrival, plant.Vessels[0].FreeUntil, plant.Vessels[0].Deadline));
        Assert.Equal(new Outage("Header", 10, 11), plant.Outages[0]);
    }

    [Theory]
    [InlineData("13/03/2027 06:00", 0, "after the horizon")]
    [InlineData("03/04/2027", 2, "sheet Vessels, cell B5")]
    public void ADateTypedAsTextIsReadOrRefusedByItsCell(string text, int exitCode, string phrase)
    {
        using var scratch = new Scratch();
        Shell.Ok("init", scratch["p.xlsx"], "--example", "refinery");
        using (var book = new XLWorkbook(scratch["p.xlsx"]))
        {
            Assert.Equal(new DateTime(2027, 3, 5, 14, 0, 0), book.Worksheet("Vessels").Cell("B5").GetDateTime());
            book.Worksheet("Vessels").Cell("B5").Value = text;
            book.Save();
        }
        Shell.Run("solve", scratch["p.xlsx"], "--node-limit", "20").Expect(exitCode, phrase);
    }

    [Fact]
    public void AnotherGridScalesRatesAndRoundsToTheSafeSide()
    {
        var plant = InstanceFile.Parse(Refinery, "p");
        var coarse = Regridding.ToPeriodHours(plant, 24);
        Assert.Equal(
            (7, 2, 3, 1, 120),
            (
                coarse.Periods,
                coarse.Vessels[0].Arrival,
                coarse.Vessels[0].Deadline,
                coarse.StorageTanks[0].Settling,
                coarse.Units[0].MaxRate
            )
        );
        Assert.Equal(
            (new Outage("Header", 4, 4), 75, 7),
            (coarse.Outages[0], coarse.Vessels[0].DemurrageCost, coarse.StockTargets[0].First)
        );
        var fine = Regridding.ToPeriodHours(plant, 4);
        Assert.Equal(
            (42, 7, 2, 6),
            (fine.Periods, fine.Vessels[0].Arrival, fine.StorageTanks[0].Settling, fine.Units[0].MinRun)
        );
        Assert.Equal(
            InstanceFile.ToJson(plant with { Units = [] }),
            InstanceFile.ToJson(Regridding.ToPeriodHours(fine, 8) with { Units = [] })
        );
    }

    [Fact]
    public void TheManualsSchemaIsTheDeclaredOne() =>
        Assert.Equal(Shell.Ok("schema").Out, File.ReadAllText(Path.Combine(Repo.Root, "docs", "instance.schema.json")));

    [Fact]
    public void AMonthFitsEightyColumns()
    {
        var (plant, schedule) = RefineryGenerator.Generate(new(12, 3, 90, 1));
        Assert.All(TextGantt.Of(new Movements(new Network(plant), schedule)).Split('\n'), line =>
            Assert.InRange(line.TrimEnd().Length, 0, 80)
        );
    }
}
