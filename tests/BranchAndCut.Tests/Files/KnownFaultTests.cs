using BranchAndCut.Cli.Files;
using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Tests.Files;

/// <summary>
/// Small inputs of the kinds that users' habits produce, with answers that were computed apart from crudecut.
/// </summary>
public class KnownFaultTests
{
    public static TheoryData<string, string, string, string> Cases
    {
        get
        {
            var cases = new TheoryData<string, string, string, string>();
            foreach (
                string[] cells in File.ReadLines(Repo.Sample("faults/expected.csv"))
                    .Skip(1)
                    .Select(line => line.Split(','))
            )
                cases.Add(cells[0], cells[1], cells[2], cells[3]);
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheAnswerIsRight(string file, string options, string expected, string alternative)
    {
        var words = options
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Prepend(file)
            .Select(word => word.Contains('/') ? Repo.Sample("faults/" + word) : word);
        if (expected.StartsWith("as ", StringComparison.Ordinal))
        {
            static string Plant(string name) =>
                InstanceFile.ToJson(InstanceForms.Load(Repo.Sample("faults/" + name), _ => { }));
            Assert.Equal(Plant(expected[3..]), Plant(file));
            return;
        }
        var run = Shell.Run(["solve", .. words, "--json", "--quiet"]);
        if (expected == "refusal" || (alternative == "refusal" && run.ExitCode == 2))
            Assert.Matches(@"line \d+|cell [A-Z]\d+", run.Expect(2).Error);
        else if (expected == "infeasible")
            Assert.Equal("infeasible", (string?)run.Expect(3).Json["status"]);
        else
        {
            double optimum = double.Parse(expected, CultureInfo.InvariantCulture);
            Assert.Equal("optimal", (string?)run.Expect(0).Json["status"]);
            Assert.Equal(optimum, (double)run.Json["objective"]!, 1e-4 * Math.Abs(optimum));
            Assert.InRange((double)run.Json["gap"]!, 0, 1e-4);
            Assert.DoesNotContain(run.Json["schedule"]?["flows"]!.AsArray() ?? [], flow =>
                (double)flow!["volume"]! < 1e-4 && flow["parcel"] is null
            );
        }
    }

    [Fact]
    public void AnOrderThatIsNotYetDueIsLeftOut()
    {
        var run = Shell.Run("solve", Repo.Sample("faults/plants/order-after-horizon.json"), "--json");
        Assert.Equal("optimal", (string?)run.Expect(0, "due in period 8, after the horizon").Json["status"]);
    }

    [Theory]
    [InlineData("dash2.mps", "x.lp", 8)]
    [InlineData("brackets.mps", "x.lp", 28)]
    [InlineData("spaces.mps", "x.mps", 28)]
    public void AnExportedCopyHasTheOptimum(string file, string copy, double optimum)
    {
        using var scratch = new Scratch();
        Shell.Ok("export", Repo.Sample("faults/models/" + file), "--output", scratch[copy]);
        Assert.Equal(optimum, (double)Shell.Ok("solve", scratch[copy], "--json").Json["objective"]!);
    }
}
