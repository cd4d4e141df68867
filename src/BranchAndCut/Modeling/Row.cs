namespace BranchAndCut.Modeling;

/// <summary>An immutable constraint, <c>Lower ≤ Σ terms ≤ Upper</c>, with each column at most once.</summary>
public sealed class Row
{
    private readonly Term[] terms;

    internal Row(string name, Term[] terms, double lower, double upper)
    {
        Name = name;
        this.terms = terms;
        Lower = lower;
        Upper = upper;
        foreach (var term in terms)
        {
            Largest = Math.Max(Largest, Math.Abs(term.Coefficient));
            HasTinyTerm |= Math.Abs(term.Coefficient) < Tolerances.Feasibility;
        }
    }

    /// <summary>The rule or family that the row belongs to. Not unique.</summary>
    public string Name { get; }

    /// <summary>The nonzero terms.</summary>
    public ReadOnlySpan<Term> Terms => terms;

    /// <summary>The left side, or negative infinity.</summary>
    public double Lower { get; }

    /// <summary>The right side, or positive infinity.</summary>
    public double Upper { get; }

    /// <summary>The size of the largest coefficient.</summary>
    internal double Largest { get; }

    internal bool HasTinyTerm { get; }

    /// <summary>What absolute tolerances are multiplied by, so that a row of tiny coefficients still binds.</summary>
    internal double ToleranceScale => Largest is > 0 and < 1 ? Largest : 1;

    /// <summary>The sum of the terms at a point.</summary>
    public double ActivityAt(ReadOnlySpan<double> point) => Dot(terms, point);

    /// <summary>How far a point lies outside the sides; negative if it is strictly inside.</summary>
    public double ViolationAt(ReadOnlySpan<double> point)
    {
        double activity = ActivityAt(point);
        return Math.Max(Lower - activity, activity - Upper);
    }

    internal static double Dot(ReadOnlySpan<Term> terms, ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach (var term in terms)
            sum += term.Coefficient * point[term.Column];
        return sum;
    }

    /// <summary>
    /// Whole values are exact, so their terms may be off by rounding alone. The others come from an LP, whose error
    /// grows with how far it has moved them: a range far from zero excuses only its rounding.
    /// </summary>
    internal bool HoldsAt(ReadOnlySpan<double> point, IReadOnlyList<Column> columns)
    {
        const double LpError = 1e-10;
        double violation = ViolationAt(point),
            allowed = Tolerances.Feasibility * ToleranceScale;
        if (violation <= allowed)
            return true;
        foreach (var (column, coefficient) in terms)
        {
            var (_, lower, upper, isInteger, _) = columns[column];
            double value = point[column],
                moved = isInteger ? 0 : value - Math.Max(lower, Math.Min(upper, 0));
            allowed += Math.Abs(coefficient) * (2 * Tolerances.Rounding * Math.Abs(value) + LpError * Math.Abs(moved));
        }
        return violation <= allowed;
    }
}
