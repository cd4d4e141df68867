using BranchAndCut.Crude.Schedules;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Crude.Tidying;

/// <summary>What tidying may spend.</summary>
internal static class Allowance
{
    /// <summary>In a model of more columns only the stays are trimmed, as its LP would take too long.</summary>
    public const long MostColumns = 150_000;

    private const double TimeShare = 0.05,
        MostSeconds = 2;

    /// <summary>The shares of what a proof leaves of the gap, and of the gap without a proof.</summary>
    private const double ProvedShare = 0.9,
        OpenShare = 0.5;

    /// <summary>However wide the gap is set, the cost rises by no more than this share.</summary>
    private const double MostShare = 1e-3;

    /// <summary>The end of a time limit, which a search gives up unless it is near a proof.</summary>
    public static double Seconds(double? timeLimit, long columns) =>
        columns <= MostColumns ? Math.Min(TimeShare * timeLimit ?? 0, MostSeconds) : 0;

    public static bool IsFarFromProof(SearchProgress state, double gap) =>
        state.Best is not null && !(state.Gap <= 2 * gap);

    /// <summary>Nothing under linear blending, whose optima are compared with published ones.</summary>
    public static double Cost(SearchResult search, CrudeSettings settings)
    {
        double share =
            search.Status == SearchStatus.Optimal
                ? ProvedShare * (settings.Gap - search.Gap ?? 0)
                : OpenShare * settings.Gap;
        return settings.Blending == Blending.Exact
            ? Math.Clamp(share, 0, MostShare) * Math.Abs(search.Objective ?? 0)
            : 0;
    }
}
