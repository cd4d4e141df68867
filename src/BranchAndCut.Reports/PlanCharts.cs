using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Reports;

/// <summary>A schedule's levels, rates and qualities against their limits.</summary>
internal sealed class PlanCharts(Mixing mixing, IReadOnlyList<OffSpec> breaches)
{
    private Movements Moved => mixing.Moved;
    private Network Network => Moved.Network;
    private Instance Instance => Network.Instance;

    /// <summary>With named crudes, a tank's level is stacked by crude.</summary>
    public List<Chart> Levels() =>
        [
            .. Network.Tanks.Select(tank =>
            {
                double Level(int t) => Moved.Level(tank.Name, t);
                var chart = Over(
                    tank.Name,
                    [Line("level", 0, t => Level(t))],
                    [(0, Network.Periods, tank.Min, Network.Sizes.Ceiling(tank))]
                );
                if (Instance.Crudes.Count == 0)
                    return chart;
                double Share(int crude, int t) => mixing.In(tank.Name, t)[Instance.Components.Count + crude];
                var crudes = Instance
                    .Crudes.Select((crude, index) => Line(crude.Name, 0, t => Level(t) * Share(index, t)))
                    .Append(
                        Line("unnamed", 0, t =>
                            Level(t) * (1 - Instance.Crudes.Select((_, index) => Share(index, t)).Sum())
                        )
                    );
                return chart with
                {
                    Series =
                    [
                        .. crudes.Select(series =>
                            series.Points.Any(point => point.Y > Network.Sizes.Dust)
                                ? series
                                : series with
                                {
                                    Points = [],
                                }
                        ),
                    ],
                    IsStacked = true,
                };
            }),
        ];

    public List<Chart> Feeds() =>
        [
            .. Instance.Units.SelectMany(unit =>
            {
                var duties = Network.DutiesOf(unit.Name);
                var limits = Operations.Stretches(1, Network.Periods, t => Network.Sizes.FeedOf(unit, t));
                var rate = Over(
                    $"{unit.Name}: rate",
                    [Line("", 1, t => Moved.Inflow(unit.Name, t))],
                    [.. limits.Select(span => (span.First - 0.5, span.Last + 0.5, span.Value.Least, span.Value.Most))]
                );
                return Instance
                    .Components.Union(duties.SelectMany(duty => duty.Spec.Keys))
                    .Select(key =>
                        Quality(
                            unit.Name,
                            key,
                            t => Network.DutyOf(unit.Name, t).Spec.GetValueOrDefault(key),
                            1,
                            t => mixing.Into(unit.Name, t)
                        )
                    )
                    .Prepend(rate);
            }),
        ];

    public List<Chart> Qualities() =>
        [
            .. from tank in Network.Tanks
            from spec in tank.Spec.Concat(tank.SendSpec).DistinctBy(spec => spec.Key)
            where spec.Value.Max > 0 || Instance.Components.Contains(spec.Key)
            select Quality(tank.Name, spec.Key, t => SpecOf(tank, spec.Key, t), 0, t => mixing.In(tank.Name, t)),
        ];

    /// <summary>While a tank sends, both of its specs hold.</summary>
    private Spec? SpecOf(Tank tank, string key, int period) =>
        (
            tank.Spec.GetValueOrDefault(key),
            Moved.Outflow(tank.Name, period) > 0 ? Network.SendSpecIn(tank, period).GetValueOrDefault(key) : null
        ) switch
        {
            ({ } held, { } sent) => new(
                Math.Clamp(sent.Min, held.Min, held.Max),
                Math.Clamp(sent.Max, held.Min, held.Max)
            ),
            var (held, sent) => held ?? sent,
        };

    /// <summary>An open or distant end is drawn at the furthest crude.</summary>
    private Chart Quality(string name, string key, Func<int, Spec?> specIn, int first, Func<int, double[]?> assayIn)
    {
        int property = Network.Assays.Keys.IndexOf(key);
        var (least, most) = Network.Assays.RangeOf(property);
        return Over(
            $"{name}: {key}",
            [Line("", first, t => assayIn(t)?[property])],
            [
                .. from span in Operations.Stretches(1, Network.Periods, specIn)
                let spec = span.Value
                where spec is not null
                select (
                    span.First - 0.5,
                    span.Last + 0.5,
                    Math.Clamp(least, spec.Min, spec.Max),
                    Math.Clamp(most, spec.Min, spec.Max)
                ),
            ]
        ) with
        {
            Marks =
            [
                .. breaches
                    .Where(breach => breach.Tank == name && breach.Component == key)
                    .Select(breach => ((double)breach.Period, breach.Quality)),
            ],
        };
    }

    private Chart Over(string title, Series[] series, (double, double, double, double)[] bands) =>
        new(title, Instance.Calendar is null ? "period" : "", series)
        {
            Bands = bands,
            HasWholeX = true,
            Calendar = Instance.Calendar,
        };

    private Series Line(string name, int first, Func<int, double?> value) =>
        new(
            name,
            [
                .. Enumerable
                    .Range(first, Network.Periods + 1 - first)
                    .Where(t => value(t) is not null)
                    .Select(t => ((double)t, value(t)!.Value)),
            ]
        );
}
