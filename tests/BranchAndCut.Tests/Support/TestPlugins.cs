using BranchAndCut.Branching;
using BranchAndCut.Cuts;
using BranchAndCut.Heuristics;
using BranchAndCut.Search;

namespace BranchAndCut.Tests.Support;

internal sealed class LambdaSeparator(string name, Action<SeparationContext> separate, bool definesModel = false)
    : ISeparator
{
    public string Name => name;

    public bool DefinesModel => definesModel;

    public void Separate(SeparationContext rows) => separate(rows);
}

internal sealed class LambdaSelector(Action<CutCandidates> select) : ICutSelector
{
    public string Name => "lambda-selector";

    public void Select(CutCandidates candidates) => select(candidates);
}

internal sealed class LambdaHeuristic(Action<HeuristicContext> run) : IHeuristic
{
    public string Name => "lambda";

    public void Run(HeuristicContext node) => run(node);
}

/// <summary>Public, so that <c>--plugin</c> finds it in the test assembly. It fails below the root.</summary>
public sealed class FailingSeparator : ISeparator
{
    public string Name => "failing";

    public void Separate(SeparationContext rows)
    {
        if (rows.Depth > 1)
            throw new InvalidOperationException("out of ideas");
    }
}

/// <summary>All three rules in one class, counting its calls.</summary>
internal sealed class CountingRules : ICutSelector, IBranchingRule, INodeSelector
{
    public string Name => "counting";

    public int[] Calls { get; } = new int[3];

    public void Select(CutCandidates candidates) => Calls[0] += candidates.Take(candidates.Count - 1) ? 1 : 0;

    public int Select(BranchingContext node) => node.Fractional[Calls[1]++ % node.Fractional.Length];

    public double Key(double bound, int depth) => Calls[2]++;

    public bool ShouldPlunge(double childBound, double globalBound, double cutoff) => false;
}
