using System.Text.RegularExpressions;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Highs;
using Peers;

namespace BranchAndCut.Tests.Engine;

/// <summary>What we export means the same to CBC, GLPK and HiGHS.</summary>
public partial class PeerReadingTests
{
    [FactWith("cbc", "glpsol")]
    public void AnExportedPlantHasItsOptimumEverywhere()
    {
        using var scratch = new Scratch();
        foreach (string formulation in (string[])["orig", "a2", "su", "strong"])
        {
            foreach (string file in (string[])[scratch["m.lp"], scratch["m.mps"]])
            {
                Shell.Ok("export", Repo.PathOf("lee-1"), "--formulation", formulation, "--output", file);
                Assert.All(Optima(file), optimum => Assert.Equal(217.6667, optimum, 1e-3));
            }
        }
    }

    [FactWith("cbc", "glpsol")]
    public void AnExportedModelHasItsOptimumEverywhere()
    {
        using var scratch = new Scratch();
        int compared = 0;
        Seeded.Check(120, random =>
        {
            var plain = ModelDialectTests.WithOddNames(random, RandomMips.Draw(random, mixed: true));
            plain = RandomMips.Rebuilt(plain, rowScale: _ => random.Pick(0, 1, 1));
            if (RandomMips.Optimum(plain) is not { } expected)
                return;
            var model = RandomMips.Rebuilt(plain, (_, column) =>
                column.IsInteger ? column with { Upper = column.Upper + 0.5 } : column
            );
            using (var file = File.Create(scratch["m.lp"]))
                ModelFile.Write(model, file, asLp: true);
            Assert.All(Optima(scratch["m.lp"]), optimum => Assert.Equal(expected, optimum, 1e-4));
            compared++;
        });
        Assert.True(compared > 80, $"only {compared} models were feasible");
    }

    private static double[] Optima(string file)
    {
        static double Number(Regex pattern, string output) =>
            pattern.Match(output) is { Success: true } match
                ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
                : throw new InvalidDataException(output);
        string format = Path.GetExtension(file) == ".lp" ? "--lp" : "--freemps";
        return
        [
            Number(CbcOptimum(), Programs.Run("cbc", file, "-preprocess", "off", "-solve", "-solution", "stdout")),
            Number(GlpkOptimum(), Programs.Run("glpsol", format, file, "--output", "/dev/stdout")),
            HighsMip.Solve(file, 600, 0, presolve: false).Objective!.Value,
        ];
    }

    [GeneratedRegex(@"\nOptimal - objective value +(\S+)")]
    private static partial Regex CbcOptimum();

    [GeneratedRegex(@"OPTIMAL\s+Objective: +\S+ = (\S+)")]
    private static partial Regex GlpkOptimum();
}
