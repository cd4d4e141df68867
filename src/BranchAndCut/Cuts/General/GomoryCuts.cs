namespace BranchAndCut.Cuts.General;

/// <summary>Gomory mixed-integer cuts. Each tableau row is rebuilt from its multipliers, so an inexact factorisation weakens a cut but cannot falsify it.</summary>
internal sealed class GomoryCuts(SeparationMode mode) : GeneralSeparator("gomory", mode)
{
    private const int MaxRows = 100;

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
            if (keys[fractional] < -0.01)
                order[fractional++] = i;
        }
        Array.Sort(keys, order, 0, fractional);
        foreach (int tableauRow in order.AsSpan(0, Math.Min(fractional, MaxRows)))
        {
            if (rows.ShouldStop || !lp.TryGetTableauMultipliers(tableauRow, multipliers))
                return;
            rounder.Clear();
            for (int i = 0; i < count; i++)
            {
                if (Math.Abs(multipliers[i]) > 1e-11)
                    rounder.AddRow(i, multipliers[i], rows.Point);
            }
            rounder.WriteGomoryCut(rows);
        }
    }
}
