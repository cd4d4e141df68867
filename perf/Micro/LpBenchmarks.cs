using BranchAndCut.Modeling;
using BranchAndCut.Presolve;
using BranchAndCut.Search;

namespace Micro;

public class LpBenchmarks
{
    private static readonly RootLp Root = new();

    private readonly Domain domain = new(Root.Space);
    private Row[] batch = [];
    private int[] batchPlaces = [];
    private BoundChange branch;

    [GlobalSetup]
    public void Prepare()
    {
        Root.Lp.SetBounds(domain);
        Root.Solve();
        Root.Lp.Rows.NoteBasis();
        int column = Root.Space.Integers.MaxBy(index =>
            Math.Abs(Root.Lp.Point[index] - Math.Round(Root.Lp.Point[index]))
        );
        branch = BoundChange.Branch(column, Root.Lp.Point[column], up: true);
        batch =
        [
            .. Root
                .Plugins.List(Root.Families.First(family => family.Name == "quality"), Root.Space.Model, () => false)
                .Take(50),
        ];
        batchPlaces = [.. Enumerable.Range(Root.Lp.Rows.All.Length, batch.Length)];
    }

    /// <summary>The fixed cost of a solve.</summary>
    [Benchmark]
    public double ResolveWithoutPivots()
    {
        Root.Lp.SetBounds(domain);
        return Root.Solve();
    }

    /// <summary>What a queued node costs: the parent's basis, one bound, and the dual simplex.</summary>
    [Benchmark]
    public double WarmResolveAfterBranching()
    {
        domain.Apply(branch);
        Root.Lp.Rows.ReturnToNotedBasis();
        Root.Lp.SetBounds(domain);
        domain.Undo(0);
        return Root.Solve();
    }

    [Benchmark]
    public void AddAndRemoveFiftyRows()
    {
        Root.Lp.Engine.AddRows(batch);
        Root.Lp.Engine.RemoveRows(batchPlaces);
    }
}
