using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using ScottPlot;

namespace BranchAndCut.Reports;

/// <summary>A named line.</summary>
internal sealed record Series(string Name, IReadOnlyList<(double X, double Y)> Points);

/// <summary>A line chart. On a page, names stay out of the picture and go into its caption and legend.</summary>
internal sealed record Chart(string Title, string XLabel, IReadOnlyList<Series> Series)
{
    /// <summary>Okabe and Ito's colours, which stay apart for colour-blind readers.</summary>
    private static readonly string[] Palette =
    [
        "#0072B2",
        "#E69F00",
        "#009E73",
        "#CC79A7",
        "#56B4E9",
        "#D55E00",
        "#F0E442",
        "#777777",
    ];

    public int Width { get; init; } = 340;

    public bool HasSteps { get; init; }

    public bool HasWholeX { get; init; }

    /// <summary>Whether the series are drawn as areas on top of each other.</summary>
    public bool IsStacked { get; init; }

    /// <summary>If given, x counts periods and is labelled with the dates at which they end.</summary>
    public PlantCalendar? Calendar { get; init; }

    /// <summary>For a picture that stands alone.</summary>
    public bool DrawsLegend { get; init; }

    /// <summary>Areas to shade, such as a tank's limits.</summary>
    public IReadOnlyList<(double Left, double Right, double Min, double Max)> Bands { get; init; } = [];

    /// <summary>Points to mark as faults.</summary>
    public IReadOnlyList<(double X, double Y)> Marks { get; init; } = [];

    public static string ColorOf(int index) => Palette[index % Palette.Length];

    public static string StyleOf(int index) => ((string[])["solid", "dashed", "dotted"])[index / Palette.Length % 3];

    public string ToSvg()
    {
        using var plot = new Plot();
        static string Label(double value) =>
            value.ToString(Math.Abs(value) < 1e7 ? "0.######" : "G4", CultureInfo.InvariantCulture);
        plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
        {
            LabelFormatter = Label,
            IntegerTicksOnly = HasWholeX,
        };
        plot.Axes.Left.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
        {
            LabelFormatter = Label,
            MinimumTickSpacing = 24,
        };
        if (Calendar is { } calendar)
            plot.Axes.Bottom.TickGenerator = DateTicks(calendar);
        plot.XLabel(XLabel, 12);
        plot.Axes.Bottom.Label.Bold = false;
        foreach (var (left, right, min, max) in Bands)
        {
            var band = plot.Add.Rectangle(left, right, min, max);
            (band.FillColor, band.LineWidth) = (Color.FromHex("#009E73").WithAlpha(0.13), 0);
        }
        double[]? below = null;
        foreach (var (index, series) in Series.Index().Where(entry => entry.Item.Points.Count > 0))
        {
            if (IsStacked)
            {
                below ??= new double[series.Points.Count];
                double[] above = [.. below.Zip(series.Points, (low, point) => low + point.Y)];
                var area = plot.Add.FillY([.. series.Points.Select(point => point.X)], below, above);
                area.FillColor = Color.FromHex(ColorOf(index));
                area.LineWidth = 0;
                below = above;
                continue;
            }
            var line = plot.Add.Scatter(
                series.Points.Select(point => new Coordinates(point.X, point.Y)).ToArray(),
                Color.FromHex(ColorOf(index))
            );
            (line.LineWidth, line.MarkerSize, line.ConnectStyle) = (
                2,
                series.Points.Count == 1 ? 6 : 0,
                HasSteps ? ConnectStyle.StepHorizontal : ConnectStyle.Straight
            );
            if (DrawsLegend)
                line.LegendText = Table.Printable(series.Name);
            line.LinePattern = StyleOf(index) switch
            {
                "solid" => LinePattern.Solid,
                "dashed" => LinePattern.Dashed,
                _ => LinePattern.Dotted,
            };
        }
        foreach (var (x, y) in Marks)
            plot.Add.Marker(x, y, MarkerShape.FilledCircle, 8, Color.FromHex("#D55E00"));
        plot.Axes.Margins(0.02, 0.12);
        return PortableSvg.Of(plot, Width, (int)(Width * 0.55));
    }

    /// <summary>About four ticks, at midnights.</summary>
    private ScottPlot.TickGenerators.NumericManual DateTicks(PlantCalendar calendar)
    {
        var ticks = new ScottPlot.TickGenerators.NumericManual();
        var end = calendar.EndOf(
            (int)Series.SelectMany(series => series.Points).Select(point => point.X).DefaultIfEmpty().Max()
        );
        double step = Math.Ceiling((end - calendar.Start).TotalDays / 4.5 + double.Epsilon);
        for (var day = calendar.Start.Date.AddDays(1); day <= end; day = day.AddDays(step))
            ticks.AddMajor(
                (day - calendar.Start).TotalHours / calendar.PeriodHours,
                day.ToString("d MMM", CultureInfo.InvariantCulture)
            );
        return ticks;
    }
}
