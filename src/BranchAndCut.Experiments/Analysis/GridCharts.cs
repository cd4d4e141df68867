using BranchAndCut.Experiments.Grids;
using BranchAndCut.Reports;

namespace BranchAndCut.Experiments.Analysis;

/// <summary>The plots of a grid's report.</summary>
internal sealed class GridCharts(GridResults results)
{
    private const int Width = 520,
        MaxBoundPlots = 12;

    /// <summary>Dolan and Moré's profile: the share of runs solved within a factor of the fastest variant.</summary>
    public Chart PerformanceProfile()
    {
        // Differences below this are the timer's and the compiler's, not the search's.
        static double Seconds(RunRecord record) => Math.Max(record.Search.Seconds, 0.01);
        var fastest = results
            .Records.Where(record => record.IsSolved)
            .GroupBy(record => (record.Run.Instance, record.Run.Seed))
            .ToDictionary(runs => runs.Key, runs => runs.Min(Seconds));
        return Cumulative("Performance profile: percent solved", "log2 of the time ratio to the fastest", record =>
            Math.Log2(Seconds(record) / fastest[(record.Run.Instance, record.Run.Seed)])
        );
    }

    public Chart SolvedOverTime() => Cumulative("Percent solved over time", "seconds", record => record.Search.Seconds);

    /// <summary>The first seed on the instances that took longest.</summary>
    public List<Chart> Bounds() =>
        [
            .. results
                .Grid.Instances.OrderByDescending(instance => results.On(instance).Sum(record => record.ChargedSeconds))
                .Take(MaxBoundPlots)
                .Select(instance => new Chart(
                    instance.Name,
                    "seconds",
                    [
                        .. results.Grid.Variants.Select(variant => new Series(
                            variant.Name,
                            [
                                .. results
                                    .On(instance)
                                    .Where(record => record.Run.Variant.Name == variant.Name)
                                    .Take(1)
                                    .SelectMany(record => record.Search.Timeline)
                                    .Where(point => point.Bound is not null)
                                    .Select(point => (point.Seconds, point.Bound!.Value)),
                            ]
                        )),
                    ]
                )
                {
                    HasSteps = true,
                    Width = Width,
                }),
        ];

    private Chart Cumulative(string title, string axis, Func<RunRecord, double> position)
    {
        double end = 1.05 * results.Records.Where(record => record.IsSolved).Select(position).Append(0.1).Max();
        Series Curve(Variant variant)
        {
            double step = 100.0 / Math.Max(1, results.Of(variant).Count());
            List<(double X, double Y)> points =
            [
                (0, 0),
                .. results
                    .Of(variant)
                    .Where(record => record.IsSolved)
                    .Select(position)
                    .Order()
                    .Select((x, index) => (x, step * (index + 1))),
            ];
            return new(variant.Name, [.. points, (end, points[^1].Y)]);
        }
        return new Chart(title, axis, [.. results.Grid.Variants.Select(Curve)]) { HasSteps = true, Width = Width };
    }
}
