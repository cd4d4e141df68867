namespace BranchAndCut.Crude.Instances;

/// <summary>Moves a plant to periods of another length.</summary>
public static class Regridding
{
    /// <summary>
    /// The plant on a finer or coarser grid. Rates and costs by the period scale with it. The horizon and deadlines
    /// are rounded earlier; arrivals later; and outages, settling times and least runs longer.
    /// </summary>
    /// <exception cref="InvalidInputException">The plant has no <see cref="Instance.PeriodHours"/>, or makes no sense
    /// on the new grid.</exception>
    public static Instance ToPeriodHours(Instance instance, double hours)
    {
        InstanceValidator.ThrowIfInvalid(instance);
        if (!(hours > 0 && double.IsFinite(hours)))
            throw new InvalidInputException(Invariant($"periodHours: {hours} must be above 0"));
        double old = instance.PeriodHours
            ?? throw new InvalidInputException(
                $"{instance.Name}: the plant has no periodHours to convert from; add it, with \"format\": 2"
            );
        int Whole(double periods, Rounding rounding) =>
            PlantCalendar.Round(PlantCalendar.InPeriods(periods * old, hours), rounding);
        int horizon = Whole(instance.Periods, Rounding.EndsBefore);
        double factor = hours / old;

        object Convert(Field field, object value, object owner) =>
            (value, field.Measure) switch
            {
                (IEnumerable<object> items, _) when field.Items is { } shape => items
                    .Select(item => ConvertAll(shape, item))
                    .ToList(),
                (double number, Measure.PerPeriod) => number * hours / old,
                // On a coarser grid a step stays one step, so it grows only with the rate.
                (double number, Measure.PerPeriodSquared) => number * Math.Min(factor, factor * factor),
                (int wait, Measure.Wait) => Whole(wait, Rounding.EndsAfter),
                (int period, _) when field.Kind == FieldKind.Period => Math.Max(
                    (int)field.Least,
                    Whole(PlantCalendar.IsBeginning(field.Rounds(owner)) ? period - 1 : period, field.Rounds(owner))
                ),
                _ => value,
            };
        object ConvertAll(Shape shape, object owner) =>
            shape
                .Fields.Where(field =>
                    shape.IsSet(field, owner) || (field.IsAlwaysWritten && field.Get(owner) is not null)
                )
                .Aggregate(owner, (result, field) => field.Set(result, Convert(field, field.Get(owner)!, owner)));

        var plant = (Instance)ConvertAll(Shapes.Plant, instance);
        plant = plant with
        {
            Periods = horizon,
            PeriodHours = hours,
            PeriodsBefore = Whole(instance.PeriodsBefore, Rounding.EndsBefore),
            // What was due within the old horizon stays due.
            StockTargets =
            [
                .. plant.StockTargets.Zip(instance.StockTargets, (target, was) =>
                    was.First <= instance.Periods
                        ? target with
                        {
                            First = Math.Min(target.First, Math.Max(1, horizon)),
                        }
                        : target
                ),
            ],
        };
        InstanceValidator.ThrowIfInvalid(plant with { Name = Invariant($"{plant.Name}, in periods of {hours} h") });
        return plant;
    }
}
