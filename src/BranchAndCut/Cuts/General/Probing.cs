using System.Collections;
using BranchAndCut.Presolve;
using BranchAndCut.Search;

namespace BranchAndCut.Cuts.General;

/// <summary>
/// What follows from one value of a binary, by propagation through the rows under the global bounds (Savelsbergh,
/// 1994). A literal is 2·column for "is 1", and 2·column + 1 for "is 0". Each is probed once, when first asked
/// for.
/// </summary>
internal sealed class Probing(SearchSpace space)
{
    /// <summary>Probing ends for good once it has moved this many bounds.</summary>
    private const long MostChanges = 3_000_000;

    private readonly Domain domain = new(space);
    private readonly Consequences?[] known = new Consequences?[2 * space.Lower.Length];
    private long changes;

    public static double ValueOf(int literal, ReadOnlySpan<double> point) =>
        literal % 2 == 0 ? point[literal / 2] : 1 - point[literal / 2];

    /// <summary>Adds a multiple of a literal to the row being written.</summary>
    public static void AddTo(SeparationContext rows, int literal, double factor)
    {
        if (literal % 2 == 0)
            rows.AddTerm(literal / 2, factor);
        else
            rows.AddTerm(literal / 2, -factor).Add(factor);
    }

    /// <summary>Null once the budget is spent.</summary>
    public Consequences? Of(int literal) => known[literal] ??= changes < MostChanges ? Probe(literal) : null;

    /// <summary>Whether the probes so far show that two literals cannot both hold.</summary>
    public bool AreInConflict(int first, int second) =>
        known[first]?.Excluded[second] == true || known[second]?.Excluded[first] == true;

    private Consequences Probe(int literal)
    {
        double value = 1 - literal % 2;
        var excluded = new BitArray(known.Length);
        var bounds = new List<BoundChange>();
        bool isPossible = domain.Apply(new(literal / 2, value, value)) && domain.Propagate();
        foreach (var (column, _, _) in isPossible ? domain.Trail : [])
        {
            if (space.IsInteger[column] && space.Lower[column] == 0 && space.Upper[column] == 1)
                excluded[2 * column + (int)domain.Lower[column]] = true;
            else
                bounds.Add(new(column, domain.Lower[column], domain.Upper[column]));
        }
        changes += domain.Mark + known.Length / 64;
        domain.Undo(0);
        return new(isPossible, excluded, [.. bounds.Distinct()]);
    }
}

/// <summary>What a literal implies.</summary>
/// <param name="IsPossible">False if it leaves no solution.</param>
/// <param name="Excluded">The literals that cannot hold with it.</param>
/// <param name="Bounds">The tighter bounds of columns that are not binary.</param>
internal sealed record Consequences(bool IsPossible, BitArray Excluded, BoundChange[] Bounds);
