using BranchAndCut.Lp;

namespace BranchAndCut.Cuts.General;

/// <summary>The bound <c>Slope·x[Switch] + Constant</c> on a continuous column.</summary>
internal readonly record struct VariableBound(int Switch, double Slope, double Constant)
{
    public double ValueAt(ReadOnlySpan<double> point) => Slope * point[Switch] + Constant;
}

/// <summary>The upper bounds that two-term rows put on continuous columns through a binary one.</summary>
internal sealed class VariableBounds
{
    private readonly List<VariableBound>?[] byColumn;

    public VariableBounds(LpView lp)
    {
        byColumn = new List<VariableBound>?[lp.Lower.Length];
        foreach (var row in lp.Rows[..lp.ModelRowCount])
        {
            if (row.Terms.Length != 2)
                continue;
            var (flow, toggle) = lp.IsInteger[row.Terms[0].Column]
                ? (row.Terms[1], row.Terms[0])
                : (row.Terms[0], row.Terms[1]);
            double side = flow.Coefficient > 0 ? row.Upper : row.Lower;
            if (lp.IsInteger[flow.Column] || !IsBinary(lp, toggle.Column) || double.IsInfinity(side))
                continue;
            (byColumn[flow.Column] ??= []).Add(
                new(toggle.Column, -toggle.Coefficient / flow.Coefficient, side / flow.Coefficient)
            );
        }
    }

    public static bool IsBinary(LpView lp, int column) =>
        lp.IsInteger[column] && lp.Lower[column] == 0 && lp.Upper[column] == 1;

    /// <summary>The one that is tightest at the point.</summary>
    public VariableBound? Upper(int column, ReadOnlySpan<double> point)
    {
        if (byColumn[column] is not { } bounds)
            return null;
        var best = bounds[0];
        foreach (var bound in bounds)
        {
            if (bound.ValueAt(point) < best.ValueAt(point))
                best = bound;
        }
        return best;
    }
}
