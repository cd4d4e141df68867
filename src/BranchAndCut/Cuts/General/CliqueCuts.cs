using BranchAndCut.Lp;

namespace BranchAndCut.Cuts.General;

/// <summary>
/// For literals of binaries of which no two can hold together: Σ literal ≤ 1 (Padberg, 1973). A literal that
/// cannot hold at all gets literal ≤ 0.
/// Proof: <see cref="Probing"/> has shown each pair to leave no solution.
/// Separation: greedy from each fractional literal, by falling LP value. A violated clique then takes in literals
/// at 0.
/// </summary>
internal sealed class CliqueCuts(SeparationMode mode) : GeneralSeparator("clique", mode)
{
    private const int MaxCandidates = 1000,
        MaxExtension = 30;

    private readonly List<int> clique = [];
    private Probing? probing;

    protected override void Separate(SeparationContext rows, LpView lp)
    {
        probing ??= new Probing(lp.Space);
        int[] candidates = Candidates(rows, lp);
        var covered = new HashSet<int>();
        foreach (int literal in candidates)
        {
            if (rows.ShouldStop)
                return;
            if (probing.Of(literal) is not { IsPossible: false })
                continue;
            Probing.AddTo(rows, literal, 1);
            rows.AtMost(0);
        }
        foreach (int start in candidates)
        {
            if (covered.Contains(start) || rows.ShouldStop)
                continue;
            clique.Clear();
            clique.Add(start);
            double sum = Probing.ValueOf(start, rows.Point);
            foreach (int literal in candidates)
            {
                if (Joins(literal, probing))
                    sum += Probing.ValueOf(literal, rows.Point);
            }
            if (sum <= 1 + LeastFraction)
                continue;
            covered.UnionWith(clique);
            Extend(start, probing);
            foreach (int literal in clique)
                Probing.AddTo(rows, literal, 1);
            rows.AtMost(1);
        }
    }

    private static int[] Candidates(SeparationContext rows, LpView lp)
    {
        var found = new List<(double Key, int Literal)>();
        foreach (int column in lp.Space.Integers)
        {
            if (!VariableBounds.IsBinary(lp, column) || !IsFractional(rows.Point[column]))
                continue;
            found.Add((-rows.Point[column], 2 * column));
            found.Add((rows.Point[column] - 1, 2 * column + 1));
        }
        return
        [
            .. found
                .OrderBy(entry => Math.Abs(entry.Key + 0.5))
                .Take(MaxCandidates)
                .Order()
                .Select(entry => entry.Literal),
        ];
    }

    private bool Joins(int literal, Probing conflicts)
    {
        foreach (int member in clique)
        {
            if (member / 2 == literal / 2 || !conflicts.AreInConflict(member, literal))
                return false;
        }
        clique.Add(literal);
        return true;
    }

    private void Extend(int start, Probing conflicts)
    {
        if (conflicts.Of(start)?.Excluded is not { } excluded)
            return;
        for (
            int literal = 0, most = clique.Count + MaxExtension;
            literal < excluded.Length && clique.Count < most;
            literal++
        )
        {
            if (excluded[literal] && Joins(literal, conflicts))
                conflicts.Of(literal);
        }
    }
}
