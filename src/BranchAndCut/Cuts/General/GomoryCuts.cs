using BranchAndCut.Lp;

namespace BranchAndCut.Cuts.General;

/// <summary>
/// Gomory's mixed-integer cuts (1960). For a tableau row x + Σ a(j)·y(j) = b, with x integer, y ≥ 0 and f the
/// fraction of b, they are the rounding cuts of <see cref="MixedIntegerRounder"/>, which states the inequality
/// and its proof.
/// Separation: one for each of the most fractional basic columns. Each tableau row is rebuilt from its
/// multipliers, so an inexact factorisation weakens a cut but cannot falsify it.
/// </summary>
internal sealed class GomoryCuts(SeparationMode mode) : GeneralSeparator("gomory", mode)
{
    private const int MaxRows = 100;

    /// <summary>Tableau rows are dense. At the root, the first few of a round may have this many terms.</summary>
    private const int DenseLength = 2700,
        DenseRows = 22;

    /// <summary>
    /// A basic column nearer to a whole number gives no cut, and a smaller multiplier is the factorisation's noise.
    /// </summary>
    private const double LeastDistance = 0.01,
        LeastMultiplier = 1e-11;

    private MixedIntegerRounder? rounder;
    private int[] basic = [],
        order = [];
    private double[] multipliers = [],
        keys = [];

    protected override void Separate(SeparationContext rows, LpView lp)
    {
        int count = lp.Rows.Length,
            fractional = 0;
        if (basic.Length < count)
        {
            basic = new int[2 * count];
            order = new int[2 * count];
            multipliers = new double[2 * count];
            keys = new double[2 * count];
        }
        if (count == 0 || !lp.TryGetBasicVariables(basic))
            return;
        rounder ??= new MixedIntegerRounder(lp);
        for (int i = 0; i < count; i++)
        {
            if (basic[i] < 0 || !lp.IsInteger[basic[i]])
                continue;
            keys[fractional] = -Math.Abs(rows.Point[basic[i]] - Math.Round(rows.Point[basic[i]]));
            if (keys[fractional] < -LeastDistance)
                order[fractional++] = i;
        }
        Array.Sort(keys, order, 0, fractional);
        for (int rank = 0; rank < Math.Min(fractional, MaxRows); rank++)
        {
            int tableauRow = order[rank];
            rounder.AllowedLength = rows.Depth == 0 && rank < DenseRows ? DenseLength : 0;
            if (rows.ShouldStop || !lp.TryGetTableauMultipliers(tableauRow, multipliers))
                return;
            rounder.Clear();
            for (int i = 0; i < count; i++)
            {
                if (Math.Abs(multipliers[i]) > LeastMultiplier)
                    rounder.AddRow(i, multipliers[i], rows.Point);
            }
            rounder.WriteGomoryCut(rows);
        }
    }
}
