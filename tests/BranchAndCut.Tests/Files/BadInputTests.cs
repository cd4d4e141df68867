using System.Text;
using System.Text.Json;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Experiments.Hunting;
using Json.Schema;

namespace BranchAndCut.Tests.Files;

public class BadInputTests
{
    private static readonly string Lee = File.ReadAllText(Repo.PathOf("lee-2"));

    [Theory]
    [InlineData("\"periods\": 10,", "\"periods\": 10", "line 6", "broken JSON")]
    [InlineData("\"waitingCost\"", "\"waitngCost\"", "vessels[0].waitngCost", "did you mean 'waitingCost'")]
    [InlineData("\"name\": \"S2\"", "\"name\": \"S1\"", "storageTanks[1].name", "duplicate name")]
    [InlineData("\"to\": \"S1\"", "\"to\": \"S9\"", "lines[0].to", "nothing is named 'S9'")]
    [InlineData("\"to\": \"S1\"", "\"to\": \"C1\"", "lines[0]", "cannot run from vessel")]
    [InlineData("\"volume\": 100", "\"volume\": -1", "line 9: vessels[0].volume", "negative")]
    [InlineData("\"volume\": 100", "\"volume\": 1e999", "vessels[0].volume", "not a finite")]
    [InlineData("\"volume\": 100", "\"volume\": \"NaN\"", "vessels[0].volume", "not a finite")]
    [InlineData("\"volume\": 100", "\"volume\": 100, \"volume\": 90", "vessels[0].volume", "given twice")]
    [InlineData("\"min\": 0,", "\"min\": 101,", "storageTanks[0].min", "above max")]
    [InlineData("\"initial\": 20", "\"initial\": 120", "storageTanks[0].initial", "outside")]
    [InlineData("\"sulfur\": 0.0167", "\"sulfur\": 0.03", "chargingTanks[0].quality.sulfur", "outside C1's spec")]
    [InlineData("\"sulfur\": 0.01, ", "", "vessels[0].quality.sulfur", "missing")]
    [InlineData("\"units\": [", "\"units\": [{\"name\": \"U\", \"changeoverCost\": 1},", "units[0]", "no line")]
    [InlineData("\"to\": \"S1\"", "\"to\": \"S2\"", "lines[0]", "quality is fixed")]
    [InlineData("\"format\": 1", "\"format\": 3", "format", "newer")]
    [InlineData("\"periods\": 10", "\"periods\": 2001", "periods", "limit of 2000")]
    [InlineData("\"periods\": 10", "\"periods\": 2.5", "periods", "whole number")]
    public void AFaultNamesFilePlaceAndCause(string from, string to, string place, string cause)
    {
        using var scratch = new Scratch();
        int at = Lee.IndexOf(from, StringComparison.Ordinal);
        Shell
            .Run("solve", scratch.Write("bad.json", Lee[..at] + to + Lee[(at + from.Length)..]))
            .Expect(2, "bad.json", place, cause);
    }

    [Fact]
    public void AllFaultsComeAtOnce()
    {
        string text = Lee.Replace("\"arrival\": 4", "\"arival\": 4", StringComparison.Ordinal)
            .Replace("\"initial\": 70", "\"initial\": -7", StringComparison.Ordinal);
        Assert.Equal(3, Assert.Throws<InvalidInputException>(() => InstanceFile.Parse(text, "x")).Faults.Count);
    }

    [Fact]
    public void AModelBeyondTheColumnLimitIsRefused()
    {
        using var scratch = new Scratch();
        var plant = Repo.Load("lee-1");
        var tanks = Enumerable.Range(0, 30).Select(i => plant.ChargingTanks[0] with { Name = $"T{i}" }).ToList();
        var big = plant with
        {
            Periods = 2000,
            ChargingTanks = [.. plant.ChargingTanks, .. tanks],
            Lines = [.. plant.Lines, .. tanks.Select(tank => new Line(tank.Name, "CDU1", 0, 9))],
        };
        Shell
            .Run("relax", scratch.Write("big.json", InstanceFile.ToJson(big)))
            .Expect(2, "columns, more than the limit");
    }

