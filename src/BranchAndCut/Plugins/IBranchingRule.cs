using BranchAndCut.Search;

namespace BranchAndCut.Branching;

/// <summary>A rule that picks the column on which a node is split.</summary>
public interface IBranchingRule : IPlugin
{
    /// <summary>Returns one of <see cref="NodeContext.Fractional"/>, which is never empty.</summary>
    int Select(BranchingContext node);
}
