namespace BranchAndCut.Crude.Instances;

/// <summary>How large a plant's model would be, roughly.</summary>
internal static class ModelSize
{
    /// <summary>The most columns of a model that is built, and of a plant that is annealed without one.</summary>
    public const long MostBuilt = 1_000_000,
        MostAnnealed = 30_000_000;

    /// <summary>A line from any vessel counts once for each.</summary>
    public static long Lines(Instance instance) =>
        instance.Lines.Sum(line => instance.IsFromAnyVessel(line) ? instance.Vessels.Count : 1L);

    public static long Columns(Instance instance)
    {
        long perPeriod =
            (Lines(instance) + instance.StorageTanks.Count + instance.ChargingTanks.Count)
                * (2 + instance.Components.Count)
            + 3 * instance.Vessels.Count;
        foreach (var unit in instance.Units)
            perPeriod += (long)Math.Pow(instance.Lines.Count(line => line.To == unit.Name), 2);
        return perPeriod * instance.Periods;
    }

    public static FormattableString TooLarge(Instance instance, long limit) =>
        $"the model would have about {Columns(instance)} columns, more than the limit of {limit}";
}
