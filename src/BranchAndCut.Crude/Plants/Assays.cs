using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Plants;

/// <summary>
/// What can be said of a blend, as one vector that mixes linearly: each component's value, each crude's share,
/// and last the margin.
/// </summary>
internal sealed class Assays
{
    /// <summary>Values are the same if they differ by this share of their size, or of the unit of their row.</summary>
    private const double SameInSize = 1e-12,
        SameInUnit = 1e-9;

    private readonly Dictionary<string, double[]> crudes = [];
    private readonly Instance instance;

    public Assays(Instance instance)
    {
        this.instance = instance;
        Keys = [.. instance.Components, .. instance.Crudes.Select(crude => crude.Name)];
        foreach (var crude in instance.Crudes)
        {
            double[] assay = crudes[crude.Name] = Plain(crude.Quality);
            assay[Keys.IndexOf(crude.Name)] = 1;
            assay[Margin] = crude.Margin;
        }
        All =
        [
            .. crudes.Values,
            .. instance.Vessels.SelectMany(Cargo),
            .. instance.Tanks.Where(tank => tank.Initial > 0 || instance.Format == 1).Select(Opening),
        ];
    }

    /// <summary>The components, then the crudes.</summary>
    public List<string> Keys { get; }

    /// <summary>The margin's place in an assay.</summary>
    public int Margin => Keys.Count;

    public int Length => Keys.Count + 1;

    /// <summary>The assays of all crudes, cargoes and stocks.</summary>
    public List<double[]> All { get; }

    /// <summary>
    /// How far a value lies above another, in some unit. A blend on its limit differs from it by rounding, which as a
    /// coefficient would forbid every flow of that blend. So it counts as 0, which the verifier's tolerance covers.
    /// </summary>
    public static double Above(double value, double origin, double unit) =>
        Math.Abs(value - origin) <= Math.Max(SameInSize * Math.Abs(value), SameInUnit * Math.Abs(unit))
            ? 0
            : (value - origin) / unit;

    public string NameOf(int property) => property == Margin ? "margin" : Keys[property];

    /// <summary>The assay of each parcel, or of the one plain cargo.</summary>
    public List<double[]> Cargo(Vessel vessel) =>
        vessel.Parcels.Count > 0 ? [.. vessel.Parcels.Select(parcel => crudes[parcel.Crude])] : [Plain(vessel.Quality)];

    public double[] Opening(Tank tank)
    {
        if (tank.Contents.Count == 0 || tank.Initial == 0)
            return Plain(tank.Quality);
        double[] assay = new double[Length];
        foreach (var (crude, volume) in tank.Contents)
        {
            for (int k = 0; k < Length; k++)
                assay[k] += volume / tank.Initial * crudes[crude][k];
        }
        foreach (var (component, value) in tank.Measured)
            assay[Keys.IndexOf(component)] = value;
        return assay;
    }

    /// <summary>A mixture of equal values differs from them by rounding, which is no range.</summary>
    public (double Least, double Most) RangeOf(int property)
    {
        if (All.Count == 0)
            return (0, 0);
        var (least, most) = (All.Min(assay => assay[property]), All.Max(assay => assay[property]));
        return (least, most - least <= SameInSize * Math.Abs(most) ? least : most);
    }

    /// <summary>
    /// The unit in which a spec's breaches are weighed: the part of it that crudes can reach, but at least a
    /// hundredth of their range.
    /// </summary>
    public double WidthOf(int property, Spec spec)
    {
        var (least, most) = RangeOf(property);
        return Math.Max(
            Math.Min(spec.Max, most) - Math.Max(spec.Min, least),
            0.01 * (most > least ? most - least : Math.Max(Math.Abs(most), 1))
        );
    }

    private double[] Plain(IReadOnlyDictionary<string, double> quality)
    {
        double[] assay = new double[Length];
        for (int k = 0; k < instance.Components.Count; k++)
            assay[k] = quality.GetValueOrDefault(instance.Components[k]);
        return assay;
    }
}
