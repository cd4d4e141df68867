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
    private const string Gurobi = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n";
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
    // Signs within words: sums where people write them, and names where the file shows it.
    [InlineData(Head + " max-use: a-b >= -9\n r3: a+2b<=7\n" + Tail, 28)]
    [InlineData("Maximize\n x+y\nSubject To\n x+2y <= 4\n x-y <= 1\nEnd\n", 3)]
    [InlineData("Minimize\n 3 s_24-01 + 5 s_24-10\nSubject To\n s_24-01 >= 10\n s_24-10 >= 20\nEnd\n", 130)]
    [InlineData("Maximize\n 3 NY-LA + C5+\nSubject To\n NY-LA + C5+ <= 2.5\nGenerals\n NY-LA\nEnd\n", 6.5)]
    [InlineData(Gurobi + "Maximize\n 3 s-1 + m3/h\nSubject To\n c-1: s-1 + m3/h <= 2\nBounds\nEnd\n", 6)]
    [InlineData("Maximize\n x(a/b) + kg/h\nSubject To\n x(a/b) <= 2\nBounds\n kg/h <= 3\nEnd\n", 5)]
    // Columns with the names of headers.
    [InlineData("Maximize\nOBJ: bin + x\nSubject To\nc: bin <= 3.5\nd: x <= 2.5\nGenerals\nbin\nx\nEnd\n", 5)]
    [InlineData("Maximize\nOBJ: gen + x\nSubject To\nc: gen + x <= 9\nBinaries\ngen\nx\nEnd\n", 2)]
    [InlineData(
        "max\n obj: bin + gen\nst\n c: bin + gen <= 9.5\nbounds\n gen free\nbin\n bin\ngen\n gen\nsemi\nend\n",
        9
    )]
    [InlineData("Maximize\nobj:\ngen\nSubject To\nc: gen <= 3\nEnd\n", 3)]
    [InlineData("Maximize\nobj: end + st\nSubject To\nc: end + st <= 3.5\nGenerals\nend\nst\nEnd\n", 3)]
    [InlineData(
        "maximize\nobj: 1 x\nsubject to\nc: 1 x <= 2\nBounds\nx >= 0\nGeneral\nidle\nBinary\nspare_1\nx\nEnd\n",
        1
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
    [InlineData("Maximize\nobj: a\nSubject To\nc: a <= 9\nGeneral\nBinarie\na\nEnd\n", "'Binarie' is neither")]
    [InlineData(Head + " r2: a <= 1/2\n" + Tail, "line 5: '/2'")]
    [InlineData(Head + " r2: a/2 + b <= 3\n" + Tail, "line 5: 'a/2' looks like arithmetic")]
    [InlineData(Head + " r2: 2 (a + b) <= 3\n" + Tail, "line 5: '(a' looks like arithmetic")]
    [InlineData(Head + " r2: 2 (a+b) <= 3\n" + Tail, "line 5")]
    [InlineData(Head + " r2: abs(a) + b <= 3\n" + Tail, "looks like arithmetic")]
    [InlineData(Head + " r2: −a + b <= 3\n" + Tail, "looks like arithmetic")]
    [InlineData(Head + " r2: a + NaN <= 3\n" + Tail, "line 5: 'NaN' is not a number")]
    [InlineData(Head + " r2: a <= 10k\n" + Tail, "'k' stands only on right sides")]
    [InlineData(Head + " r2: a + inf >= 3\n" + Tail, "line 5: inf stands for no limit")]
    [InlineData(Head + " r2: e1 <= 3\n r3: 2e1 + a <= 30\n" + Tail, "line 6: '2e1' may be a number")]
    [InlineData("Minimize\n 3 s-1 + 5 s-2\nSubject To\n s-1 >= 10\nEnd\n", "line 2: 's-1' may be a name or a sum")]
    [InlineData(Gurobi + Head + " r2: a-b >= 0\n" + Tail, "line 6: 'a-b' may be a name or a sum of other columns")]
    [InlineData(
        "max\nobj: bin + x\nst\nc: bin + x <= 9\ngen\nx\nbin\nend\n",
        "line 7: 'bin' may be a section's header"
    )]
    public void DoubtfulLpFilesAreRefused(string text, string phrase)
    {
        using var scratch = new Scratch();
        Shell.Run("solve", scratch.Write("m.lp", text)).Expect(2, phrase);
    }

    [Fact]
    public void FixedFormatMayLeaveNamesBlankAndHoldComments()
    {
        using var scratch = new Scratch();
        const string Text = """
            NAME          BLANKS
            ROWS
             N  COST      $ what it costs us,      in $
             G  NEED      $ at least this much
             L  ROOM
            COLUMNS
                X         COST               2.0   $ the cheap one, first
                          NEED               1.0   ROOM               1.0
                Y         COST               3.0                                        00000090
                          NEED               1.0
            RHS
                          NEED              10.0
                          ROOM               4.0
            BOUNDS
             UP           Y                  9.0
            ENDATA
            IMPORTANCES
            """;
        Shell
            .Run("solve", scratch.Write("m.mps", Text))
            .Expect(0, "objective 26,", "line 17: what stands after ENDATA");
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

    internal static Model WithOddNames(Random random, Model model)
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
            "constant",
            "gen",
            "e1",
            "(x",
            "a|b/2",
            "nan",
            new('w', 300),
        ];
        random.Shuffle(names);
        return RandomMips.Rebuilt(model, (index, column) => column with { Name = names[index], Priority = 0 });
    }
}