    [Theory]
    [InlineData("solve", "Required argument")]
    [InlineData("solve nothing.json", "no such file")]
    [InlineData("solve LEE --formulation weak", "not one of orig, a2, su, strong")]
    [InlineData("solve LEE --family changeover=off", "defines the model")]
    [InlineData("solve LEE --family startup=off", "'startup' is unknown")]
    [InlineData("solve LEE --family stock=root,round=2", "did you mean 'rounds'")]
    [InlineData("solve LEE --formulation su --family receiving=root", "needs the strong formulation")]
    [InlineData("solve LEE --time-limit -1", "timeLimit")]
    [InlineData("solve LEE --gap 0,1", "expected a number")]
    [InlineData("solve LEE --threads 0", "threads")]
    [InlineData("solve LEE --disable luck", "'luck' is unknown")]
    [InlineData("solve LEE --output plan.pdf", ".json, .xlsx, .csv or .html")]
    [InlineData("solve LEE --output LEE", "this is the input")]
    [InlineData("generate --charging-tanks 2 --units 2", "more than 2 charging tanks")]
    [InlineData("fly", "'fly'")]
    public void BadUsageExitsWithTwo(string line, string phrase) =>
        Shell.Run([.. line.Split(' ').Select(word => word == "LEE" ? Repo.PathOf("lee-1") : word)]).Expect(2, phrase);

    [Theory]
    [InlineData(".json")]
    [InlineData(".xlsx")]
    [InlineData("")]
    public void AMutatedFileGivesAResultOrExitTwo(string extension)
    {
        using var scratch = new Scratch();
        string path = scratch["plant" + extension];
        string[] scraps =
        [
            "",
            "0",
            "-1",
            "1e300",
            "1e-300",
            "0.5",
            "null",
            "[]",
            "{}",
            "\"",
            ",",
            ";",
            "\n",
            "true",
            "\\ud800",
            "\uFFFE",
            "V1",
            "C1",
            "2147483647",
        ];
        var exits = new HashSet<int>();
        Seeded.Check(extension == ".xlsx" ? 25 : 150, random =>
        {
            Shell.Ok("convert", Repo.PathOf("lee-1"), "--output", path);
            string file =
                extension == "" ? random.Pick([.. Directory.GetFiles(path).Order(StringComparer.Ordinal)]) : path;
            byte[] bytes = File.ReadAllBytes(file);
            int at = random.Next(bytes.Length),
                length = Math.Min(random.Next(4), bytes.Length - at);
            if (random.Chance(0.6) && bytes.AsSpan(at).IndexOfAnyInRange((byte)'0', (byte)'9') is >= 0 and int digit)
                (at, length) = (
                    at + digit,
                    bytes
                        .Skip(at + digit)
                        .TakeWhile(letter => letter is (>= (byte)'0' and <= (byte)'9') or (byte)'.')
                        .Count()
                );
            File.WriteAllBytes(
                file,
                [.. bytes[..at], .. Encoding.UTF8.GetBytes(random.Pick(scraps)), .. bytes[(at + length)..]]
            );
            var run = Shell.Run("solve", path, "--node-limit", "3", "--time-limit", "2");
            Assert.True(run.ExitCode is 0 or 2 or 3 or 4, run.Error);
            exits.Add(run.ExitCode);
        });
        Assert.Contains(2, exits);
    }

    [Fact]
    public void TheSchemaAcceptsOurInstancesAndRejectsAMisspeltField()
    {
        var schema = JsonSchema.FromText(Shell.Ok("schema").Out);
        bool Accepts(string text) => schema.Evaluate(JsonElement.Parse(text)).IsValid;
        Assert.All(Repo.References.Values, reference => Assert.True(Accepts(File.ReadAllText(reference.Path))));
        Seeded.Check(30, random => Assert.True(Accepts(InstanceFile.ToJson(RandomPlants.Draw(random)))));
        Assert.False(Accepts(Lee.Replace("waitingCost", "waitngCost", StringComparison.Ordinal)));
    }
}
