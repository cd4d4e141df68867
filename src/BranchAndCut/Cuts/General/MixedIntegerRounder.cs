using System.Runtime.InteropServices;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Cuts.General;

/// <summary>
/// Combines LP rows into one equation and derives a mixed-integer rounding cut from it, using global bounds only.
/// With Σ a(j)·x(j) + Σ c(k)·y(k) ≤ b over integer x ≥ 0 and continuous y ≥ 0, and f and f(j) the fractions of b
/// and a(j):
/// Σ (⌊a(j)⌋ + max(0, f(j) − f)/(1 − f))·x(j) + Σ min(0, c(k))/(1 − f)·y(k) ≤ ⌊b⌋.
/// Proof: round a(j) down if f(j) ≤ f, and else up with the difference as a continuous term. That leaves z − s ≤
/// b with z whole and s ≥ 0. Either z ≤ ⌊b⌋, or s ≥ z − b ≥ (1 − f)·(z − ⌊b⌋) (Nemhauser and Wolsey, 1990).
/// </summary>
internal sealed class MixedIntegerRounder(LpView lp)
{
    /// <summary>A side this close to a whole number gives a cut that is mostly rounding error.</summary>
    private const double LeastFraction = 0.01;
    private const int MaxDivisors = 8;

    /// <summary>
    /// The least efficacy of a cut, the size below which a figure is no divisor, and the side beyond which its
    /// fraction is noise.
    /// </summary>
    private const double LeastEfficacy = 1e-5,
        LeastDivisor = 1e-6,
        LargestSide = 1e7;

    private readonly SparseSum shifted = new(lp.Lower.Length),
        cut = new(lp.Lower.Length);
    private readonly List<Distance> slacks = [],
        distances = [];
    private readonly List<double> divisors = [];

    /// <summary>The side of the equation in distances, and how far rounding may have moved the equation.</summary>
    private double shiftedSide,
        error;

    private enum Origin
    {
        ColumnLower,
        ColumnUpper,
        VariableUpper,
        RowLower,
        RowUpper,
    }

    /// <summary>The columns' part of the equation.</summary>
    public SparseSum Equation { get; } = new(lp.Lower.Length);

    /// <summary>A cut may have this many terms, even if that is dense.</summary>
    public int AllowedLength { get; set; }

    public VariableBounds Bounds { get; } = new(lp);

    public void Clear()
    {
        Equation.Clear();
        slacks.Clear();
    }

    /// <summary>Adds a multiple of a row, as an equation with its slack to the nearer side.</summary>
    public void AddRow(int index, double factor, ReadOnlySpan<double> point)
    {
        var row = lp.Rows[index];
        double activity = row.ActivityAt(point);
        bool atUpper = row.Upper - activity <= activity - row.Lower;
        double rowSide = atUpper ? row.Upper : row.Lower;
        if (double.IsInfinity(rowSide))
            return;
        Equation.AddRow(row, factor);
        Equation.AddConstant(-factor * rowSide);
        if (row.Lower == row.Upper)
            return;
        bool integral = rowSide == Math.Round(rowSide);
        foreach (var term in row.Terms)
            integral &= lp.IsInteger[term.Column] && term.Coefficient == Math.Round(term.Coefficient);
        slacks.Add(
            new(
                atUpper ? Origin.RowUpper : Origin.RowLower,
                index,
                atUpper ? factor : -factor,
                Math.Abs(rowSide - activity),
                integral
            )
        );
    }

    /// <summary>
    /// Writes the cut of the equation as it stands. For a tableau row this is Gomory's mixed-integer cut.
    /// </summary>
    public void WriteGomoryCut(SeparationContext rows)
    {
        if (Shift(rows.Point, useVariableBounds: false) && Efficacy(1) > 0)
            Write(rows, 1);
    }

    /// <summary>Tries several divisors, of both signs, and writes the best cut. False if none is violated.</summary>
    public bool WriteBestCut(SeparationContext rows)
    {
        if (!Shift(rows.Point, useVariableBounds: true))
            return false;
        divisors.Clear();
        foreach (var distance in distances)
        {
            double size = Math.Abs(distance.Coefficient);
            if (
                distance.IsInteger
                && distance.Value > Tolerances.Integrality
                && size > LeastDivisor
                && divisors.Count < MaxDivisors
                && !divisors.Contains(size)
            )
                divisors.Add(size);
        }
        double best = 0,
            bestEfficacy = LeastEfficacy;
        foreach (double divisor in divisors)
        {
            Consider(divisor, ref best, ref bestEfficacy);
            Consider(-divisor, ref best, ref bestEfficacy);
        }
        if (best == 0)
            return false;
        double first = best;
        for (int split = 2; split <= 8; split *= 2)
            Consider(first / split, ref best, ref bestEfficacy);
        Write(rows, best);
        return true;
    }

    private static double Rounded(in Distance distance, double divisor, double fraction)
    {
        double value = distance.Coefficient / divisor;
        if (!distance.IsInteger)
            return Math.Min(0, value) / (1 - fraction);
        // Measured from the ceiling, a tiny negative value keeps its digits. Its slack may range over billions.
        double floor = Math.Floor(value);
        return value - floor <= fraction ? floor : floor + 1 + (value - (floor + 1)) / (1 - fraction);
    }

