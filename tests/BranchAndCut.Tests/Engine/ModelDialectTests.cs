using System.IO.Compression;
using System.Text;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using Peers;

namespace BranchAndCut.Tests.Engine;

public class ModelDialectTests
{
    private const string Head = "Maximize\n obj: 7 a + 5 b\nSubject To\n r1: 4 a + 3 b <= 17\n";
    private const string Tail = "Bounds\n a <= 10\n b <= 10\nGeneral\n a b\nEnd\n";

    [Theory]
    [InlineData(
        "\\* Source Pyomo *\\\n\nmax \nobj:\n+7 a\n+5 b\n+2 ONE\n\ns.t.\n\nc_u_r1_:\n+4 a\n+3 b\n<= 17\n\nc_u_r2_:\n+1 a\n+2 b\n<= 7\n\nbounds\n 1 <= ONE <= 1\n 0 <= a <= +inf\ngeneral\n  a\n  b\nend\n",
        30
    )]
    [InlineData(Head + " r2: + a + 2 b - ~r_2 = 5\nBounds\n 0 <= ~r_2 <= 2\nGenerals\n a\n b\nEnd\n", 26)]
    [InlineData(Head + " r2: 7 >= a\n + 2 b >= 5\n" + Tail, 26)]
    [InlineData(Head + " a + 2b =< 7\n - b <= -1\n" + Tail, 26)]
    [InlineData(Head + " r2: 7 >= a + 2 * b\nLazy Constraints 2\n l: b >= 1\n" + Tail, 26)]
    [InlineData(
        "MAXIMIZE 7 bin + 5 end + 1.5\nST\n 4 bin + 3 end <= 17\n end + end + bin <= 7\nGenerals\n bin\n end\nEND",
        29.5
    )]
    public void LpDialectsAreReadAsMeant(string text, double optimum)
    {
        using var scratch = new Scratch();
        Assert.Equal(
            optimum,
            (double)Shell.Ok("solve", scratch.Write("m.lp", text), "--json").Json["objective"]!,
            1e-9
        );
    }

    [Theory]
    [InlineData(Head + " r2: a + 2,5 b <= 7\n" + Tail, "line 5")]
    [InlineData(Head + " r2: a 2 b <= 7\n" + Tail, "line 5")]
    [InlineData(Head + " r2: a <= b\n + 2 b <= 7\n" + Tail, "unclear")]
    [InlineData(Head + "General\n a\nBinarys\n b\nEnd\n", "line 7")]
    [InlineData(Head + "Bounds\n a <= 10\n", "cut short")]
    public void DoubtfulLpFilesAreRefused(string text, string phrase)
    {
        using var scratch = new Scratch();
        Shell.Run("solve", scratch.Write("m.lp", text)).Expect(2, phrase);
    }

    [Theory]
    [InlineData("", "read as binary", -1)]
    [InlineData("BOUNDS\n UP b x -2\n", "negative upper bound", 2)]
    public void DialectsThatDisagreeGetAWarning(string bounds, string phrase, double optimum)
    {
        using var scratch = new Scratch();
        string text = $"ROWS\n N obj\nCOLUMNS\n M 'MARKER' 'INTORG'\n x obj -1\n{bounds}ENDATA\n";
        Assert.Equal(
            optimum,
            (double)Shell.Run("solve", scratch.Write("m.mps", text), "--json").Expect(0, phrase).Json["objective"]!
        );
    }

    [Theory]
    [InlineData("static")]
    [InlineData("root")]
    [InlineData("dynamic")]
    public void LazyConstraintsAreAFamily(string mode)
    {
        var result = Shell
            .Ok(
                "solve",
                Repo.Sample("faults/models/lazy-section-ge.lp"),
                "--family",
                "lazy-constraints=" + mode,
                "--json"
            )
            .Json;
        Assert.Equal(26, (double)result["objective"]!);
        Assert.Equal(mode, (string?)result["families"]![0]!["mode"]);
    }

    [Theory]
    [InlineData("m.lp")]
    [InlineData("m.mps")]
    public void AnExportReadsBackHereAndInHighs(string name) => Seeded.Check(100, random =>
        {
            using var scratch = new Scratch();
            var model = WithOddNames(random, RandomMips.Draw(random, mixed: true));
            File.WriteAllText(scratch[name], Text(model, name));
            var copy = ModelFile.Read(scratch[name]);
            Assert.Equal(model.Columns, copy.Columns);
            Assert.Equal(model.Costs, copy.Costs);
            Assert.Equal((model.Maximizes, model.CostOffset), (copy.Maximizes, copy.CostOffset));
            Assert.Equal(Halves(model), Halves(copy));
            Assert.Equal(
                RandomMips.Optimum(model) ?? 0,
                HighsMip.Solve(scratch[name], 600, 0, presolve: false).Objective ?? 0,
                1e-4
            );
        });

    [Theory]
    [InlineData("m.lp")]
    [InlineData("m.mps")]
    public void AMangledFileIsReadOrRefusedWithItsLine(string name)
    {
        using var scratch = new Scratch();
        int refused = 0;
        Seeded.Check(1500, random =>
        {
            var text = new StringBuilder(Text(RandomMips.Draw(random, mixed: true), name));
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length);
                text.Remove(at, Math.Min(text.Length - at, random.Pick(0, 1, 9)))
                    .Insert(
                        at,
                        random.Pick("", " ", "\n", "-", ":", "<=", "inf", "1e999", "$", "[", "nan", "\nEnd\n", "\0")
                    );
            }
            if (Record.Exception(() => ModelFile.Read(scratch.Write(name, text.ToString()))) is not { } error)
                return;
            Assert.Matches(@": line \d+: |no column", Assert.IsType<InvalidInputException>(error).Message);
            refused++;
        });
        Assert.True(refused > 500, $"only {refused} were refused");
    }

    [Fact]
    public void APackedFileHasALimit()
    {
        using var scratch = new Scratch();
        using (var packed = new GZipStream(File.Create(scratch["m.mps.gz"]), CompressionLevel.Optimal))
            packed.Write(new byte[64 << 20]);
        Shell.Run("solve", scratch["m.mps.gz"]).Expect(2, "unpacked");
    }

    private static string Text(Model model, string name)
    {
        using var bytes = new MemoryStream();
        ModelFile.Write(model, bytes, asLp: name == "m.lp");
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static IEnumerable<string> Halves(Model model) =>
        from row in model.Rows
        from side in new[] { (Sign: ">=", Value: row.Lower), (Sign: "<=", Value: row.Upper) }
        where double.IsFinite(side.Value)
        select Invariant($"{string.Join(' ', row.Terms.ToArray())} {side.Sign} {side.Value + 0.0}");

    private static Model WithOddNames(Random random, Model model)
    {
        string[] names =
        [
            "a-1",
            "a_1",
            "x[0,1]",
            "x(0,1)",
            "tank a",
            "inflow",
            "2x",
            "end",
            "RHS",
            "é",
            "$x",
            "free",
            "obj",
        ];
        random.Shuffle(names);
        return RandomMips.Rebuilt(model, (index, column) => column with { Name = names[index], Priority = 0 });
    }
}
