using BranchAndCut.Cuts;
using BranchAndCut.Modeling;
using BranchAndCut.Objectives;
using BranchAndCut.Presolve;

namespace BranchAndCut.Lp;

/// <summary>
/// The solved LP and its node, for separators. Valid only during the call that received it. Values are those of
/// the minimised objective.
/// </summary>
public sealed class LpView
{
    private readonly Relaxation lp;
    private readonly TrialLp trials;
    private readonly Domain domain;
    private readonly Incumbent incumbent;

    internal LpView(Relaxation lp, TrialLp trials, SearchSpace space, Domain domain, Incumbent incumbent)
    {
        this.trials = trials;
        this.lp = lp;
        Space = space;
        this.domain = domain;
        this.incumbent = incumbent;
    }

    /// <summary>
    /// The LP's rows. If some hold only in this subtree, all that the separator writes after reading them is taken as
    /// local too.
    /// </summary>
    public ReadOnlySpan<Row> Rows
    {
        get
        {
            HasShownLocalRows = lp.Rows.LocalCount > 0;
            return lp.Rows.All;
        }
    }

    /// <summary>How many of the first <see cref="Rows"/> are there for the whole search; the rest are cuts.</summary>
    public int ModelRowCount => lp.Rows.BaseCount;

    /// <summary>Lower bounds that hold in the whole tree.</summary>
    public ReadOnlySpan<double> Lower => Space.Lower;

    /// <summary>Upper bounds that hold in the whole tree.</summary>
    public ReadOnlySpan<double> Upper => Space.Upper;

    /// <summary>
    /// The lower bounds at this node. A row that rests on them must be written <see
    /// cref="SeparationContext.Locally"/>.
    /// </summary>
    public ReadOnlySpan<double> NodeLower => domain.Lower;

    /// <summary>The upper bounds at this node.</summary>
    public ReadOnlySpan<double> NodeUpper => domain.Upper;

    /// <summary>Whether each column is integer.</summary>
    public ReadOnlySpan<bool> IsInteger => Space.IsInteger;

    /// <summary>The bound that this LP proves.</summary>
    public double Bound => lp.Bound;

    /// <summary>The best solution so far; empty if there is none.</summary>
    public ReadOnlySpan<double> Incumbent => incumbent.Values;

    /// <summary>Only solutions below this are of use; infinite until there is one.</summary>
    public double Cutoff => incumbent.Cutoff;

    /// <summary>
    /// True at a node's integral point and in a relaxation. Elsewhere a defining family may hold back rows that promise
    /// little, as it will be asked again.
    /// </summary>
    public bool NeedsEveryRow { get; internal set; }

    internal SearchSpace Space { get; }
    internal bool HasShownLocalRows { get; set; }
    internal bool TakesLocalRows { get; set; }

    /// <summary>
    /// The dual value of one of <see cref="Rows"/>: positive on a tight lower side, and negative on a tight upper
    /// one.
    /// </summary>
    public double Dual(int row) => lp.Dual(row);

    /// <summary>A column's cost, less its terms times the rows' dual values.</summary>
    public double ReducedCost(int column) => lp.ReducedCost(column);

    /// <summary>
    /// The <see cref="Bound"/> that this LP would prove with further rows, each of which keeps an expression at or
    /// below zero. It is infinite if they leave no point. They are solved on a copy, so the search goes on as if never
    /// asked.
    /// </summary>
    /// <exception cref="ArgumentException">An expression is not finite, or is of another model.</exception>
    public double TrialBound(params ReadOnlySpan<Expression> atMostZero)
    {
        var merger = new TermMerger();
        var rows = new Row[atMostZero.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            merger.Add(atMostZero[i].Terms, 1);
            rows[i] = new("trial", merger.Take().ToArray(), double.NegativeInfinity, -atMostZero[i].Constant);
            if (Space.Model.FaultOf(rows[i].Terms, rows[i].Lower, rows[i].Upper) is { } fault)
                throw new ArgumentException($"A trial row has {fault}.", nameof(atMostZero));
        }
        return trials.BoundWith(rows);
    }

    /// <inheritdoc cref="ILpEngine.TryGetBasicVariables"/>
    public bool TryGetBasicVariables(Span<int> variables) => lp.Engine.TryGetBasicVariables(variables[..Rows.Length]);

    /// <inheritdoc cref="ILpEngine.TryGetTableauMultipliers"/>
    public bool TryGetTableauMultipliers(int tableauRow, Span<double> multipliers) =>
        lp.Engine.TryGetTableauMultipliers(tableauRow, multipliers[..Rows.Length]);
}
