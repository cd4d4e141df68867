using System.Runtime.InteropServices;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;
using BranchAndCut.Plugins;
using BranchAndCut.Settings;

namespace BranchAndCut.Cuts;

/// <summary>
/// Where a separator writes rows: <c>rows.Add(x).Add(y, -2).AtMost(0)</c>. A row is only evaluated as it is written;
/// its terms are gathered if it turns out to be violated, or if the family is being listed.
/// </summary>
public sealed class SeparationContext
{
    /// <summary>Over a long horizon all of a family's violated rows would take longer to compare than to use.</summary>
    private const int MaxTermsPerCall = 100_000;

    private readonly CutCandidates output;
    private readonly Func<bool> shouldStop;
    private readonly TermMerger merger = new();
    private readonly List<(Expression Expression, double Factor)> expressions = [];
    private readonly List<(RunningSum Sum, double Factor)> usedSums = [];
    private readonly List<Term> loneTerms = [];
    private readonly List<RunningSum> sums = [];
    private double[] point = [];
    private Family? family;
    private bool isLocal;
    private int sumsInUse,
        gatheredTerms;
    private double activity,
        minViolation;

    internal SeparationContext(Model model, CutCandidates output, Func<bool> shouldStop)
    {
        Model = model;
        this.output = output;
        this.shouldStop = shouldStop;
    }

    /// <summary>The model being solved.</summary>
    public Model Model { get; }

    /// <summary>The point to cut off; all zeros while listing.</summary>
    public ReadOnlySpan<double> Point => point;

    /// <summary>
    /// Whether every row written is kept. A separator that skips hopeless rows must not skip them then.
    /// </summary>
    public bool IsListing => double.IsNegativeInfinity(minViolation);

    /// <summary>The LP that gave the point; null while listing, at a solution and at an in-out point.</summary>
    public LpView? Lp { get; private set; }

    /// <summary>The node's depth; 0 at the root.</summary>
    public int Depth { get; private set; }

    /// <summary>Whether the search wants to stop. A slow separator should poll this and return.</summary>
    public bool ShouldStop => shouldStop();

    /// <summary>An empty sum, lent until the separator returns.</summary>
    public RunningSum NewSum()
    {
        if (sumsInUse == sums.Count)
            sums.Add(new RunningSum(this));
        sums[sumsInUse].Clear();
        return sums[sumsInUse++];
    }

    /// <summary>
    /// Marks the row being written as valid only in the subtree of this node, because it rests on the node's bounds.
    /// The search drops it elsewhere. Where there is no such subtree, as in a dive or a listing, the row is ignored.
    /// </summary>
    public SeparationContext Locally()
    {
        isLocal = true;
        return this;
    }

    /// <summary>Adds a multiple of an expression to the row being written.</summary>
    public SeparationContext Add(Expression expression, double factor = 1)
    {
        expressions.Add((expression, factor));
        activity += factor * expression.ValueAt(point);
        return this;
    }

    /// <summary>Adds a multiple of a sum, which must not change before the row ends.</summary>
    public SeparationContext AddSum(RunningSum sum, double factor = 1)
    {
        usedSums.Add((sum, factor));
        activity += factor * sum.Value;
        return this;
    }

    /// <summary>Adds one column to the row being written.</summary>
    public SeparationContext AddTerm(int column, double coefficient)
    {
        loneTerms.Add(new(column, coefficient));
        activity += coefficient * point[column];
        return this;
    }

    /// <summary>Ends the row as <c>… ≤ side</c>.</summary>
    public void AtMost(double side) => End(side, hasLower: false, hasUpper: true);

    /// <summary>Ends the row as <c>… ≥ side</c>.</summary>
    public void AtLeast(double side) => End(side, hasLower: true, hasUpper: false);

    /// <summary>Ends the row as <c>… = side</c>.</summary>
    public void EqualTo(double side) => End(side, hasLower: true, hasUpper: true);

    /// <summary>Runs a separator and returns how many rows it left in the output.</summary>
    internal int Run(ISeparator separator, Family owner, double[] at, double leastViolation, LpView? lp, int depth)
    {
        family = owner;
        point = at;
        minViolation = leastViolation;
        Lp = lp;
        Depth = depth;
        sumsInUse = 0;
        gatheredTerms = 0;
        StartRow();
        int before = output.Count;
        try
        {
            separator.Separate(this);
        }
        catch (Exception error) when (PluginException.Blames(error, shouldStop))
        {
            throw new PluginException(separator, error);
        }
        return output.Count - before;
    }

    private void End(double side, bool hasLower, bool hasUpper)
    {
        if (!double.IsFinite(side) || !double.IsFinite(activity))
            throw new ArithmeticException("it wrote a row with a non-finite number");
        double violation = Math.Max(
            hasLower ? side - activity : double.NegativeInfinity,
            hasUpper ? activity - side : double.NegativeInfinity
        );
        isLocal |= Lp is { HasShownLocalRows: true };
        bool hasPlace = !isLocal || Lp is { TakesLocalRows: true };
        if (
            violation > minViolation
            && hasPlace
            && (gatheredTerms < MaxTermsPerCall || IsListing || family!.DefinesModel)
        )
            Gather(side, hasLower, hasUpper, violation);
        StartRow();
    }

    private void Gather(double side, bool hasLower, bool hasUpper, double violation)
    {
        if (output.Count % 64 == 63 && shouldStop())
            throw new OperationCanceledException();
        merger.Add(CollectionsMarshal.AsSpan(loneTerms), 1);
        foreach (var (expression, factor) in expressions)
        {
            merger.Add(expression.Terms, factor);
            side -= factor * expression.Constant;
        }
        foreach (var (sum, factor) in usedSums)
        {
            merger.Add(sum.Terms, factor);
            side -= factor * sum.Constant;
        }
        double lower = hasLower ? side : double.NegativeInfinity,
            upper = hasUpper ? side : double.PositiveInfinity;
        var terms = WithoutTinyTerms(merger.Take(), ref lower, ref upper);
        if (Model.FaultOf(terms, lower, upper) is { } fault)
            throw new ArithmeticException($"it wrote a row with {fault}");
        bool alwaysHolds =
            (terms.IsEmpty && lower <= Tolerances.DefiningViolation && upper >= -Tolerances.DefiningViolation)
            || (double.IsInfinity(lower) && double.IsInfinity(upper));
        gatheredTerms += terms.Length;
        if (!alwaysHolds)
            output.Add(family!, terms, lower, upper, violation, isLocal && Depth > 0);
    }

    /// <summary>
    /// Tiny terms harm the LP, so a cut drops them and widens its sides by what each could contribute. A defining row
    /// keeps them.
    /// </summary>
    private Span<Term> WithoutTinyTerms(Span<Term> terms, ref double lower, ref double upper)
    {
        int kept = 0;
        foreach (var term in terms)
        {
            var column = Math.Abs(term.Coefficient) <= Tolerances.TinyTerm ? Model.Columns[term.Column] : null;
            if (column is null || family!.DefinesModel)
            {
                terms[kept++] = term;
                continue;
            }
            double atLower = term.Coefficient * column.Lower,
                atUpper = term.Coefficient * column.Upper;
            lower -= Math.Max(atLower, atUpper);
            upper -= Math.Min(atLower, atUpper);
        }
        return terms[..kept];
    }

    private void StartRow()
    {
        expressions.Clear();
        usedSums.Clear();
        loneTerms.Clear();
        isLocal = false;
        activity = 0;
    }
}
