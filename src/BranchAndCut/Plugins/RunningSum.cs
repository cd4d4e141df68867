using System.Runtime.InteropServices;
using BranchAndCut.Modeling;

namespace BranchAndCut.Cuts;

/// <summary>
/// A growing sum that knows its value at the LP point, so that a row which uses it is tested in constant time.
/// </summary>
public sealed class RunningSum
{
    private readonly SeparationContext owner;
    private readonly List<Term> terms = [];

    internal RunningSum(SeparationContext owner) => this.owner = owner;

    /// <summary>The value at the LP point.</summary>
    public double Value { get; private set; }

    internal double Constant { get; private set; }

    internal ReadOnlySpan<Term> Terms => CollectionsMarshal.AsSpan(terms);

    /// <summary>Adds a multiple of an expression.</summary>
    public void Add(Expression expression, double factor = 1)
    {
        foreach (var term in expression.Terms)
            terms.Add(new(term.Column, factor * term.Coefficient));
        Constant += factor * expression.Constant;
        Value += factor * expression.ValueAt(owner.Point);
    }

    /// <summary>Starts again from zero.</summary>
    public void Clear()
    {
        terms.Clear();
        Value = 0;
        Constant = 0;
    }
}
