namespace BranchAndCut.Crude.Instances;

/// <summary>
/// Orders and stock targets whose times fall between the edges of periods, where no one rounding is safe. Moments are
/// counted in periods from the start, and a flow is taken to be even over its period.
/// </summary>
internal static class SafeWindows
{
    /// <summary>
    /// An order with both limits is rounded inwards for its min. This is the order that keeps its max over the window
    /// rounded outwards; null if it needs none.
    /// </summary>
    public static Order? CapOf(Order rounded, double? begin, double? end)
    {
        var cap = rounded with
        {
            First = begin is { } first ? Math.Max(1, PlantCalendar.Round(first, Rounding.BeginsBefore)) : rounded.First,
            Last = end is { } last ? PlantCalendar.Round(last, Rounding.EndsAfter) : rounded.Last,
        };
        return rounded is { Min: > 0, Max: not null } && cap != rounded ? cap with { Min = 0 } : null;
    }

    /// <summary>
    /// A stock that must be there from a moment on. Levels move evenly between edges, so it must hold from the edge
    /// before. If that is the opening and the stock is short then, a second target asks for enough at the end of period
    /// 1 that the level passes the first in time.
    /// </summary>
    public static (StockTarget Target, StockTarget? Early) From(double moment, StockTarget rounded, Instance plant)
    {
        if (rounded.Cost is not null || moment <= 0 || moment > plant.Periods)
            return (rounded, null);
        var target = rounded with { First = Math.Max(1, (int)moment) };
        double opening = plant.Tanks.Where(target.Counts).Sum(tank => tank.Initial);
        return moment < 1 && opening < target.Min
            ? (
                target,
                target with
                {
                    Last = 1,
                    Min = Math.Min(opening + (target.Min - opening) / moment, Field.MaxNumber),
                }
            )
            : (target, null);
    }
}
