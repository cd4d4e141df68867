using BranchAndCut.Lp;
using BranchAndCut.Statistics;
using Microsoft.Extensions.Logging;

namespace BranchAndCut.Tree;

/// <summary>What a search takes from its caller: LP engines, and who listens.</summary>
internal sealed record SearchHooks(Func<ILpEngine> CreateLp)
{
    public ILogger? Logger { get; init; }
    public Action<SearchProgress>? Progress { get; init; }
    public Action<SearchEvent>? Trace { get; init; }

    public Action<CutRecord>? CutLog { get; init; }

    public Func<bool>? ShouldStop { get; init; }
}
