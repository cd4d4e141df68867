using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Cuts.General;

/// <summary>
/// Lifted covers of a row read as Σ a(j)·x(j) ≤ b over binaries, complemented so that a > 0, with all other
/// columns at their most harmless bounds. For a cover C, whose weights exceed b:
/// Σ γ(j)·x(j) ≤ |C| − 1.
/// Let ā solve Σ_C min(a(j), ā) = b, and S(r) be the sum of the r largest of those minima. Then γ(j) is the
/// largest r with S(r) &lt; a(j), and at least 1 in C.
/// Proof: not all of C fits. An item heavier than S(r) takes the room of r of its members, and as S is concave,
/// several such items take at least the sum (Letchford and Souli, "On lifted cover inequalities", 2019).
/// Separation: the cover is greedy, once by LP value and once by slack for weight, and then made minimal.
/// </summary>
internal sealed class KnapsackCoverCuts(SeparationMode mode) : GeneralSeparator("knapsack-cover", mode)
{
    private readonly List<Item> items = [],
        cover = [];
    private readonly List<double> sums = [];

    protected override void Separate(SeparationContext rows, LpView lp)
    {
        foreach (var row in lp.Rows[..lp.ModelRowCount])
        {
            for (int sign = -1; sign <= 1; sign += 2)
            {
                double capacity = ReadItems(row, sign, rows.Point, lp);
                if (!(double.IsFinite(capacity) && capacity > 0))
                    continue;
                items.Sort(static (a, b) => (b.Value, b.Weight, b.Column).CompareTo((a.Value, a.Weight, a.Column)));
                if (FindCover(capacity) && Write(rows, capacity))
                    continue;
                items.Sort(
                    static (a, b) =>
                        ((1 - a.Value) / a.Weight, b.Weight, a.Column).CompareTo(
                            ((1 - b.Value) / b.Weight, a.Weight, b.Column)
                        )
                );
                if (FindCover(capacity))
                    Write(rows, capacity);
            }
        }
    }

    /// <summary>
    /// Returns b, widened by all that a solution may exceed it by. It is not finite if the row is of no use.
    /// </summary>
    private double ReadItems(Row row, int sign, ReadOnlySpan<double> point, LpView lp)
    {
        double capacity = sign > 0 ? row.Upper : -row.Lower,
            size = Math.Abs(capacity);
        bool anyFractional = false;
        if (double.IsInfinity(capacity))
            return double.NaN;
        items.Clear();
        foreach (var (column, value) in row.Terms)
        {
            double weight = sign * value,
                least = weight * (weight > 0 ? lp.Lower[column] : lp.Upper[column]);
            capacity -= least;
            size += Math.Abs(least) + Math.Abs(weight);
            if (!VariableBounds.IsBinary(lp, column))
                continue;
            items.Add(new(column, Math.Abs(weight), weight > 0 ? point[column] : 1 - point[column], weight < 0));
            anyFractional |= IsFractional(point[column]);
        }
        return anyFractional
            ? capacity + Tolerances.Feasibility + 4 * row.Terms.Length * Tolerances.Rounding * size
            : double.NaN;
    }

    private bool FindCover(double capacity)
    {
        cover.Clear();
        double weight = 0;
        for (int i = 0; i < items.Count && weight <= capacity; i++)
        {
            cover.Add(items[i]);
            weight += items[i].Weight;
        }
        for (int i = cover.Count - 1; i >= 0; i--)
        {
            if (weight - cover[i].Weight <= capacity)
                continue;
            weight -= cover[i].Weight;
            cover.RemoveAt(i);
        }
        return weight > capacity;
    }

    private bool Write(SeparationContext rows, double capacity)
    {
        cover.Sort(static (a, b) => b.Weight.CompareTo(a.Weight));
        double level = 0,
            rest = capacity;
        for (int heavy = cover.Count; heavy > 0; heavy--)
        {
            level = rest / heavy;
            if (level <= cover[heavy - 1].Weight)
                break;
            rest -= cover[heavy - 1].Weight;
        }
        sums.Clear();
        foreach (var item in cover)
            sums.Add((sums.Count == 0 ? 0 : sums[^1]) + Math.Min(item.Weight, level));
        double violation = 1 - cover.Count,
            side = cover.Count - 1;
        foreach (var item in items)
        {
            int found = sums.BinarySearch(item.Weight),
                lifted = found < 0 ? ~found : found;
            if (lifted == 0 && item.Weight >= cover[^1].Weight && cover.Contains(item))
                lifted = 1;
            if (lifted == 0)
                continue;
            rows.AddTerm(item.Column, item.IsComplemented ? -lifted : lifted);
            side -= item.IsComplemented ? lifted : 0;
            violation += lifted * item.Value;
        }
        rows.AtMost(side);
        return violation > LeastFraction;
    }

    private readonly record struct Item(int Column, double Weight, double Value, bool IsComplemented);
}
