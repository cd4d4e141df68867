using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Verifying;

/// <summary>Rules 6, 8, 20, 21, 23 and 24.</summary>
internal static class LineChecks
{
    public static void Check(Ledger books)
    {
        foreach (var line in books.Instance.Lines)
            CheckLine(books, line);
        foreach (var line in books.Instance.Lines.Where(line => line.MinLot > 0))
            CheckLots(books, line);
        foreach (
            var flow in books.Schedule.Flows.Where(flow =>
                flow.Volume < 0 && flow.Volume < -books.Tolerance(double.PositiveInfinity, 0)
            )
        )
            books.Fail(
                6,
                flow.Period,
                new($"{flow.From} to {flow.To}", -flow.Volume),
                $"{flow.From} to {flow.To} in {books.When(flow.Period)}: the volume is {flow.Volume}"
            );
        foreach (var pipeline in books.Instance.Pipelines)
            CheckPipeline(books, pipeline);
        foreach (var order in books.Instance.Orders)
        {
            double[] volumes = books.On(order.From, order.To);
            double total = volumes.Where((_, t) => t >= order.First && t <= (order.Last ?? books.Periods)).Sum(),
                tolerance = books.Tolerance(order.Max ?? double.PositiveInfinity, total);
            if (total < order.Min - tolerance || total > order.Max + tolerance)
                books.Fail(
                    23,
                    Math.Min(order.Last ?? 0, books.Periods),
                    Excess.Outside($"{order.From} to {order.To}", total, order.Min, order.Max) with
                    {
                        First = order.First,
                    },
                    $"{Shapes.Order.Describe(order)} from {books.When(order.First)} on carries {total:G9}, outside {order.Min} to {order.Max ?? double.PositiveInfinity}"
                );
        }
    }

    /// <summary>A line's unbroken runs of periods in use. One that was under way begins in period 0.</summary>
    public static IEnumerable<(int First, int Last, double Volume)> Operations(Ledger books, Line line)
    {
        var (volumes, tolerance) = (books.On(line), books.Tolerance(line));
        bool Runs(int t) => t == 0 ? line.Carried is not null : t <= books.Periods && volumes[t] > tolerance;
        for (int t = 0; t <= books.Periods; t++)
        {
            if (!Runs(t))
                continue;
            var (first, volume) = (t, t == 0 ? line.Carried!.Value : volumes[t]);
            while (Runs(t + 1))
                volume += volumes[++t];
            yield return (first, t, volume);
        }
    }

    private static void CheckLots(Ledger books, Line line)
    {
        foreach (
            var (first, last, volume) in Operations(books, line).Where(operation => operation.Last < books.Periods)
        )
        {
            if (volume < line.MinLot - books.Tolerance(line.MaxRate, volume))
                books.Fail(
                    24,
                    last + 1,
                    new($"{line.From} to {line.To}", line.MinLot - volume) { First = Math.Max(1, first) },
                    $"{line.From} to {line.To} stops before {books.When(last + 1)} with {volume:G9} carried, below its minLot of {line.MinLot}"
                );
        }
    }

    private static void CheckLine(Ledger books, Line line)
    {
        var feed = books.Schedule.Feeds.FirstOrDefault(feed => feed.Unit == line.To);
        double tolerance = books.Tolerance(line);
        for (int t = 1; t <= books.Periods; t++)
        {
            double volume = books.On(line)[t];
            bool carries = volume > tolerance,
                inUse = feed?.TanksIn(t).Contains(line.From) ?? carries;
            if (carries && !inUse)
                books.Fail(
                    8,
                    t,
                    new($"{line.From} to {line.To}", volume),
                    $"{line.From} sends {volume:G6} to {line.To} in {books.When(t)}, but is not its feed tank"
                );
            if (inUse && (volume < line.MinRate - tolerance || volume > line.MaxRate + tolerance))
                books.Fail(
                    feed is null ? 6 : 8,
                    t,
                    Excess.Outside(feed?.Unit ?? $"{line.From} to {line.To}", volume, line.MinRate, line.MaxRate),
                    $"{line.From} to {line.To} carries {volume:G9} in {books.When(t)}, outside {line.MinRate} to {line.MaxRate}"
                );
            if (carries && Array.Find([line.From, line.To, line.Pipeline], name => books.IsOut(name, t)) is { } stopped)
                books.Fail(
                    21,
                    t,
                    new(stopped, volume),
                    $"{line.From} to {line.To} carries {volume:G6} in {books.When(t)}, while {stopped} is out of service"
                );
        }
    }

    private static void CheckPipeline(Ledger books, Pipeline pipeline)
    {
        var lines = books
            .Instance.Lines.Where(line => line.Pipeline == pipeline.Name)
            .Select(line => (Line: line, Tolerance: books.Tolerance(line)))
            .ToList();
        for (int t = 1; t <= books.Periods; t++)
        {
            var inUse = lines.FindAll(entry => books.On(entry.Line)[t] > entry.Tolerance);
            if (inUse.Count == 0)
                continue;
            double total = lines.Sum(entry => books.On(entry.Line)[t]),
                tolerance = inUse.Max(entry => entry.Tolerance);
            int sources = inUse.DistinctBy(entry => entry.Line.From).Count(),
                destinations = inUse.DistinctBy(entry => entry.Line.To).Count();
            if (total < pipeline.MinRate - tolerance || total > pipeline.MaxRate + tolerance)
                books.Fail(
                    20,
                    t,
                    Excess.Outside(pipeline.Name, total, pipeline.MinRate, pipeline.MaxRate),
                    $"{pipeline.Name} carries {total:G9} in {books.When(t)}, outside {pipeline.MinRate} to {pipeline.MaxRate ?? double.PositiveInfinity}"
                );
            if (sources > pipeline.MaxSources)
                books.Fail(
                    20,
                    t,
                    new(pipeline.Name, sources - pipeline.MaxSources.Value),
                    $"{pipeline.Name} has {sources} senders in {books.When(t)}, above its maxSources {pipeline.MaxSources}"
                );
            if (destinations > pipeline.MaxDestinations)
                books.Fail(
                    20,
                    t,
                    new(pipeline.Name, destinations - pipeline.MaxDestinations.Value),
                    $"{pipeline.Name} has {destinations} receivers in {books.When(t)}, above its maxDestinations {pipeline.MaxDestinations}"
                );
        }
    }
}