    private void Consider(double divisor, ref double best, ref double bestEfficacy)
    {
        double efficacy = Efficacy(divisor);
        if (efficacy > bestEfficacy)
        {
            best = divisor;
            bestEfficacy = efficacy;
        }
    }

    /// <summary>
    /// Restates the equation in nonnegative distances from the nearest bounds. False if a column has no bound.
    /// </summary>
    private bool Shift(ReadOnlySpan<double> point, bool useVariableBounds)
    {
        distances.Clear();
        distances.AddRange(CollectionsMarshal.AsSpan(slacks));
        shifted.Clear();
        shifted.AddConstant(Equation.Constant);
        foreach (int column in Equation.Support)
        {
            double value = Equation[column];
            if (value == 0)
                continue;
            var bound = useVariableBounds ? Bounds.Upper(column, point) : null;
            if (
                bound is { } upper
                && upper.ValueAt(point) <= lp.Upper[column]
                && upper.ValueAt(point) - point[column] < point[column] - lp.Lower[column]
            )
            {
                distances.Add(
                    new(
                        Origin.VariableUpper,
                        column,
                        -value,
                        Math.Max(0, upper.ValueAt(point) - point[column]),
                        false,
                        upper
                    )
                );
                shifted.Add(upper.Switch, value * upper.Slope);
                shifted.AddConstant(value * upper.Constant);
            }
            else
                shifted.Add(column, value);
        }
        foreach (int column in shifted.Support)
        {
            double value = shifted[column];
            bool fromLower = point[column] - lp.Lower[column] <= lp.Upper[column] - point[column];
            double bound = fromLower ? lp.Lower[column] : lp.Upper[column];
            if (value == 0)
                continue;
            if (double.IsInfinity(bound))
                return false;
            shifted.AddConstant(value * bound);
            if (lp.Lower[column] == lp.Upper[column])
                continue;
            distances.Add(
                new(
                    fromLower ? Origin.ColumnLower : Origin.ColumnUpper,
                    column,
                    fromLower ? value : -value,
                    Math.Abs(point[column] - bound),
                    lp.IsInteger[column]
                )
            );
        }
        shiftedSide = -shifted.Constant;
        error = Equation.Error(lp, point) + shifted.Error(lp, point);
        return true;
    }

    /// <summary>
    /// The side after division, moved outwards by the error, so that the inequality holds before it is rounded.
    /// </summary>
    private double ScaledSide(double divisor) =>
        shiftedSide / divisor + SparseSum.UnlessHarmless(error / Math.Abs(divisor));

    private double Efficacy(double divisor)
    {
        double scaled = ScaledSide(divisor),
            fraction = scaled - Math.Floor(scaled);
        if (fraction < LeastFraction || fraction > 1 - LeastFraction || Math.Abs(scaled) > LargestSide)
            return 0;
        double violation = -Math.Floor(scaled),
            norm = LeastDivisor * LeastDivisor;
        foreach (ref readonly var distance in CollectionsMarshal.AsSpan(distances))
        {
            double value = Rounded(distance, divisor, fraction);
            violation += value * distance.Value;
            norm += value * value;
        }
        return violation / Math.Sqrt(norm);
    }

    private void Write(SeparationContext rows, double divisor)
    {
        double scaled = ScaledSide(divisor),
            fraction = scaled - Math.Floor(scaled);
        cut.Clear();
        cut.AddConstant(-Math.Floor(scaled));
        // Dividing the coefficients rounds them once more, and the rounding function magnifies that.
        cut.AddError(error / Math.Abs(divisor) / (1 - fraction));
        foreach (var distance in distances)
        {
            double value = Rounded(distance, divisor, fraction);
            if (value == 0)
                continue;
            int index = distance.Index;
            double toward = distance.Origin is Origin.ColumnLower or Origin.RowLower ? value : -value;
            if (distance.Origin is Origin.RowLower or Origin.RowUpper)
                cut.AddRow(lp.Rows[index], toward);
            else
                cut.Add(index, toward);
            if (distance.Origin == Origin.VariableUpper)
                cut.Add(distance.Bound.Switch, value * distance.Bound.Slope);
            cut.AddConstant(
                -toward
                    * distance.Origin switch
                    {
                        Origin.ColumnLower => lp.Lower[index],
                        Origin.ColumnUpper => lp.Upper[index],
                        Origin.VariableUpper => distance.Bound.Constant,
                        Origin.RowLower => lp.Rows[index].Lower,
                        _ => lp.Rows[index].Upper,
                    }
            );
        }
        cut.WriteAsCut(rows, lp, AllowedLength);
    }

    /// <summary>A nonnegative variable of the equation: how far a column or a row is from one of its bounds.</summary>
    private readonly record struct Distance(
        Origin Origin,
        int Index,
        double Coefficient,
        double Value,
        bool IsInteger,
        VariableBound Bound = default
    );
}
