using BranchAndCut.Cuts;
using BranchAndCut.Highs;
using BranchAndCut.Lp;
using BranchAndCut.Objectives;
using BranchAndCut.Presolve;
using BranchAndCut.Settings;

namespace Micro;

public class SeparatorBenchmarks
{
    private static readonly RootLp Root = new();

    private readonly CutCandidates found = new(Root.Families.Length, [], new Random(0));
    private readonly LpView view = new(
        Root.Lp,
        new TrialLp(Root.Lp, HighsLp.CreateUnscaled, Root.Space, new(0), () => false, _ => { }),
        Root.Space,
        new Domain(Root.Space),
        new Incumbent(Root.Space.Objective, 0)
    );
    private readonly SeparationContext context;
    private Family family = Root.Families[0];

    public SeparatorBenchmarks() => context = new SeparationContext(Root.Space.Model, found, () => false);

    public static IEnumerable<string> Names => Root.Families.Select(each => each.Name);

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => family = Root.Families.First(each => each.Name == Name);

    [Benchmark]
    public int Separate()
    {
        found.Clear();
        return context.Run(Root.Plugins.Separators[family.Index], family, Root.Lp.Point, family.MinViolation, view, 0);
    }
}
