using BranchAndCut.Crude;
using BranchAndCut.Crude.Families;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Experiments.Hunting;
using BranchAndCut.Search;
using BranchAndCut.Settings;

namespace BranchAndCut.Tests.Workbench;

public class HuntTests
{
    [Fact]
    public void ACutThatOnlyFullTanksBreakIsCaughtAndShrunk()
    {
        var found = new Hunt("heel", new() { Seed = 3 }, [crude => new HeelCut(crude!)], default).Run(
            50,
            onPlants: true,
            onModels: false
        );
        Assert.Equal("heel", found?.Finding.Source);
        Assert.Empty(Verifier.Check(found!.Instance!, found.Schedule!).Violations);
        Assert.True(
            found.Instance!.Lines.Count <= 6 && found.Instance.Components.Count == 0,
            InstanceFile.ToJson(found.Instance)
        );
        Assert.Contains(found.Legend, line => line.StartsWith("j: 1 = ", StringComparison.Ordinal));
    }

    /// <summary>Each copy has one kind of coefficient off by a tenth.</summary>
    [Theory]
    [InlineData("stock", "I", 0.9)]
    [InlineData("start-up", "N_", 0.9)]
    [InlineData("start-up-capacity", "N_", 0.9)]
    [InlineData("switch-off", "G_", 1.1)]
    [InlineData("restart-count", "S_", 0.9)]
    [InlineData("vessel-steps", "F_", 1.1)]
    [InlineData("storage-stock", "VS_", 1.1)]
    [InlineData("receiving", "RS_", 0.9)]
    [InlineData("settled-stock", "I00", 0.9)]
    [InlineData("unit-run-out", "N_", 0.9)]
    public void ASubtlyBrokenCopyOfOurFamiliesIsCaught(string family, string columns, double factor)
    {
        var hunt = new Hunt("copy", new(), [crude => new BrokenCopy(crude!, family, columns, factor)], default);
        Assert.Equal("copy", hunt.Run(40, onPlants: true, onModels: false)?.Finding.Source);
    }

    [Theory]
    [InlineData(Slip.FastestOutletOnly)]
    [InlineData(Slip.FastestInletOnly)]
    [InlineData(Slip.RoomAboveOpening)]
    [InlineData(Slip.SendsWhileReceiving)]
    public void APlausibleSlipInACutThatDependsOnThePointIsCaughtWithinTheTemplatesCases(Slip slip)
    {
        var found = new Hunt("refill", new(), [crude => new RefillCuts(crude!, slip)], default).Run(
            40,
            onPlants: true,
            onModels: false
        );
        Assert.Equal("refill", found?.Finding.Source);
        AuditFinding? Audit(Slip each) =>
            new CrudeSolver { Plugins = [crude => new RefillCuts(crude, each)] }
                .Audit(found!.Instance!, found.Schedule!, new() { NodeLimit = 0 })
                .Search.Finding;
        Assert.NotNull(Audit(slip));
        Assert.Null(Audit(Slip.None));
    }

    [Fact]
    public void AnotherLoadedCutIsHuntedOnlyIfItIsNamed()
    {
        static IPlugin Wrong(CrudeModel? _) => new LambdaSeparator("wrong", rows => rows.AddTerm(0, 1).AtMost(-1));
        static Counterexample? HuntWith(Dictionary<string, FamilySettings> named) =>
            new Hunt("stock", new() { Families = named }, [Wrong], default).Run(1, onPlants: true, onModels: false);
        Assert.Null(HuntWith([]));
        Assert.Equal("wrong", HuntWith(new() { ["wrong"] = new() { Mode = SeparationMode.Static } })?.Finding.Source);
    }

    [Fact]
    public void GeneralModelsAreHuntedToo()
    {
        // It rounds each side down, which is wrong with continuous columns or negative coefficients.
        static IPlugin Rounder(CrudeModel? _) => new LambdaSeparator("rounder", rows =>
            {
                foreach (var row in rows.Model.Rows.Where(row => double.IsFinite(row.Upper)))
                {
                    foreach (var term in row.Terms)
                        rows.AddTerm(term.Column, term.Coefficient);
                    rows.AtMost(Math.Floor(row.Upper));
                }
            });
        var hunt = new Hunt("rounder", new(), [Rounder], default);
        Assert.True(hunt.SuitsModels);
        Assert.Single(hunt.Run(100, onPlants: false, onModels: true)!.Model!.Rows);
    }

    [Fact]
    public void AHuntCountsItsRowsAndFailsOnNone()
    {
        Assert.True((long)Shell.Ok("audit", "--hunt", "stock", "--tries", "2", "--json").Json["rowsTested"]! > 20);
        Shell.Run("audit", "--hunt", "feed-spec", "--tries", "1").Expect(2, "nothing was tested");
    }

    private sealed class BrokenCopy(CrudeModel crude, string family, string columns, double factor) : ISeparator
    {
        public string Name => "copy";

        public void Separate(SeparationContext rows)
        {
            var listed = new CutCandidates(1, [], new Random(0));
            new SeparationContext(crude.Model, listed, () => false).Run(
                FamilyCatalog.Make(family, crude),
                new Family(0, family, false, true, new(), new()),
                new double[rows.Point.Length],
                double.NegativeInfinity,
                null,
                0
            );
            foreach (var row in Enumerable.Range(0, listed.Count).Select(listed.ToRow))
            {
                foreach (var (column, value) in row.Terms)
                    rows.AddTerm(
                        column,
                        value
                            * (
                                crude.Model.Columns[column].Name.StartsWith(columns, StringComparison.Ordinal)
                                    ? factor
                                    : 1
                            )
                    );
                if (double.IsFinite(row.Upper))
                    rows.AtMost(row.Upper);
                else
                    rows.AtLeast(row.Lower);
            }
        }
    }
}
