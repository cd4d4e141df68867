namespace BranchAndCut.Cuts;

/// <summary>
/// The built-in selection rules: take cuts by falling score, and skip those too parallel to one taken.
/// </summary>
internal sealed class ScoreSelector(string name, Func<CutCandidates, int, double> score, double maxParallelism)
    : ICutSelector
{
    private double[] keys = [],
        spread = [];
    private int[] order = [];

    public string Name => name;

    public static ScoreSelector MostViolated() => new("most-violated", (cuts, i) => cuts.Violation(i), 1);

    public static ScoreSelector Efficacy() => new("efficacy", (cuts, i) => cuts.Efficacy(i), 1);

    public static ScoreSelector Random() => new("random", (cuts, _) => cuts.Random.NextDouble(), 1);

    public static ScoreSelector Hybrid() =>
        new("hybrid", (cuts, i) => cuts.Efficacy(i) * (1 + 0.1 * cuts.ObjectiveParallelism(i)), 0.9);

    public void Select(CutCandidates candidates)
    {
        int count = candidates.Count,
            defining = candidates.Taken.Length;
        if (keys.Length < count)
        {
            keys = new double[2 * count];
            order = new int[2 * count];
        }
        for (int i = 0; i < count; i++)
        {
            keys[i] = -score(candidates, i);
            order[i] = i;
        }
        Array.Sort(keys, order, 0, count);
        foreach (int candidate in order.AsSpan(0, count))
        {
            if (!candidates.HasRoomFor(candidate))
                continue;
            if (maxParallelism >= 1 || !IsParallel(candidates, candidate, candidates.Taken[defining..]))
                candidates.Take(candidate);
        }
    }

    private bool IsParallel(CutCandidates candidates, int candidate, ReadOnlySpan<int> others)
    {
        if (others.IsEmpty)
            return false;
        var terms = candidates.Terms(candidate);
        if (terms.IsEmpty)
            return false;
        if (spread.Length <= terms[^1].Column)
            spread = new double[2 * terms[^1].Column + 1];
        // Spread out by column, the candidate meets each other row in one pass over that row.
        foreach (var (column, coefficient) in terms)
            spread[column] = coefficient;
        bool isParallel = false;
        for (int i = 0; i < others.Length && !isParallel; i++)
        {
            double product = 0;
            foreach (var (column, coefficient) in candidates.Terms(others[i]))
            {
                if (column >= spread.Length)
                    break;
                product += spread[column] * coefficient;
            }
            isParallel = Math.Abs(product) / (candidates[candidate].Norm * candidates[others[i]].Norm) > maxParallelism;
        }
        foreach (var term in terms)
            spread[term.Column] = 0;
        return isParallel;
    }
}
