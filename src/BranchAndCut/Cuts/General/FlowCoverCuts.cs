using System.Runtime.InteropServices;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Cuts.General;

/// <summary>
/// Generalised flow covers (Van Roy and Wolsey, 1986). A row is read as Σ in − Σ out ≤ b, with each flow y(j) ≤
/// u(j)·x(j) for a binary x(j). A cover is a set C of inflows and D of outflows with λ = u(C) − u(D) − b > 0. For
/// any set L of the other outflows:
/// Σ_C (y(j) + max(0, u(j) − λ)·(1 − x(j))) ≤ b + u(D) + λ·Σ_L x(j) + Σ y(j) over the outflows in neither.
/// Proof: with no large arc of C shut and none of L open, the row implies it. Otherwise the left side is at most
/// u(C) less λ for each large arc that is shut, and the right side at least u(C) − λ plus λ for each open arc of
/// L.
/// Separation: the cover is greedy, and L takes the outflows with λ·x(j) &lt; y(j).
/// </summary>
internal sealed class FlowCoverCuts(SeparationMode mode) : GeneralSeparator("flow-cover", mode)
{
    private readonly List<Arc> arcs = [];
    private VariableBounds? bounds;
    private SparseSum? cut;
    private double supplyError;

    protected override void Separate(SeparationContext rows, LpView lp)
    {
        bounds ??= new VariableBounds(lp);
        cut ??= new SparseSum(lp.Lower.Length);
        foreach (var row in lp.Rows[..lp.ModelRowCount])
        {
            for (int sign = -1; sign <= 1; sign += 2)
            {
                double supply = ReadArcs(row, sign, rows.Point, lp, bounds);
                if (double.IsFinite(supply) && FindCover(supply) is > LeastFraction and double excess)
                    Write(cut, supply, excess, rows, lp);
            }
        }
    }

    /// <summary>
    /// Returns the supply b of <c>inflows − outflows ≤ b</c>, which is not finite if the row has no such form.
    /// </summary>
    private double ReadArcs(Row row, int sign, ReadOnlySpan<double> point, LpView lp, VariableBounds switches)
    {
        arcs.Clear();
        double supply = sign > 0 ? row.Upper : -row.Lower;
        bool anyFractional = false;
        supplyError = 0;
        foreach (var (column, value) in row.Terms)
        {
            double lower = lp.Lower[column],
                range = lp.Upper[column] - lower;
            supply -= sign * value * lower;
            supplyError += Tolerances.Rounding * (Math.Abs(value * lower) + Math.Abs(supply));
            int toggle = VariableBounds.IsBinary(lp, column) ? column : -1;
            if (switches.Upper(column, point) is { Slope: > 0 } bound && bound.Constant <= lower)
            {
                toggle = bound.Switch;
                range = Math.Min(range, bound.Slope);
            }
            double open = toggle < 0 ? 1 : point[toggle];
            anyFractional |= IsFractional(open);
            if (range > 0)
                arcs.Add(new(column, Math.Abs(value), sign * value > 0, Math.Abs(value) * range, toggle, open));
        }
        return anyFractional ? supply : double.NaN;
    }

    /// <summary>
    /// Starts from the arcs that carry flow, and gives up the least open inflows while a cover remains. Returns its
    /// excess capacity.
    /// </summary>
    private double FindCover(double supply)
    {
        var all = CollectionsMarshal.AsSpan(arcs);
        all.Sort(static (a, b) => a.Open != b.Open ? a.Open.CompareTo(b.Open) : a.Column.CompareTo(b.Column));
        double excess = -supply;
        foreach (ref var arc in all)
        {
            arc.InCover =
                double.IsFinite(arc.Capacity)
                && (
                    arc.IsInflow
                        ? arc.Open > Tolerances.Integrality
                        : arc.Toggle >= 0 && arc.Open > 1 - Tolerances.Integrality
                );
            if (arc.InCover)
                excess += arc.IsInflow ? arc.Capacity : -arc.Capacity;
        }
        foreach (ref var arc in all)
        {
            if (!arc.InCover || excess <= LeastFraction + (arc.IsInflow ? arc.Capacity : 0) || !arc.IsInflow)
                continue;
            arc.InCover = false;
            excess -= arc.Capacity;
        }
        return excess;
    }

    private void Write(SparseSum sum, double supply, double excess, SeparationContext rows, LpView lp)
    {
        sum.Clear();
        sum.AddConstant(-supply);
        // The excess is a difference of capacities, which a big M makes huge, and it is a coefficient of every switch.
        double excessError = supplyError;
        foreach (var arc in arcs)
            excessError += double.IsFinite(arc.Capacity) ? arcs.Count * Tolerances.Rounding * arc.Capacity : 0;
        sum.AddError((arcs.Count + 1) * excessError);
        foreach (var arc in arcs)
        {
            double flow = arc.Scale * (rows.Point[arc.Column] - lp.Lower[arc.Column]);
            if (arc.IsInflow && !arc.InCover)
                continue;
            if (!arc.IsInflow && arc.InCover)
                sum.AddConstant(-arc.Capacity);
            else if (!arc.IsInflow && arc.Toggle >= 0 && excess * arc.Open < flow)
                sum.Add(arc.Toggle, -excess);
            else
            {
                double signed = arc.IsInflow ? arc.Scale : -arc.Scale;
                sum.Add(arc.Column, signed);
                sum.AddConstant(-signed * lp.Lower[arc.Column]);
                if (!arc.IsInflow || arc.Toggle < 0 || arc.Capacity <= excess)
                    continue;
                sum.Add(arc.Toggle, excess - arc.Capacity);
                sum.AddConstant(arc.Capacity - excess);
            }
        }
        sum.WriteAsCut(rows, lp);
    }

    /// <summary>
    /// The flow <c>Scale·(x − lower)</c>, at most <c>Capacity</c>, and zero unless the binary <c>Toggle</c> (if not −1)
    /// is set.
    /// </summary>
    private record struct Arc(int Column, double Scale, bool IsInflow, double Capacity, int Toggle, double Open)
    {
        public bool InCover { get; set; }
    }
}
