namespace BranchAndCut.Lp;

/// <summary>The solved LP, for separators that derive cuts from its rows. Valid only during the call that received it.</summary>
public sealed class LpView
{
    private readonly Relaxation lp;
    private readonly SearchSpace space;

    internal LpView(Relaxation lp, SearchSpace space)
    {
        this.lp = lp;
        this.space = space;
    }

    /// <summary>The LP's rows. All of them hold in the whole tree.</summary>
    public ReadOnlySpan<Row> Rows => lp.Rows.All;

    /// <summary>How many of the first <see cref="Rows"/> are there for the whole search; the rest are cuts.</summary>
    public int ModelRowCount => lp.Rows.BaseCount;

    /// <summary>Lower bounds that hold in the whole tree.</summary>
    public ReadOnlySpan<double> Lower => space.Lower;

    /// <summary>Upper bounds that hold in the whole tree.</summary>
    public ReadOnlySpan<double> Upper => space.Upper;

    /// <summary>Whether each column is integer.</summary>
    public ReadOnlySpan<bool> IsInteger => space.IsInteger;

    /// <inheritdoc cref="ILpEngine.TryGetBasicVariables"/>
    public bool TryGetBasicVariables(Span<int> variables) => lp.Engine.TryGetBasicVariables(variables[..Rows.Length]);

    /// <inheritdoc cref="ILpEngine.TryGetTableauMultipliers"/>
    public bool TryGetTableauMultipliers(int tableauRow, Span<double> multipliers) =>
        lp.Engine.TryGetTableauMultipliers(tableauRow, multipliers[..Rows.Length]);
}
