using BranchAndCut.Crude.Files;

namespace BranchAndCut.Crude.Instances;

/// <summary>One plant's move to periods of so many hours.</summary>
internal sealed class GridChange(Instance old, double hours)
{
    private readonly double oldHours = old.PeriodHours!.Value;

    public Instance Apply()
    {
        var plant = (Instance)Convert(Shapes.Plant, old) with
        {
            Periods = Whole(old.Periods, Rounding.EndsBefore),
            PeriodHours = hours,
            PeriodsBefore = Whole(old.PeriodsBefore, Rounding.EndsBefore),
        };
        var faults = new Faults(Invariant($"{plant.Name}, in periods of {hours} h"));
        CheckWhatIsDue(plant, faults);
        var targets = plant.StockTargets.Zip(old.StockTargets, (target, was) => Covering(target, was, plant)).ToList();
        var caps = plant.Orders.Zip(old.Orders, (order, was) =>
            SafeWindows.CapOf(order, Moment(was.First - 1), was.Last is { } last ? Moment(last) : null)
        );
        plant = plant with
        {
            Orders = [.. plant.Orders, .. caps.OfType<Order>()],
            StockTargets =
            [
                .. targets.Select(pair => pair.Target),
                .. targets.Select(pair => pair.Early).OfType<StockTarget>(),
            ],
        };
        InstanceValidator.Check(plant, faults);
        faults.ThrowIfAny();
        // Vessels that now arrive in one period dock in the file's order, which must keep their turns.
        List<Vessel> inTurn =
        [
            .. plant.Vessels.Zip(old.Vessels).OrderBy(pair => pair.Second.Arrival).Select(pair => pair.First),
        ];
        return plant.Vessels.OrderBy(vessel => vessel.Arrival).SequenceEqual(inTurn)
            ? plant
            : plant with
            {
                Vessels = inTurn,
            };
    }

    /// <summary>
    /// Why a schedule of the new plant may break the old one's rules, though everything was rounded safely.
    /// </summary>
    public IEnumerable<string> Losses(Instance plant)
    {
        if ((Moment(old.Periods) - plant.Periods) * hours is > 0 and var lost)
            yield return Invariant(
                $"the horizon is no whole number of the new periods, and ends {lost:0.##} h earlier; demands stay as they are"
            );
        if (!double.IsInteger(Moment(1)) && !double.IsInteger(PlantCalendar.InPeriods(hours, oldHours)))
            yield return Invariant(
                $"periods of {hours} h do not line up with those of {oldHours} h, so a plan may change within one of the old periods"
            );
        foreach (var (outage, was) in plant.Outages.Zip(old.Outages))
        {
            bool isLonger =
                outage.First - 1 < Moment(was.First - 1) || Math.Min(outage.Last, plant.Periods) > Moment(was.Last);
            if (isLonger && outage.First <= plant.Periods && plant.Units.Any(unit => unit.Name == outage.Name))
                yield return $"{outage.Name} now stands still for all of {PlantCalendar.Span(plant.Calendar, outage.First, outage.Last)}, which is longer than its outage";
        }
        foreach (var (campaign, was) in plant.Campaigns.Zip(old.Campaigns))
        {
            if (!double.IsInteger(Moment(was.First - 1)) || !double.IsInteger(Moment(was.Last)))
                yield return $"{Shapes.Campaign.Describe(was)} has an end within a new period, and now lasts for {PlantCalendar.Span(plant.Calendar, campaign.First, campaign.Last)}";
        }
        if (hours <= oldHours)
            yield break;
        foreach (var vessel in old.WithinHorizon().Vessels.Where(vessel => vessel.Parcels.Count > 1))
            yield return $"{vessel.Name}'s parcels keep their order only from one new period to the next; two that share a period may take longer in turn";
        var passedThrough = old
            .StorageTanks.Where(tank => old.StorageSendsWhileReceiving && tank.Settling == 0)
            .ToList();
        if (passedThrough.Count > 0 && old.Components.Count + old.Crudes.Count > 0)
            yield return $"{string.Join(", ", passedThrough.Select(tank => tank.Name))} may send while receiving, and now mix a longer period's receipts at once; blends can differ";
    }

    /// <summary>The end of an old period, in new periods from the start.</summary>
    private double Moment(double period) => PlantCalendar.InPeriods(period * oldHours, hours);

    private int Whole(double periods, Rounding rounding) => PlantCalendar.Round(Moment(periods), rounding);

    private object Convert(Shape shape, object owner) =>
        shape
            .Fields.Where(field => shape.IsSet(field, owner) || (field.IsAlwaysWritten && field.Get(owner) is not null))
            .Aggregate(owner, (result, field) => field.Set(result, Convert(field, field.Get(owner)!, owner)));

    private object Convert(Field field, object value, object owner) =>
        (value, field.Measure) switch
        {
            (IEnumerable<object> items, _) when field.Items is { } shape => items
                .Select(item => Convert(shape, item))
                .ToList(),
            (double number, Measure.PerPeriod) => number * hours / oldHours,
            // On a coarser grid a step stays one step, so it grows only with the rate.
            (double number, Measure.PerPeriodSquared) => number
                * Math.Min(hours / oldHours, Math.Pow(hours / oldHours, 2)),
            (int wait, Measure.Wait) => Whole(wait, Rounding.EndsAfter),
            (int period, _) when field.Kind == FieldKind.Period => Whole(
                PlantCalendar.IsBeginning(field.Rounds(owner)) ? period - 1 : period,
                field.Rounds(owner)
            ),
            _ => value,
        };

    /// <summary>What was due within the old horizon stays due.</summary>
    private (StockTarget Target, StockTarget? Early) Covering(StockTarget target, StockTarget was, Instance plant) =>
        was.First > old.Periods
            ? (target, null)
            : SafeWindows.From(
                Math.Min(Moment(was.First), plant.Periods),
                target with
                {
                    First = Math.Min(target.First, Math.Max(1, plant.Periods)),
                },
                plant
            );

    private void CheckWhatIsDue(Instance plant, Faults faults)
    {
        const string Advice = "choose shorter periods, or change it";
        foreach (var (index, (vessel, was)) in plant.Vessels.Zip(old.Vessels).Index())
        {
            if (was.Arrival <= old.Periods && vessel.Arrival > plant.Periods)
                faults.Add(
                    $"vessels[{index}].arrival",
                    $"{vessel.Name} arrives after the last new period begins, and would be left out; {Advice}"
                );
            else if (vessel.Deadline < vessel.Arrival)
                faults.Add(
                    $"vessels[{index}].deadline",
                    $"no whole period lies between {vessel.Name}'s arrival and its deadline; {Advice}"
                );
        }
        foreach (var (index, (campaign, was)) in plant.Campaigns.Zip(old.Campaigns).Index())
        {
            if (campaign.Last < campaign.First)
                faults.Add(
                    $"campaigns[{index}].last",
                    $"no new period begins within {Shapes.Campaign.Describe(was)}; {Advice}"
                );
        }
        foreach (var (index, (order, was)) in plant.Orders.Zip(old.Orders).Index())
        {
            if (
                order.Min > 0
                && (order.Last < order.First || (was.First <= old.Periods && order.First > plant.Periods))
            )
                faults.Add(
                    $"orders[{index}].last",
                    $"no whole period lies within {Shapes.Order.Describe(order)}; {Advice}"
                );
        }
    }
}
