using BranchAndCut.Crude;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Splitting;
using BranchAndCut.Experiments.Hunting;

namespace BranchAndCut.Tests.Plants;

public class SplittingTests
{
    private static Instance Draw(Random random) =>
        random.Chance(0.6) ? TangledPlants.Draw(random, random.Next(3, 6)) : RandomPlants.DrawFormat2(random);

    [Fact]
    public void TheRangesOfAnyBoxHoldTheBlendsOfTheSchedulesInIt()
    {
        int narrowed = 0;
        Seeded.CheckPlants(80, Draw, (plant, random) =>
        {
            if (RandomPlants.AnySchedule(random, plant) is not { } schedule)
                return;
            var crude = CrudeSolver.ModelOf(plant, new());
            double[] point = crude.PointOf(schedule);
            var splitter = new BlendSplitter(crude);
            var blends = splitter.Tracks.SelectMany(track => track.BlendColumns.Skip(1)).ToHashSet();
            foreach (double tightness in new[] { 0, 0.5, 0.9, 1 })
            {
                double Toward(double end, int column) =>
                    !double.IsFinite(end) || !random.Chance(blends.Contains(column) ? 0.1 : tightness)
                        ? end
                        : double.Lerp(point[column], end, random.Pick(0, random.NextDouble()));
                splitter.Read(
                    [.. crude.Model.Columns.Select((column, index) => Toward(column.Lower, index))],
                    [.. crude.Model.Columns.Select((column, index) => Toward(column.Upper, index))]
                );
                foreach (var track in splitter.Tracks)
                {
                    for (int t = 1; t <= plant.Periods; t++)
                    {
                        if ((track.Stock.Level[t] + track.Stock.Outflow[t]).ValueAt(point) < 1e-4)
                            continue;
                        var (least, most) = splitter.RangesOf(track)[t];
                        Assert.InRange(point[track.BlendColumns[t]], least - 1e-5, most + 1e-5);
                        narrowed += most > least && most - least < track.Span / 2 ? 1 : 0;
                    }
                }
            }
        });
        Assert.True(narrowed > 300, $"only {narrowed} ranges were narrowed");
    }

    [Fact]
    public void NoEnvelopeOrSplitRemovesAScheduleOfARandomPlant()
    {
        long rows = 0;
        Seeded.CheckPlants(60, Draw, (plant, random) =>
        {
            var settings = new CrudeSettings
            {
                NodeLimit = 100,
                Gap = 0,
                Disabled = ["annealing", "coarse-search"],
            };
            Schedule?[] known =
            [
                RandomPlants.AnySchedule(random, plant),
                new CrudeSolver().Solve(plant, settings, null, explain: false, default).Schedule,
            ];
            foreach (var schedule in known.OfType<Schedule>())
            {
                var audit = new CrudeSolver().Audit(plant, schedule, settings).Search;
                Assert.Null(audit.Finding);
                rows += audit.Families.SingleOrDefault(family => family.Name == "mixing")?.Added ?? 0;
            }
        });
        Assert.True(rows > 1000, $"only {rows} rows were tested");
    }
}
