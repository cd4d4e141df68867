namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Rule 20 for the pipelines that feed a unit. Runs are laid with no regard to them, so they are checked afterwards.
/// </summary>
internal sealed class FeedPipelines(FlatPlant plant)
{
    /// <summary>By line and period; null for the lines of no such pipeline.</summary>
    private readonly double[]?[] volumes = Array.ConvertAll(plant.Lines, line =>
        line.Pipeline >= 0 && Array.Exists(plant.Lines, other => other.Pipeline == line.Pipeline && other.To < 0)
            ? new double[plant.Periods + 1]
            : null
    );

    private IGrouping<int, FlatLine>[]? members;

    public void Add(FlatLine line, int first, int last, double rate)
    {
        for (int t = first; t <= last && volumes[line.Index] is { } carried; t++)
            carried[t] += rate;
    }

    /// <summary>The volume that breaks the rule. It empties the books for the next simulation.</summary>
    public double TakeBreach(double dust)
    {
        members ??= [.. plant.Lines.Where(line => volumes[line.Index] is not null).GroupBy(line => line.Pipeline)];
        double breach = 0;
        foreach (var lines in members)
        {
            for (int t = 1; t <= plant.Periods; t++)
                breach += Breach(lines, t, dust);
            foreach (var line in lines)
                Array.Clear(volumes[line.Index]!);
        }
        return breach;
    }

    private double Breach(IGrouping<int, FlatLine> lines, int t, double dust)
    {
        var pipeline = plant.Network.Instance.Pipelines[lines.Key];
        var inUse = lines.Where(line => volumes[line.Index]![t] > dust).ToList();
        double total = inUse.Sum(line => volumes[line.Index]![t]);
        bool isCrowded =
            inUse.DistinctBy(line => plant.Network.Lines[line.Index].From).Count() > pipeline.MaxSources
            || inUse.DistinctBy(line => plant.Network.Lines[line.Index].To).Count() > pipeline.MaxDestinations;
        return isCrowded || total == 0
            ? total
            : Math.Max(0, Math.Max(pipeline.MinRate - total, total - (pipeline.MaxRate ?? total)));
    }
}
