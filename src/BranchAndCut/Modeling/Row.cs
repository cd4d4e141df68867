namespace BranchAndCut.Modeling;

/// <summary>An immutable constraint, <c>Lower ≤ Σ terms ≤ Upper</c>, with each column at most once.</summary>
public sealed class Row
{
    private readonly Term[] terms;

    internal Row(string name, Term[] terms, double lower, double upper) =>
        (Name, this.terms, Lower, Upper) = (name, terms, lower, upper);

    /// <summary>The rule or family that the row belongs to. Not unique.</summary>
    public string Name { get; }

    /// <summary>The nonzero terms.</summary>
    public ReadOnlySpan<Term> Terms => terms;

    /// <summary>The left side, or negative infinity.</summary>
    public double Lower { get; }

    /// <summary>The right side, or positive infinity.</summary>
    public double Upper { get; }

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

    /// <summary>The tolerance grows with the largest term, as rounding error does.</summary>
    internal bool HoldsAt(ReadOnlySpan<double> point)
    {
        double violation = ViolationAt(point);
        if (violation <= Tolerances.Feasibility)
            return true;
        double largest = 0;
        foreach (var term in terms)
            largest = Math.Max(largest, Math.Abs(term.Coefficient * point[term.Column]));
        return violation <= Tolerances.Feasibility * 1e-2 * largest;
    }
}
