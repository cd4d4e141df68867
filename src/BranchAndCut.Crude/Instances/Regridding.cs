namespace BranchAndCut.Crude.Instances;

/// <summary>Moves a plant to periods of another length.</summary>
public static class Regridding
{
    /// <summary>
    /// The plant on a finer or coarser grid. Rates and costs by the period scale with it. The horizon and deadlines
    /// are rounded earlier; arrivals later; and outages, stock targets, settling times and least runs longer. An order
    /// with both limits may become two.
    /// </summary>
    /// <exception cref="InvalidInputException">The plant has no <see cref="Instance.PeriodHours"/>, or something that
    /// is due finds no period on the new grid.</exception>
    public static Instance ToPeriodHours(Instance instance, double hours) => ToPeriodHours(instance, hours, _ => { });

    /// <summary>
    /// A schedule of the new plant, with each flow spread evenly over the old periods, is valid in the old one, except
    /// for what the caller is told has been given up.
    /// </summary>
    internal static Instance ToPeriodHours(Instance instance, double hours, Action<string> givenUp)
    {
        InstanceValidator.ThrowIfInvalid(instance);
        if (!(hours > 0 && double.IsFinite(hours)))
            throw new InvalidInputException(Invariant($"periodHours: {hours} must be above 0"));
        if (instance.PeriodHours is null)
            throw new InvalidInputException(
                $"{instance.Name}: the plant has no periodHours to convert from; add it, with \"format\": 2"
            );
        var change = new GridChange(instance, hours);
        var plant = change.Apply();
        foreach (string loss in change.Losses(plant))
            givenUp(loss);
        return plant;
    }
}
