namespace BranchAndCut.Tree;

internal enum Verdict
{
    /// <summary>It is a solution, whether or not the best.</summary>
    Solution,
    BreaksModel,

    /// <summary>It meets the model but not the repair's condition, or only at a higher cost.</summary>
    NeedsRepair,
}

/// <summary>The one gate to the incumbent: a point must meet the original bounds and rows, and every defining family.</summary>
internal sealed class SolutionChecker(Worker worker, ISolutionRepair? repair)
{
    /// <summary>What is at work, for the trace.</summary>
    public string Source { get; set; } = "tree";

    /// <summary>True if the point became the incumbent.</summary>
    public bool OfferIfIntegral(ReadOnlySpan<double> point)
    {
        foreach (int column in worker.Search.Space.Integers)
        {
            if (!(Math.Abs(point[column] - Math.Round(point[column])) <= Tolerances.Integrality))
                return false;
        }
        int before = worker.Search.Incumbent.Count;
        Offer(point);
        return worker.Search.Incumbent.Count > before;
    }

    public Verdict Offer(ReadOnlySpan<double> point)
    {
        var search = worker.Search;
        var objective = search.Space.Objective;
        if (Cleaned(point) is not { } linear)
            return Verdict.BreaksModel;
        double linearValue = objective.ValueAt(linear);
        if (linearValue >= search.Incumbent.Cutoff)
            return Verdict.Solution;
        if ((repair is null ? linear : Repaired(repair, linear)) is not { } values)
            return Verdict.NeedsRepair;
        double value = objective.ValueAt(values);
        if (search.Incumbent.Offer(values, value))
        {
            worker.Trace("solution", value, detail: Source);
            search.Reporter?.Report(always: true);
        }
        return value <= linearValue + objective.Noise(value) ? Verdict.Solution : Verdict.NeedsRepair;
    }

    private double[]? Repaired(ISolutionRepair plugin, double[] values)
    {
        try
        {
            return plugin.Repair(values, worker.Search.ShouldStop) is { } repaired ? Cleaned(repaired) : null;
        }
        catch (Exception error) when (PluginException.Blames(error, worker.Search.ShouldStop))
        {
            throw new PluginException(plugin, error);
        }
    }

    /// <summary>The point with whole integers and within its bounds, or null if that is no solution.</summary>
    private double[]? Cleaned(ReadOnlySpan<double> point)
    {
        var model = worker.Search.Space.Model;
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
        return worker.Cuts.DefiningRowsHoldAt(values) ? values : null;
    }
}
