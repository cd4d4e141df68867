using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Hunting;

namespace BranchAndCut.Tests.Plants;

public class RegriddingTests
{
    [Fact]
    public void ACoarseScheduleSpreadOverTheFineGridIsValid()
    {
        int spread = 0,
            refused = 0,
            givenUp = 0;
        Seeded.Check(700, random =>
        {
            int factor = random.Next(2, 5);
            var fine = OffTheGrid(
                random,
                Regridding.ToPeriodHours(RandomPlants.DrawFormat2(random, 4) with { PeriodHours = factor }, 1)
            );
            var losses = new List<string>();
            Instance coarse;
            try
            {
                coarse = Regridding.ToPeriodHours(fine, factor, losses.Add);
            }
            catch (InvalidInputException error)
            {
                Assert.All(error.Faults, fault =>
                    Assert.Contains("choose shorter periods", fault, StringComparison.Ordinal)
                );
                refused++;
                return;
            }
            if (RandomPlants.AnySchedule(random, coarse) is not { } schedule)
                return;
            var violations = Verifier.Check(fine, Spread(schedule, factor)).Violations;
            var excused = losses.SelectMany(RulesGivenUp).ToList();
            Assert.True(
                violations.All(violation => excused.Contains(violation.Rule)),
                $"{string.Join('\n', violations)} at a factor of {factor} on {InstanceFile.ToJson(fine)}"
            );
            _ = violations.Count == 0 ? spread++ : givenUp++;
        });
        Assert.True(
            spread > 120 && refused > 20 && givenUp > 5,
            $"{spread} spread, {refused} refused, {givenUp} given up"
        );
    }

    [Theory]
    [InlineData("deadline", "no whole period lies between V's arrival and its deadline")]
    [InlineData("late-vessel", "V arrives after the last new period begins")]
    public void WhatFindsNoPeriodIsRefused(string name, string phrase)
    {
        using var scratch = new Scratch();
        ToDays(name, scratch["p.json"]).Expect(2, phrase);
    }

    [Theory]
    [InlineData("target", 3, "infeasible")]
    [InlineData("order-max", 0, "objective -5,")]
    public void ACoarsePlantAllowsNoMore(string name, int exitCode, string phrase)
    {
        using var scratch = new Scratch();
        ToDays(name, scratch["p.json"]).Expect(0);
        Shell.Run("solve", scratch["p.json"]).Expect(exitCode, phrase);
    }

    private static Shell ToDays(string name, string output) =>
        Shell.Run("convert", Repo.Sample($"faults/convert/{name}.json"), "--period-hours", "24", "--output", output);

    private static int[] RulesGivenUp(string loss) =>
        loss.Contains("stands still", StringComparison.Ordinal) ? [14, 16, 25]
        : loss.Contains("campaign", StringComparison.Ordinal) ? [14, 17, 25]
        : loss.Contains("parcels", StringComparison.Ordinal) ? [18]
        : loss.Contains("blends can differ", StringComparison.Ordinal) ? [10, 17, 25, 26]
        : throw new InvalidOperationException(loss);

    /// <summary>Moves every time by a period or two, so that it falls between the edges of the coarse grid.</summary>
    private static Instance OffTheGrid(Random random, Instance plant)
    {
        object Moved(Shape shape, object owner) =>
            shape.Fields.Aggregate(owner, (result, field) => field.Get(owner) switch
                {
                    IEnumerable<object> items when field.Items is { } inner => field.Set(
                        result,
                        items.Select(item => Moved(inner, item)).ToList()
                    ),
                    int period
                        when (field.Kind == FieldKind.Period || field.Measure == Measure.Wait)
                            && shape.IsSet(field, owner) => field.Set(
                        result,
                        Math.Max((int)field.Least, period + random.Next(-2, 3))
                    ),
                    _ => result,
                });
        List<StockTarget> hard =
        [
            .. plant.StockTargets.Select(target =>
                random.Chance(0.3)
                    ? target with
                    {
                        Cost = null,
                        Min = Math.Min(target.Min, random.Pick(5, 20)),
                    }
                    : target
            ),
        ];
        while (true)
        {
            if (
                Moved(Shapes.Plant, plant with { StockTargets = hard }) is Instance moved
                && InstanceValidator.IsValid(moved)
            )
                return moved;
        }
    }

    private static Schedule Spread(Schedule coarse, int factor)
    {
        IEnumerable<T> Repeated<T>(IEnumerable<T> items) => items.SelectMany(item => Enumerable.Repeat(item, factor));
        return new(
            [
                .. coarse.Berthings.Select(stay =>
                    stay with
                    {
                        First = (stay.First - 1) * factor + 1,
                        Last = stay.Last * factor,
                    }
                ),
            ],
            [
                .. coarse.Feeds.Select(feed => new Feed(feed.Unit, [.. Repeated(feed.Tanks)])
                {
                    TankSets = feed.TankSets is null ? null : [.. Repeated(feed.TankSets)],
                }),
            ],
            [
                .. from flow in coarse.Flows
                from t in Enumerable.Range((flow.Period - 1) * factor + 1, factor)
                select flow with
                {
                    Period = t,
                    Volume = flow.Volume / factor,
                },
            ]
        );
    }
}
