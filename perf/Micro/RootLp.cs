using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Highs;
using BranchAndCut.Hosting;
using BranchAndCut.Lp;
using BranchAndCut.Presolve;
using BranchAndCut.Settings;
using BranchAndCut.Statistics;

namespace Micro;

/// <summary>
/// A mid-size plant's strong LP, solved before any separation, so that every family has rows to find.
/// </summary>
internal sealed class RootLp : IDisposable
{
    public RootLp()
    {
        using var text = new StreamReader(typeof(RootLp).Assembly.GetManifestResourceStream("plant.json")!);
        var settings = new CrudeSettings();
        var crude = CrudeSolver.ModelOf(InstanceFile.Parse(text.ReadToEnd(), "plant"), settings);
        Plugins = new PluginSet(new CrudeSolver().ProblemOf(crude), settings);
        Families = Plugins.ResolveFamilies(settings);
        Space = new SearchSpace(
            crude.Model,
            [
                .. crude.Model.Rows,
                .. Families
                    .Where(family => family.IsListed)
                    .SelectMany(family => Plugins.List(family, crude.Model, () => false)),
            ],
            []
        );
        Lp = new Relaxation(HighsLp.CreateUnscaled, Space, new Profiler(Families.Length), () => false);
        Solve();
    }

    public PluginSet Plugins { get; }

    public Family[] Families { get; }

    public SearchSpace Space { get; }

    public Relaxation Lp { get; }

    public double Solve()
    {
        Lp.Solve(Phase.NodeLp, double.PositiveInfinity);
        return Lp.Bound;
    }

    public void Dispose() => Lp.Dispose();
}
