using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Presolve;

/// <summary>The bounds at a node, with a trail to take changes back, and their propagation through the rows.</summary>
internal sealed class Domain(SearchSpace space)
{
    /// <summary>
    /// A continuous bound moves only by at least this share of its range, or propagation would creep on for ever.
    /// </summary>
    private const double LeastShrink = 0.1;

    /// <summary>A larger bound tells the LP nothing that it can use.</summary>
    private const double LargestBound = 1e12,
        LeastGain = 1e-7;

    /// <summary>
    /// A continuous range is closed outright or kept this wide. Ranges near the LP's tolerance leak dust and stall
    /// it.
    /// </summary>
    private const double LeastWidth = 1e-3,
        ClosedWidth = 1e-11;

    private readonly List<BoundChange> trail = [];
    private readonly Queue<int> pending = new();
    private readonly bool[] isPending = new bool[space.Incidence.Rows.Length];

    public double[] Lower { get; } = [.. space.Lower];

    public double[] Upper { get; } = [.. space.Upper];

    public int Mark => trail.Count;

    /// <summary>The columns that have changed, each with the bounds that it had before.</summary>
    public ReadOnlySpan<BoundChange> Trail => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(trail);

    /// <summary>False if the column is left without a value.</summary>
    public bool Apply(BoundChange change)
    {
        var (column, lower, upper) = change;
        if (space.IsInteger[column])
        {
            lower = Math.Ceiling(lower - Tolerances.Integrality);
            upper = Math.Floor(upper + Tolerances.Integrality);
        }
        double newLower = Math.Max(lower, Lower[column]),
            newUpper = Math.Min(upper, Upper[column]);
        if (newLower > newUpper)
            return false;
        if (newLower == Lower[column] && newUpper == Upper[column])
            return true;
        trail.Add(new(column, Lower[column], Upper[column]));
        Lower[column] = newLower;
        Upper[column] = newUpper;
        foreach (int row in space.Incidence.RowsOf(column))
            Enqueue(row);
        return true;
    }

    public void Undo(int mark)
    {
        for (int i = trail.Count - 1; i >= mark; i--)
        {
            Lower[trail[i].Column] = trail[i].Lower;
            Upper[trail[i].Column] = trail[i].Upper;
        }
        trail.RemoveRange(mark, trail.Count - mark);
        ForgetPending();
    }

    public bool PropagateAll()
    {
        for (int row = 0; row < isPending.Length; row++)
            Enqueue(row);
        return Propagate();
    }

    /// <summary>False if some row cannot hold.</summary>
    public bool Propagate()
    {
        bool feasible = true;
        for (
            int budget = 10 * isPending.Length + 100;
            feasible && budget > 0 && pending.TryDequeue(out int row);
            budget--
        )
        {
            isPending[row] = false;
            feasible = Tighten(space.Incidence.Rows[row]);
        }
        ForgetPending();
        return feasible;
    }

    public void ForgetPending()
    {
        while (pending.TryDequeue(out int row))
            isPending[row] = false;
    }

    private void Enqueue(int row)
    {
        if (isPending[row])
            return;
        isPending[row] = true;
        pending.Enqueue(row);
    }

    private bool Tighten(Row row)
    {
        var range = ActivityRange.Of(row.Terms, Lower, Upper);
        if (range.Excludes(row))
            return false;
        // The second side reads bounds that the first has moved, so it waits for the row's next turn, which any move
        // brings.
        int before = Mark;
        if (!TightenSide(row, 1, row.Upper - range.FiniteMin, range.InfiniteMins, range))
            return false;
        return Mark != before || TightenSide(row, -1, range.FiniteMax - row.Lower, range.InfiniteMaxes, range);
    }

    /// <summary>
    /// No term of <c>sign·row</c> can rise above its least value by more than the slack, as the others cannot fall
    /// below theirs. The slack is first widened by its rounding error.
    /// </summary>
    private bool TightenSide(Row row, int sign, double slack, int infinite, in ActivityRange range)
    {
        if (infinite > 1 || slack >= range.WidestTerm)
            return true;
        double slackError = range.ErrorAgainst(sign > 0 ? row.Upper : row.Lower),
            // A term that the LP cannot see beside the others may be mere rounding, and must fix nothing.
            harmless = Math.Max(0, slack) + Tolerances.TinyTerm * row.ToleranceScale;
        foreach (var (column, value) in row.Terms)
        {
            double coefficient = sign * value,
                lower = Lower[column],
                upper = Upper[column];
            double anchor = coefficient > 0 ? lower : upper;
            if (double.IsInfinity(anchor))
                anchor = 0;
            else if (infinite == 1 || Math.Abs(coefficient) * (upper - lower) <= harmless)
                continue;

            bool integer = space.IsInteger[column];
            double limit = anchor + (slack + (integer ? Tolerances.Feasibility + slackError : 0)) / coefficient;
            if (Math.Abs(limit) > LargestBound)
                continue;
            if (!integer)
            {
                // Small coefficients and large sums magnify rounding error beyond the LP's tolerance.
                double error = slackError / coefficient;
                if (Math.Abs(error) > 10 * ClosedWidth)
                    limit += error;
                limit = Math.Clamp(limit, lower, upper);
                double width = coefficient > 0 ? limit - lower : upper - limit;
                if (width < LeastWidth && row.Terms.Length > 1)
                {
                    width = width <= ClosedWidth ? 0 : LeastWidth;
                    limit = coefficient > 0 ? lower + width : upper - width;
                }
                double gain = coefficient > 0 ? upper - limit : limit - lower;
                if (
                    gain < LeastGain
                    || (double.IsFinite(gain) && gain < LeastShrink * (upper - lower) && row.Terms.Length > 1)
                )
                    continue;
            }
            if (!Apply(coefficient > 0 ? new(column, lower, limit) : new(column, limit, upper)))
                return false;
        }
        return true;
    }
}
