using System.Text.RegularExpressions;
using BranchAndCut.Cli.Files;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Replanning;
using ClosedXML.Excel;

namespace BranchAndCut.Tests.Plants;

/// <summary>The example refinery, planned again every morning.</summary>
public class RoutineTests
{
    /// <summary>A wide gap ends each solve soon after its first good plan, whatever the machine's speed.</summary>
    private static readonly string[] Quickly = ["--gap", "0.08", "--quiet"];

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0.02)]
    public void TwoWeeksOfMorningsEachEndWithAValidPlan(int seed, double margin)
    {
        using var scratch = new Scratch();
        var (random, warnings) = (new Random(seed), "");
        string[] flags = [.. Quickly, "--spec-margin", Invariant($"sulfur={margin}")];
        Shell.Ok("init", scratch["0.json"], "--example", "refinery");
        Shell.Ok(["solve", scratch["0.json"], "--output", scratch["plan0.json"], .. flags]);
        for (int day = 1; day <= 14; day++)
        {
            string before = scratch[$"{day - 1}.json"],
                today = scratch[$"{day}.json"],
                plan = scratch[$"plan{day - 1}.json"];
            var expected = Rolling.Forward(
                InstanceFile.Load(before),
                ResultFile.LoadSchedule(plan),
                3,
                extends: true,
                _ => { }
            );
            double Noisy(double value) => value * (0.99 + 0.02 * random.NextDouble());
            var rows = expected.Tanks.Select(tank =>
                Invariant($"{tank.Name},{Noisy(tank.Initial):0},{Noisy(new Assays(expected).Opening(tank)[0]):0.00}")
            );
            string gauges = scratch.Write("gauges.csv", string.Join('\n', rows.Prepend("tank,level,sulfur")));
            string said = Shell
                .Ok("roll", before, plan, "--periods", "3", "--extend", "--gauges", gauges, "--output", today)
                .Error;
            warnings += said;
            scratch.Save($"{day}.json", WithNews(InstanceFile.Load(today), day));

            string[] suggested = said[said.IndexOf("crudecut solve", StringComparison.Ordinal)..].Trim().Split(' ')[
                1..
            ];
            Shell.Ok([.. suggested, "--output", scratch[$"plan{day}.json"], .. flags]);
            Shell.Ok("verify", today, scratch[$"plan{day}.json"]);
        }
        var last = InstanceFile.Load(scratch["14.json"]);
        Assert.Equal(
            (21, 21, new DateTime(2027, 3, 15, 6, 0, 0)),
            (last.Periods, last.StockTargets.Single().First, last.Start)
        );
        Assert.Equal(margin == 0, warnings.Contains("a waiver lets CDU go on", StringComparison.Ordinal));
    }

    [Fact]
    public void TheManualsCommandsRun()
    {
        using var scratch = new Scratch();
        string page = File.ReadAllText(Path.Combine(Repo.Root, "docs", "routine.md"));
        scratch.Write("gauges.csv", page.Split("```csv\n")[1].Split("```")[0]);
        var commands = page.Split('\n')
            .Where(line => line.StartsWith("    crudecut ", StringComparison.Ordinal))
            .ToList();
        string said = "";
        foreach (string command in commands)
        {
            string[] args =
            [
                .. command
                    .Trim()
                    .Split(' ')
                    .Skip(1)
                    .Select(word => Regex.IsMatch(word, @"\.[a-z]+$") ? scratch[word] : word),
            ];
            said += Shell.Ok(args[0] == "solve" ? [.. args, .. Quickly] : args).Error;
        }
        Assert.Equal(6, commands.Count);
        Assert.Contains("--change-cost 3 --stall-limit 10", said, StringComparison.Ordinal);
        Assert.Contains("Operations that differ", File.ReadAllText(scratch["what-if.html"]), StringComparison.Ordinal);
        using var plan = new XLWorkbook(scratch["tuesday-plan.xlsx"]);
        Assert.Equal(
            "go on",
            plan.Worksheet("Shifts")
                .Column(3)
                .CellsUsed()
                .Select(cell => cell.GetText())
                .First(text => text is "go on" or "stop")
        );
    }

    [Fact]
    public void AWorkbookKeepsItsNotesAndOwnColumnsAndANewShipNeedsNoLines()
    {
        using var scratch = new Scratch();
        Shell.Ok("init", scratch["0.xlsx"], "--example", "refinery");
        string note;
        using (var book = new XLWorkbook(scratch["0.xlsx"]))
        {
            var vessels = book.Worksheet("Vessels");
            int free = vessels.LastColumnUsed()!.ColumnNumber() + 1;
            (note, vessels.Cell(3, free).Value, vessels.Cell(5, free).Value) = (
                vessels.Cell(1, 1).GetText(),
                "_agent",
                "Nordic"
            );
            (vessels.Cell(6, 1).Value, vessels.Cell(6, 2).Value) = ("Calypso", "2027-03-07 06:00");
            book.Worksheet("Parcels")
                .LastRowUsed()!
                .RowBelow()
                .Cell(1)
                .InsertData(new[] { new object[] { "Calypso", "Sweet", 200 } });
            book.Save();
        }
        var solved = Shell.Ok(["solve", scratch["0.xlsx"], "--json", "--output", scratch["plan.json"], .. Quickly]);
        Assert.Contains(solved.Json["schedule"]!["flows"]!.AsArray(), flow => (string)flow!["from"]! == "Calypso");
        Shell.Ok("roll", scratch["0.xlsx"], scratch["plan.json"], "--periods", "3", "--output", scratch["1.xlsx"]);
        Shell.Ok("roll", scratch["1.xlsx"], scratch["plan.json"], "--periods", "6", "--output", scratch["2.xlsx"]);

        using var rolled = new XLWorkbook(scratch["2.xlsx"]);
        var sheet = rolled.Worksheet("Vessels");
        Assert.NotEmpty(note);
        Assert.Equal(note, sheet.Cell(1, 1).GetText());
        Assert.Equal("Boreas", sheet.Search("Nordic").Single().WorksheetRow().Cell(1).GetText());
        Assert.Equal(
            3,
            InstanceForms.Load(scratch["2.xlsx"], _ => { }).Lines.Count(line => line.From == Line.AnyVessel)
        );
    }

    [Fact]
    public void AStallLimitEndsARunWithThePlanOnTheLastScreen()
    {
        using var scratch = new Scratch();
        Shell.Ok("init", scratch["p.json"], "--example", "refinery");
        string[] lines = Shell
            .Ok("solve", scratch["p.json"], "--stall-limit", "2", "--gap", "0")
            .Out.TrimEnd()
            .Split('\n');
        Assert.All(lines[^23..], line => Assert.InRange(line.Length, 0, 80));
        Assert.Contains(lines[^23..], line => line.StartsWith("period ", StringComparison.Ordinal));
        Assert.Contains(lines[^4..], line => line.StartsWith("refinery: feasible", StringComparison.Ordinal));
    }

    private static Instance WithNews(Instance plant, int day)
    {
        var ship = new Vessel
        {
            Name = $"Ship{day}",
            Arrival = 16,
            Volume = 430,
            Parcels = [new("Sweet", 250), new(day % 8 == 1 ? "Sour" : "Medium", 180)],
            MaxRate = 300,
            MaxTanks = 1,
            FreeUntil = 19,
            DemurrageCost = 25,
        };
        return plant with
        {
            Vessels =
            [
                .. plant.Vessels.Select(vessel =>
                    day == 3 && vessel.Name == "Boreas" ? vessel with { Arrival = vessel.Arrival + 3 } : vessel
                ),
                .. day % 4 == 1 ? [ship] : (Vessel[])[],
            ],
        };
    }
}
