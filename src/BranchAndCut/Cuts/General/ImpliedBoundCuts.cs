using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Cuts.General;

/// <summary>
/// If a literal z of a binary lowers a column's upper bound from U to u: y ≤ U − (U − u)·z, and likewise for
/// lower bounds (Savelsbergh, 1994).
/// Proof: at z = 0 it is the old bound, and at z = 1 the one that <see cref="Probing"/> has shown.
/// Separation: every implication of every fractional binary is tested.
/// </summary>
internal sealed class ImpliedBoundCuts(SeparationMode mode) : GeneralSeparator("implied-bound", mode)
{
    /// <summary>A bound that moves by less gives no cut, and one that moves by more a badly scaled one.</summary>
    private const double LeastMove = 1e-4,
        MostMove = 1e6;

    private Probing? probing;

    protected override void Separate(SeparationContext rows, LpView lp)
    {
        probing ??= new Probing(lp.Space);
        foreach (int binary in lp.Space.Integers)
        {
            if (!VariableBounds.IsBinary(lp, binary) || !IsFractional(rows.Point[binary]) || rows.ShouldStop)
                continue;
            for (int literal = 2 * binary; literal <= 2 * binary + 1; literal++)
            {
                foreach (var (column, lower, upper) in probing.Of(literal)?.Bounds ?? [])
                {
                    Write(rows, literal, new(column, 1), lp.Upper[column], upper);
                    Write(rows, literal, new(column, -1), -lp.Lower[column], -lower);
                }
            }
        }
    }

    private static void Write(SeparationContext rows, int literal, Term bounded, double always, double implied)
    {
        if (always - implied is not (> LeastMove and < MostMove))
            return;
        Probing.AddTo(rows, literal, always - implied);
        rows.AddTerm(bounded.Column, bounded.Coefficient).AtMost(always);
    }
}
