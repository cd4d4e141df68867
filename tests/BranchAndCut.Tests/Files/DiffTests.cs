using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Replanning;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Tests.Files;

/// <summary>Plans in an operator's terms: against each other, and shift by shift.</summary>
public class DiffTests
{
    [Theory]
    [InlineData("S C 1 10, S C 2 10", "S C 1 10, S C 2 10.0000001", "")]
    [InlineData("", "S C 2 5", "S to C came: 5 in period 2")]
    [InlineData("S C 2 5", "S C 6 50", "S to C went: 5 in period 2; S to C came: 50 in period 6")]
    [InlineData("S C 1 10, S C 2 10", "S C 4 21", "S to C in periods 1-2 moved to period 4: 21 instead of 20")]
    [InlineData("S C 1 10, S C 5 10", "S C 3 10, S C 5 10", "S to C in period 1 moved to period 3: 10")]
    [InlineData("V S 1 10", "V T 1 10", "V to S in period 1 moved to T in period 1: 10")]
    [InlineData("S C 1 10", "S C 1 3", "S to C changed in volume: 3 instead of 10 in period 1")]
    [InlineData("S C 1 10, S C 2 10", "S C 1 5, S C 2 15", "S to C changed in rate: 20 in periods 1-2")]
    public void EachOperationThatDiffersIsToldOnce(string before, string after, string words) =>
        Assert.Equal(
            words,
            string.Join(
                "; ",
                OperationChange
                    .Between(Moving(before), Moving(after), name => name == "V")
                    .Select(change => change.InWords(null))
            )
        );

    [Fact]
    public void TheCommandAndAStartReportInTheSameTerms()
    {
        using var scratch = new Scratch();
        var plant = Repo.Load("lee-1");
        scratch.Save("late.json", plant with { Vessels = [plant.Vessels[0] with { Arrival = 4 }, plant.Vessels[1]] });
        Shell.Ok("solve", Repo.PathOf("lee-1"), "--output", scratch["a.xlsx"]);
        var solved = Shell
            .Ok("solve", scratch["late.json"], "--start", scratch["a.xlsx"], "--json", "--output", scratch["b.json"])
            .Json;
        string[] diff = ["diff", scratch["late.json"], scratch["a.xlsx"], scratch["b.json"]];

        string text = Shell
            .Run([.. diff, "--output", scratch["d.html"]])
            .Expect(0, "is not valid on this")
            .Out.Replace("\n  ", " ", StringComparison.Ordinal);
        var changes = solved["changes"]!.AsArray().Select(line => (string)line!).SkipLast(1).ToList();
        Assert.Contains(changes, line => line.StartsWith("V1 to S1 in periods 3-4 moved to", StringComparison.Ordinal));
        Assert.All(changes, line => Assert.Contains(line, text, StringComparison.Ordinal));
        Assert.Equal(2, File.ReadAllText(scratch["d.html"]).Split("<svg").Length - 1);

        var json = Shell.Ok([.. diff, "--json"]).Json;
        Assert.Equal((double)solved["objective"]! - 217.667, (double)json["costs"]!.AsArray()[^1]!["change"]!, 0.03);
        Assert.Contains(json["operations"]!.AsArray(), change =>
            (string)change!["change"]! == "moved" && (int)change["before"]!["first"]! == 3
        );
        Shell.Run("diff", scratch["late.json"], scratch["b.json"], scratch["b.json"]).Expect(0, "no operation differs");
        Shell.Run([.. diff, "--output", scratch["b.json"]]).Expect(2, "this is the input");
        Shell.Run([.. diff, "--output", scratch["d.pdf"]]).Expect(2, ".html or .json");
    }

    [Fact]
    public void AShiftSheetGathersShortPeriodsAndRoundsItsFigures()
    {
        var plant = InstanceFile.Parse(
            """
            {"format": 2, "periods": 4, "start": "2027-03-01T06:00", "periodHours": 4,
             "vessels": [{"name": "V", "arrival": 2, "volume": 300}],
             "storageTanks": [{"name": "S", "max": 900, "initial": 200}],
             "chargingTanks": [{"name": "C", "max": 900, "initial": 400.4}],
             "units": [{"name": "U", "initialTank": "C"}],
             "lines": [{"from": "V", "to": "S", "maxRate": 300}, {"from": "C", "to": "U", "maxRate": 50}]}
            """,
            "p"
        );
        var schedule = Moving("C U 1 40, C U 2 40.1, V S 2 300, C U 3 45, C U 4 45") with
        {
            Berthings = [new("V", 2, 2)],
        };
        Assert.Equal(
            [
                "1|06:00|go on|C|U|10|170|22:00|C 400 to 230",
                "|10:00|dock|V|||300|14:00|",
                "|10:00|start|V|S|75|300|14:00|S 200 to 500",
                "|14:00|end of shift||||||S 500, C 320",
                "2|14:00|stop|V|S||300||S 500",
                "|14:00|leave|V|||||",
                "|14:00|set rate|C|U|11.2|||",
                "|22:00|end of shift||||||C 230",
            ],
            ShiftSheet
                .Of(new(new(plant), schedule))
                .Rows.Select(row =>
                    string.Join('|', row.Select(Table.Show)).Replace("2027-03-01 ", "", StringComparison.Ordinal)
                )
        );
    }

    /// <summary>Each flow as its sender, receiver, period and volume.</summary>
    private static Schedule Moving(string flows) =>
        new(
            [],
            [],
            [
                .. flows
                    .Split(", ", StringSplitOptions.RemoveEmptyEntries)
                    .Select(flow => flow.Split(' '))
                    .Select(words => new Flow(
                        words[0],
                        words[1],
                        int.Parse(words[2], CultureInfo.InvariantCulture),
                        double.Parse(words[3], CultureInfo.InvariantCulture),
                        new Dictionary<string, double>()
                    )),
            ]
        );
}
