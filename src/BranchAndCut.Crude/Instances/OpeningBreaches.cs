namespace BranchAndCut.Crude.Instances;

/// <summary>
/// A gauge or a lab may find a tank a little beyond a limit. That limit then holds from when the plan first moves the
/// tank in a way that could mend or worsen it. Further off, the figure is taken for a slip.
/// </summary>
internal static class OpeningBreaches
{
    /// <summary>
    /// A little is this share of a tank's size, or of a quality's own; or the second share of the crudes' range.
    /// </summary>
    public const double Little = 0.02,
        LittleOfRange = 0.05;

    /// <summary>Figures that should be equal may differ by this share.</summary>
    private const double Rounding = 1e-9;

    public static bool IsBelowMin(Tank tank) => tank.Initial < tank.Min - Rounding * tank.Initial;

    public static bool IsAboveMax(Tank tank) => tank.Initial > tank.Max + Rounding * tank.Initial;

    /// <summary>A huge max stands for none, so below the min it counts only as far as a real tank's would.</summary>
    public static bool IsFarFromLimits(Tank tank) =>
        tank.Initial > (1 + Little) * tank.Max || tank.Initial < tank.Min - Little * Math.Min(tank.Max, 20 * tank.Min);

    /// <summary>The keys of a tank's own spec that its opening blend misses.</summary>
    public static IEnumerable<(string Key, double Value, Spec Spec)> OffSpec(Instance plant, Tank tank)
    {
        foreach (var (key, spec) in tank.Spec)
        {
            if (
                spec.Min > spec.Max
                || (plant.Format > 1 && !(tank.Initial > 0))
                || ValueOf(plant, tank, key) is not { } value
            )
                continue;
            double width = spec.Max > spec.Min ? spec.Max - spec.Min : double.PositiveInfinity,
                allowed = plant.Format == 1
                    ? 0
                    : InstanceValidator.SpecTolerance * Math.Min(width, RangeOf(plant, key))
                        + Rounding * Math.Abs(value);
            if (value < spec.Min - allowed || value > spec.Max + allowed)
                yield return (key, value, spec);
        }
    }

    public static bool IsLittleOff(Instance plant, string key, double value, Spec spec) =>
        plant.Format > 1
        && Math.Max(spec.Min - value, value - spec.Max)
            <= Math.Max(LittleOfRange * RangeOf(plant, key), Little * Math.Abs(value));

    /// <summary>What a reader should know of each breach of a valid plant.</summary>
    public static IEnumerable<string> InWords(Instance plant, Tank tank)
    {
        if (IsBelowMin(tank))
            yield return Invariant(
                $"{tank.Name} opens at {tank.Initial:G6}, below its min of {tank.Min}, and sends nothing until it is back above"
            );
        if (IsAboveMax(tank))
            yield return Invariant(
                $"{tank.Name} opens at {tank.Initial:G6}, above its max of {tank.Max}, and receives nothing until it is back below"
            );
        foreach (var (key, value, spec) in OffSpec(plant, tank))
            yield return Invariant(
                $"{tank.Name} opens with {key} {value:G6}, beyond its limit of {Math.Clamp(value, spec.Min, spec.Max)}; that stock may be used, and its next receipt brings it back"
            );
    }

    private static double? ValueOf(Instance plant, Tank tank, string key)
    {
        if (!plant.Components.Contains(key))
            return tank.Contents.GetValueOrDefault(key) / tank.Initial;
        if (tank.Measured.TryGetValue(key, out double measured))
            return measured;
        if (tank.Contents.Count == 0)
            return tank.Quality.TryGetValue(key, out double quality) ? quality : null;
        return plant.Crudes.Sum(crude =>
                tank.Contents.GetValueOrDefault(crude.Name) * crude.Quality.GetValueOrDefault(key, double.NaN)
            ) / tank.Initial;
    }

    private static double RangeOf(Instance plant, string key)
    {
        var values = plant
            .Crudes.Select(crude => crude.Quality)
            .Concat(plant.Vessels.Select(vessel => vessel.Quality))
            .Concat(plant.Tanks.Select(tank => tank.Quality))
            .Where(quality => quality.ContainsKey(key))
            .Select(quality => quality[key])
            .ToList();
        return values.Count == 0 ? 1 : values.Max() - values.Min();
    }
}
