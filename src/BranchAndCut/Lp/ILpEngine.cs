using BranchAndCut.Modeling;

namespace BranchAndCut.Lp;

/// <summary>
/// A minimising LP that stays alive between solves. It never sees integrality. Use and dispose it on one thread.
/// </summary>
/// <remarks>The search checks every bound and infeasibility against the duals, so a wrong answer costs time, not
/// truth.</remarks>
public interface ILpEngine : IDisposable
{
    /// <summary>The pivots of the last solve.</summary>
    int Iterations { get; }

    /// <summary>Replaces the LP by these columns and no rows.</summary>
    void Load(ReadOnlySpan<double> costs, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    /// <summary>Appends rows, with their slacks basic.</summary>
    void AddRows(ReadOnlySpan<Row> rows);

    /// <summary>Removes rows, given in increasing order. Later rows move up.</summary>
    void RemoveRows(ReadOnlySpan<int> rows);

    /// <summary>Changes the bounds of columns, given in increasing order.</summary>
    void SetBounds(ReadOnlySpan<int> columns, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    /// <summary>Solves the LP.</summary>
    LpStatus Solve(LpRequest request);

    /// <summary>Copies the last point and the row duals, which are positive on a tight lower side.</summary>
    void GetSolution(Span<double> values, Span<double> rowDuals);

    /// <summary>
    /// After <see cref="LpStatus.Infeasible"/>, copies row multipliers that prove it, signed like duals.
    /// </summary>
    bool TryGetDualRay(Span<double> multipliers);

    /// <summary>Copies the basis, if there is one.</summary>
    bool TryGetBasis(Span<BasisStatus> columns, Span<BasisStatus> rows);

    /// <summary>Sets the basis that the next warm solve starts from.</summary>
    void SetBasis(ReadOnlySpan<BasisStatus> columns, ReadOnlySpan<BasisStatus> rows);

    /// <summary>Copies the basic variable of each tableau row: a column, or a negative number for a slack.</summary>
    bool TryGetBasicVariables(Span<int> variables);

    /// <summary>Copies the multipliers that combine the LP's rows into one tableau row.</summary>
    bool TryGetTableauMultipliers(int tableauRow, Span<double> multipliers);
}
