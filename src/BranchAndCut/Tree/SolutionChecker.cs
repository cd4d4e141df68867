using BranchAndCut.Cuts;
using BranchAndCut.Hosting;
using BranchAndCut.Modeling;
using BranchAndCut.Plugins;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Tree;

internal enum Verdict
{
    /// <summary>It is a solution, whether or not the best.</summary>
    Solution,
    BreaksModel,

    /// <summary>It meets the rows, but not a nonlinear or a repair's condition, or only at a higher cost.</summary>
    NeedsRepair,
}

/// <summary>
/// The one gate to the incumbent: a point must meet the original bounds and rows, and every defining family.
/// </summary>
internal sealed class SolutionChecker
{
    private readonly TreeSearch search;
    private readonly PluginSet plugins;
    private readonly Profiler profiler;
    private readonly CutCandidates violated;
    private readonly SeparationContext context;

    public SolutionChecker(TreeSearch search, PluginSet plugins, Profiler profiler)
    {
        this.search = search;
        this.plugins = plugins;
        this.profiler = profiler;
        violated = new CutCandidates(search.Families.Length, [], new Random(0));
        context = new SeparationContext(search.Model, violated, search.ShouldStop);
    }

    /// <summary>What is at work, for the trace.</summary>
    public string Source { get; set; } = "tree";

    /// <summary>Is given each new incumbent's value, in place of a trace event with no node.</summary>
    public Action<double>? Trace { get; init; }

    /// <summary>True if the point became the incumbent.</summary>
    public bool OfferIfIntegral(ReadOnlySpan<double> point)
    {
        foreach (int column in search.Integers)
        {
            if (!(Math.Abs(point[column] - Math.Round(point[column])) <= Tolerances.Integrality))
                return false;
        }
        int before = search.Incumbent.Count;
        Offer(point);
        return search.Incumbent.Count > before;
    }

    public Verdict Offer(ReadOnlySpan<double> point)
    {
        var objective = search.Objective;
        if (Cleaned(point) is not { } linear)
            return Verdict.BreaksModel;
        double linearValue = objective.ValueAt(linear);
        if (linearValue >= search.Incumbent.Cutoff)
            return Verdict.Solution;
        if (Repaired(linear) is not { } values)
            return Verdict.NeedsRepair;

        double value = objective.ValueAt(values);
        if (search.Incumbent.Offer(values, value))
        {
            if (Trace is not null)
                Trace(value);
            else
                search.Reporter?.Trace(new("solution", search.Seconds, 0, 0, objective.Signed(value), 0, 0, 0, Source));
            search.Reporter?.Report(always: true);
        }
        return value <= linearValue + objective.Noise(value) ? Verdict.Solution : Verdict.NeedsRepair;
    }

    private double[]? Repaired(double[] values)
    {
        IPlugin? atWork = null;
        try
        {
            foreach (var repair in plugins.Repairs)
            {
                atWork = repair;
                using var section = profiler.Enter(Phase.Repair);
                if (repair.Repair(values, search.ShouldStop) is not { } repaired)
                    return null;
                if (repaired.AsSpan().SequenceEqual(values))
                    continue;
                if (Cleaned(repaired) is not { } cleaned)
                    return null;
                values = cleaned;
            }
            foreach (var family in plugins.Nonlinear)
            {
                atWork = family;
                if (!family.HoldsAt(values))
                    return null;
            }
            return values;
        }
        catch (Exception error) when (atWork is not null && PluginException.Blames(error, search.ShouldStop))
        {
            throw new PluginException(atWork, error);
        }
    }

    /// <summary>The point with whole integers and within its bounds, or null if that is no solution.</summary>
    private double[]? Cleaned(ReadOnlySpan<double> point)
    {
        var model = search.Model;
        double[] values = point.ToArray();
        for (int index = 0; index < values.Length; index++)
        {
            var column = model.Columns[index];
            double value = column.IsInteger ? Math.Round(values[index]) : values[index];
            if (
                !double.IsFinite(value)
                || value < column.Lower - Tolerances.Feasibility
                || value > column.Upper + Tolerances.Feasibility
            )
                return null;
            values[index] = (column.IsInteger ? value : Math.Min(Math.Max(value, column.Lower), column.Upper)) + 0.0;
        }
        for (int row = 0; row < model.Rows.Count; row++)
        {
            if (!model.Rows[row].HoldsAt(values, model.Columns))
                return null;
        }
        return DefiningRowsHoldAt(values) ? values : null;
    }

    private bool DefiningRowsHoldAt(double[] point)
    {
        violated.Clear();
        foreach (var family in search.Families)
        {
            if (!family.DefinesModel)
                continue;
            using var section = profiler.EnterSeparator(family.Index);
            if (context.Run(plugins.Separators[family.Index], family, point, Tolerances.Feasibility, null, 0) > 0)
                return false;
        }
        return true;
    }
}
