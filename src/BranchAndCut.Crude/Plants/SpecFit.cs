using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Plants;

/// <summary>
/// The verifier allows a spec its tolerance, and the search next to none. So where something is known to miss a spec by
/// a hair, the search gets a wider one. That removes no schedule, and the verifier still judges by the original.
/// </summary>
internal static class SpecFit
{
    /// <summary>
    /// The shares of its tolerance by which a spec widens for a stock. Less would be lost in the LP's own tolerance,
    /// and more would leave none for it.
    /// </summary>
    private const double LeastShare = 0.1,
        MostShare = 0.9;

    /// <summary>Takes in stocks and cargoes such as thirds typed as 33.333. Format 1 keeps its specs.</summary>
    public static Instance ToStocks(Instance instance) => instance.Format == 1 ? instance : Changed(instance, ToStocks);

    /// <summary>
    /// Every spec widened by half of its tolerance, for a frozen past that the linear model misses by rounding.
    /// </summary>
    public static Instance Widened(Instance instance) => Changed(instance, (assays, property, spec) =>
        {
            double more = InstanceValidator.SpecTolerance / 2 * assays.WidthOf(property, spec);
            return new(spec.Min - more, spec.Max + more);
        });

    private static Spec ToStocks(Assays assays, int property, Spec spec)
    {
        var (least, most) = assays.RangeOf(property);
        double reached = Math.Min(spec.Max, most) - Math.Max(spec.Min, least),
            tolerance = InstanceValidator.SpecTolerance * (reached > 0 ? reached : most - least),
            width = assays.WidthOf(property, spec);
        double RoomBeyond(double limit, int sign) =>
            assays
                .All.Select(assay => sign * width * Assays.Above(assay[property], limit, width))
                .Where(miss => miss > 0 && miss <= MostShare * tolerance)
                .Select(miss => Math.Max(miss, LeastShare * tolerance))
                .DefaultIfEmpty()
                .Max();
        return new(spec.Min - RoomBeyond(spec.Min, -1), spec.Max + RoomBeyond(spec.Max, 1));
    }

    private static Instance Changed(Instance instance, Func<Assays, int, Spec, Spec> change)
    {
        var assays = new Assays(instance);
        return instance.WithSpecs(specs =>
            specs.ToDictionary(entry => entry.Key, entry => change(assays, assays.Keys.IndexOf(entry.Key), entry.Value))
        );
    }
}
