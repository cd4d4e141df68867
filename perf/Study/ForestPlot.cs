using BranchAndCut.Experiments.Analysis;
using BranchAndCut.Reports;
using ScottPlot;

namespace Study;

/// <summary>Estimates with their intervals, one a line, beside the value that means no effect.</summary>
internal sealed class ForestPlot(string axis, bool showsRatios)
{
    private const int Width = 680,
        LineHeight = 26,
        Margins = 70;

    private static readonly double[] RatioTicks = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.2, 1.5, 2, 3, 4, 6];

    private readonly List<(string Label, Estimate Estimate)> lines = [];

    public string Axis => axis;

    /// <summary>Returns the estimate, so that a table can show the same.</summary>
    public Estimate Add(string label, Estimate estimate)
    {
        lines.Add((label, estimate));
        return estimate;
    }

    public string ToSvg()
    {
        using var plot = new Plot();
        double X(double value) => showsRatios ? Math.Log(value) : value;
        var ink = Color.FromHex("#0072B2");
        plot.Add.VerticalLine(0, 1, Colors.Black);
        var labels = new ScottPlot.TickGenerators.NumericManual();
        foreach (var (index, (label, (mean, low, high))) in lines.Index())
        {
            labels.AddMajor(-index, label);
            var interval = plot.Add.Line(X(low ?? mean), -index, X(high ?? mean), -index);
            (interval.Color, interval.LineWidth) = (ink, 2);
            plot.Add.Marker(X(mean), -index, MarkerShape.FilledCircle, 9, ink);
        }
        plot.Axes.Left.TickGenerator = labels;
        if (showsRatios)
            plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericManual(
                Array.ConvertAll(RatioTicks, X),
                Array.ConvertAll(RatioTicks, tick => Invariant($"{tick}"))
            );
        plot.XLabel(axis, 13);
        plot.Axes.Bottom.Label.Bold = false;
        plot.Axes.Margins(horizontal: 0.1);
        plot.Axes.AutoScale();
        plot.Axes.SetLimitsY(0.4 - lines.Count, 0.6);
        return PortableSvg.Of(plot, Width, Margins + LineHeight * lines.Count);
    }
}
