using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Cuts;

/// <summary>Every cut of a search, shared by its workers.</summary>
internal sealed class CutPool(int ageLimit)
{
    /// <summary>
    /// Bounds the memory of families with exponentially many rows. Forgetting a row only costs its reallocation.
    /// </summary>
    private const int MaxTerms = 4_000_000;

    private readonly Lock gate = new();
    private readonly Dictionary<long, Cut> byHash = [];

    // A family that can list its rows finds them again faster than a scan would.
    private readonly List<Cut> scanned = [];
    private int terms;

    /// <summary>The pooled twin of a candidate, made and counted as added if it is new.</summary>
    public Cut Intern(CutCandidates candidates, int candidate, object? scope = null)
    {
        var entry = candidates[candidate];
        var row = candidates.Terms(candidate);
        long hash = Hash(row, entry.Lower, entry.Upper);
        lock (gate)
        {
            if (
                byHash.TryGetValue(hash, out var known)
                && (known.Scope is null || known.Scope == scope)
                && IsSame(known.Row, row, entry.Lower, entry.Upper)
            )
                return known;
            terms += row.Length;
            if (terms > MaxTerms)
            {
                byHash.Clear();
                scanned.Clear();
                terms = 0;
            }
            var cut = byHash[hash] = new Cut(candidates.ToRow(candidate), entry.Family, hash) { Scope = scope };
            if (!entry.Family.CanList && !entry.Family.DefinesModel && scope is null)
                scanned.Add(cut);
            entry.Family.CountAdded(1);
            return cut;
        }
    }

    /// <summary>Proposes the violated pooled cuts that are due, and forgets those idle for too long.</summary>
    public void Propose(double[] point, LpRows lp, int depth, int round, CutCandidates candidates)
    {
        lock (gate)
        {
            int kept = 0;
            for (int i = 0; i < scanned.Count; i++)
            {
                var cut = scanned[i];
                if (cut.Family.IsDue(depth, round) && !lp.Contains(cut))
                {
                    double violation = cut.Row.ViolationAt(point);
                    cut.IdleScans = violation > cut.Family.MinViolation ? 0 : cut.IdleScans + 1;
                    if (cut.IdleScans == 0)
                        candidates.Add(cut.Family, cut.Row.Terms, cut.Row.Lower, cut.Row.Upper, violation);
                }
                if (cut.IdleScans <= ageLimit)
                    scanned[kept++] = cut;
                else if (byHash.Remove(cut.Hash))
                    terms -= cut.Row.Terms.Length;
            }
            scanned.RemoveRange(kept, scanned.Count - kept);
        }
    }

    /// <summary>Hashes single-precision values, so that rows which differ only by rounding meet.</summary>
    public static long Hash(ReadOnlySpan<Term> row, double lower, double upper)
    {
        const long Prime = 0x100000001B3;
        long hash =
            (BitConverter.SingleToInt32Bits((float)lower) * Prime) ^ BitConverter.SingleToInt32Bits((float)upper);
        foreach (var term in row)
            hash = (((hash * Prime) ^ term.Column) * Prime) ^ BitConverter.SingleToInt32Bits((float)term.Coefficient);
        return hash;
    }

    private static bool IsSame(Row known, ReadOnlySpan<Term> row, double lower, double upper)
    {
        const double Rounding = 1e-11;
        static bool Close(double a, double b) =>
            a == b || Math.Abs(a - b) <= Rounding * Math.Max(1, Math.Min(Math.Abs(a), Math.Abs(b)));
        if (known.Terms.Length != row.Length || !Close(known.Lower, lower) || !Close(known.Upper, upper))
            return false;
        for (int i = 0; i < row.Length; i++)
        {
            if (known.Terms[i].Column != row[i].Column || !Close(known.Terms[i].Coefficient, row[i].Coefficient))
                return false;
        }
        return true;
    }
}
