using BranchAndCut.Heuristics;
using BranchAndCut.Hosting;
using BranchAndCut.Plugins;
using BranchAndCut.Statistics;

namespace BranchAndCut.Tree;

/// <summary>
/// What happens before the first LP: the given start is offered, and the opening heuristics run.
/// </summary>
internal sealed class Opening(TreeSearch search, PluginSet plugins, Profiler profiler, bool isBesideRoot)
    : OpeningContext
{
    private readonly SolutionChecker solutions = new(search, plugins, profiler);

    public override ReadOnlySpan<double> Incumbent => search.Incumbent.Values;
    public override double Cutoff => search.Incumbent.Cutoff;
    public override double GlobalBound => search.Queue.Bound;
    public override bool IsBesideRoot => isBesideRoot;
    public override int Seed => search.Settings.Seed;

    public override bool ShouldStop =>
        search.ShouldStop()
        || GlobalBound >= search.Incumbent.GoodEnough
        || (isBesideRoot && search.Root.IsDone && (search.Incumbent.Values is not null || search.HasLeftTree));

    public override bool Submit(ReadOnlySpan<double> solution)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(solution.Length, search.Model.Columns.Count);
        return solutions.OfferIfIntegral(solution);
    }

    public override void RaiseBound(double bound)
    {
        search.Audit?.CheckPruning(bound, solutions.Source, 0);
        search.Queue.RaiseFloor(bound);
        search.Reporter?.Report(always: true);
    }

    public void OfferStart(IReadOnlyList<double> start)
    {
        solutions.Source = "start";
        Submit([.. start]);
    }

    public void RunHeuristics()
    {
        foreach (var heuristic in plugins.Openers.Where(_ => !ShouldStop && search.Settings.NodeLimit != 0))
        {
            using var section = profiler.Enter(Phase.Opening);
            solutions.Source = heuristic.Name;
            try
            {
                heuristic.Open(this);
            }
            catch (Exception error) when (PluginException.Blames(error, search.ShouldStop))
            {
                throw new PluginException(heuristic, error);
            }
        }
    }
}
