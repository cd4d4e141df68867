namespace BranchAndCut.Search;

/// <summary>Four relaxations that show what one family adds. Each is optimal once it finds no violated row.</summary>
public sealed class FamilyGains
{
    internal FamilyGains(SearchResult baseline, SearchResult alone, SearchResult others, SearchResult together) =>
        (Baseline, Alone, Others, Together) = (baseline, alone, others, together);

    /// <summary>With the defining families only.</summary>
    public SearchResult Baseline { get; }

    /// <summary>With those and the family.</summary>
    public SearchResult Alone { get; }

    /// <summary>With every other family that is not off.</summary>
    public SearchResult Others { get; }

    /// <summary>With those and the family.</summary>
    public SearchResult Together { get; }
}
