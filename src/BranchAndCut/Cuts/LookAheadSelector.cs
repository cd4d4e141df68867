namespace BranchAndCut.Cuts;

/// <summary>
/// Solves the LP with each cut alone, and takes those that raise the bound, the best first. With one cut a round it is
/// the expert that learned rules imitate. On a degenerate LP often no single cut gains, and then the usual rule
/// decides.
/// </summary>
internal sealed class LookAheadSelector : ICutSelector
{
    /// <summary>A smaller share of the bound is the LP's noise.</summary>
    private const double LeastGain = 1e-8;

    private readonly ScoreSelector fallback = ScoreSelector.Hybrid();
    private readonly List<(double Bound, double Efficacy, int Candidate)> gaining = [];

    public string Name => "look-ahead";

    public void Select(CutCandidates candidates)
    {
        double bound = candidates.TrialBound();
        gaining.Clear();
        for (int i = 0; i < candidates.Count; i++)
        {
            if (
                candidates.HasRoomFor(i)
                && candidates.TrialBound(i) is var raised
                && raised > bound + LeastGain * Math.Abs(bound)
            )
                gaining.Add((raised, candidates.Efficacy(i), i));
        }
        foreach (var (_, _, candidate) in gaining.OrderDescending())
            candidates.Take(candidate);
        if (gaining.Count == 0)
            fallback.Select(candidates);
    }
}
