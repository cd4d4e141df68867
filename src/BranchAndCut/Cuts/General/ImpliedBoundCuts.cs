namespace BranchAndCut.Cuts.General;

/// <summary>Where one value of a binary tightens another column's bound through a short row, the bound is interpolated between the two values.</summary>
internal sealed class ImpliedBoundCuts(SeparationMode mode) : GeneralSeparator("implied-bound", mode)
{
    private const int MaxRowLength = 12;

    private List<(Term Bounded, Term Toggle, double Side)>? implications;

    protected override void Separate(SeparationContext rows, LpView lp)
    {
        if (implications is null)
        {
            implications = [];
            foreach (var row in lp.Rows[..lp.ModelRowCount])
            {
                if (row.Terms.Length > MaxRowLength)
                    continue;
                Collect(row, 1, row.Upper, lp, implications);
                Collect(row, -1, -row.Lower, lp, implications);
            }
        }
        foreach (var (bounded, toggle, side) in implications)
            rows.AddTerm(bounded.Column, bounded.Coefficient).AddTerm(toggle.Column, toggle.Coefficient).AtMost(side);
    }

    private static void Collect(Row row, int sign, double slack, LpView lp, List<(Term, Term, double)> found)
    {
        foreach (var (column, value) in row.Terms)
            slack -= sign * value * (sign * value > 0 ? lp.Lower[column] : lp.Upper[column]);
        if (!double.IsFinite(slack))
            return;
        slack += 4 * Tolerances.Rounding * row.Terms.Length * ActivityRange.Of(row.Terms, lp.Lower, lp.Upper).Magnitude;
        foreach (var (toggle, toggleValue) in row.Terms)
        {
            if (!VariableBounds.IsBinary(lp, toggle))
                continue;
            foreach (var (column, value) in row.Terms)
            {
                // How far the column can move from its harmless bound while the binary takes its harmful value.
                double range = lp.Upper[column] - lp.Lower[column],
                    reach = Math.Max(0, slack - Math.Abs(toggleValue)) / Math.Abs(value);
                if (lp.IsInteger[column])
                    reach = Math.Floor(reach + 1e-6);
                double loss = range - reach;
                if (column == toggle || loss is not (> 1e-4 and < 1e6))
                    continue;
                int direction = Math.Sign(sign * value);
                double side = direction > 0 ? lp.Upper[column] : -lp.Lower[column];
                found.Add(
                    sign * toggleValue > 0
                        ? (new(column, direction), new(toggle, loss), side)
                        : (new(column, direction), new(toggle, -loss), side - loss)
                );
            }
        }
    }
}
