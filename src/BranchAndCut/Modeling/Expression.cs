namespace BranchAndCut.Modeling;

/// <summary>One column with its coefficient.</summary>
/// <param name="Column">The column's index in its model.</param>
/// <param name="Coefficient">Its multiplier.</param>
public readonly record struct Term(int Column, double Coefficient);

/// <summary>
/// An immutable sum of terms and a constant. The operators allocate, so use them to build models, not in separators.
/// </summary>
public readonly struct Expression
{
    private readonly Term[]? terms;

    internal Expression(Term[]? terms, double constant)
    {
        this.terms = terms;
        Constant = constant;
    }

    /// <summary>The terms. A column may occur more than once.</summary>
    public ReadOnlySpan<Term> Terms => terms;

    /// <summary>The part that depends on no column.</summary>
    public double Constant { get; }

    /// <summary>The expression that is just this column.</summary>
    public static Expression Of(int column) => new([new Term(column, 1)], 0);

    /// <summary>Adds many expressions in linear time.</summary>
    public static Expression Sum(IEnumerable<Expression> parts)
    {
        var all = new List<Term>();
        double constant = 0;
        foreach (var part in parts)
        {
            all.AddRange(part.Terms);
            constant += part.Constant;
        }
        return new([.. all], constant);
    }

    /// <summary>The value at a point that has one entry per column.</summary>
    public double ValueAt(ReadOnlySpan<double> point)
    {
        double value = Constant;
        foreach (var term in Terms)
            value += term.Coefficient * point[term.Column];
        return value;
    }

    /// <summary>The values that it can take within bounds on the columns.</summary>
    public (double Least, double Most) RangeWithin(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        var (least, most) = (Constant, Constant);
        foreach (var (column, coefficient) in Terms)
        {
            least += coefficient * (coefficient > 0 ? lower[column] : upper[column]);
            most += coefficient * (coefficient > 0 ? upper[column] : lower[column]);
        }
        return (least, most);
    }

    /// <summary>A constant expression.</summary>
    public static implicit operator Expression(double constant) => new(null, constant);

    /// <summary>The sum.</summary>
    public static Expression operator +(Expression left, Expression right) =>
        new(
            left.terms is null ? right.terms
                : right.terms is null ? left.terms
                : [.. left.Terms, .. right.Terms],
            left.Constant + right.Constant
        );

    /// <summary>The difference.</summary>
    public static Expression operator -(Expression left, Expression right) => left + (-1 * right);

    /// <summary>The multiple.</summary>
    public static Expression operator *(double factor, Expression expression)
    {
        if (factor == 0 || expression.terms is null)
            return factor * expression.Constant;
        var scaled = new Term[expression.terms.Length];
        for (int i = 0; i < scaled.Length; i++)
            scaled[i] = new(expression.terms[i].Column, factor * expression.terms[i].Coefficient);
        return new(scaled, factor * expression.Constant);
    }
}
