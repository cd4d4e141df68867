using System.IO.Compression;
using System.Text;
using Peers;

namespace BranchAndCut.Tests.Engine;

public class ModelFileTests
{
    // Maximise 4x + 2y − f + 10, with 2 ≤ 2x + 2y ≤ 9, f ≥ x − 6, x ≤ 3: x = 3, y = 1, f = −3.
    private const string Mps = """
        NAME demo
        OBJSENSE
            MAX
        ROWS
         N obj
         L cap
         G link
        COLUMNS
            M1 'MARKER' 'INTORG'
            x obj 4 cap 2
            x link -1
            y obj 2 cap 2
            M2 'MARKER' 'INTEND'
            f obj -1 link 1
        RHS
            rhs obj -10 cap 9
            rhs link -6
        RANGES
            rng cap 7
        BOUNDS
         UP bnd x 3
         UP bnd y 100
         FR bnd f
        ENDATA

        """;

    [Theory]
    [InlineData("m.mps")]
    [InlineData("m.MPS.gz")]
    [InlineData("m.lp")]
    public void GeneralModelsSolveWithValuesByName(string name)
    {
        using var scratch = new Scratch();
        if (name == "m.lp")
            Shell.Ok("export", scratch.Write("source.mps", Mps), "--output", scratch[name]);
        else
        {
            using var file = File.Create(scratch[name]);
            using Stream stream = name == "m.mps" ? file : new GZipStream(file, CompressionMode.Compress);
            stream.Write(Encoding.UTF8.GetBytes(Mps));
        }
        var result = Shell.Ok("solve", scratch[name], "--json", "--output", scratch["r.json"]).Json;
        Assert.Equal((27, 27), ((double)result["objective"]!, (double)result["bound"]!));
        Assert.Equal([3, 1, -3], ((string[])["x", "y", "f"]).Select(column => (double)result["values"]![column]!));
        Shell.Ok("audit", scratch[name], scratch["r.json"]);
    }

    [Theory]
    [InlineData("m.mps", "ENDATA", "QUADOBJ\n    x x 2\nENDATA", "quadratic")]
    [InlineData("m.mps", "ENDATA", "SOS\n S1 SOS s1\n    x 1\n    y 2\nENDATA", "SOS")]
    [InlineData("m.mps", " FR bnd f", " SC bnd f 4", "semi-continuous")]
    [InlineData("m.mps", Mps, "hello", "not a valid")]
    [InlineData("m.lp", Mps, "min\n obj: x + [ 2 x^2 ]/2\nst\n c: x >= 1\nend\n", "quadratic")]
    [InlineData("m.lp", Mps, "min\n obj: x + y\nst\n c: x + y >= 1\nsos\n s1: S1:: x:1 y:2\nend\n", "SOS")]
    [InlineData(
        "m.lp",
        Mps,
        "min\n obj: x\nst\n c: x >= 1\nbounds\n 2 <= x <= 5\nsemi-continuous\n x\nend\n",
        "semi-continuous"
    )]
    public void WhatTheEngineCannotDoIsRefusedByName(string name, string from, string to, string phrase)
    {
        using var scratch = new Scratch();
        Shell
            .Run("solve", scratch.Write(name, Mps.Replace(from, to, StringComparison.Ordinal)))
            .Expect(2, name, phrase);
    }

    [Theory]
    [InlineData("orig", "mps")]
    [InlineData("a2", "lp")]
    [InlineData("su", "mps")]
    [InlineData("strong", "mps")]
    [InlineData("strong", "lp")]
    public void AnExportedModelHasTheOptimum(string formulation, string extension)
    {
        using var scratch = new Scratch();
        Shell.Ok("export", Repo.PathOf("lee-1"), "--formulation", formulation, "--output", scratch["m." + extension]);
        Assert.Equal(217.6667, HighsMip.Solve(scratch["m." + extension], 600, 0).Objective!.Value, 1e-3);
    }
}
