using BranchAndCut.Search;

namespace BranchAndCut.Cuts;

/// <summary>A rule that decides which of a round's optional cuts enter the LP.</summary>
public interface ICutSelector : IPlugin
{
    /// <summary>Calls <see cref="CutCandidates.Take"/> on the cuts it wants, best first.</summary>
    void Select(CutCandidates candidates);
}
