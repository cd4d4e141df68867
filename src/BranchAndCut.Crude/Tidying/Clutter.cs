using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Crude.Tidying;

/// <summary>Some periods of one line that an operator would rather be without.</summary>
/// <param name="Line">The line.</param>
/// <param name="Parcel">Its parcel, if the vessel has several.</param>
/// <param name="First">The first period.</param>
/// <param name="Last">The last period.</param>
/// <param name="Volume">What it carries in them.</param>
/// <param name="Worthwhile">Below this volume they are a sliver.</param>
internal sealed record Clutter(int Line, int? Parcel, int First, int Last, double Volume, double Worthwhile)
{
    /// <summary>
    /// An operation is a sliver below this share of a tank at its ends. So is a period of one, if it is also below the
    /// second share of the operation's mean rate.
    /// </summary>
    private const double TankShare = 0.02,
        RateShare = 0.1;

    /// <summary>The same for as long as it keeps its line and its periods.</summary>
    public string Place => Invariant($"{Line} {Parcel ?? 0} {First} {Last}");

    public bool IsSliver => Volume < Worthwhile;

    /// <summary>Each operation, and each period in which one all but stops.</summary>
    public static List<Clutter> In(Movements moved)
    {
        var (network, all) = (moved.Network, new List<Clutter>());
        double SizeOf(string name) => network.TankNamed(name) is { } tank ? network.Sizes.Ceiling(tank) : 0;
        foreach (var (from, to, first, last, volume, parcel) in Operations.Of(moved.Schedule))
        {
            int line = network.LineBetween(from, to)!.Value;
            double worthwhile = TankShare * Math.Max(SizeOf(from), SizeOf(to)),
                trickle = Math.Min(worthwhile, RateShare * volume / (last - first + 1));
            all.Add(new(line, parcel, first, last, volume, worthwhile));
            for (int t = first; t <= last; t++)
            {
                if (moved.Volume(line, t, parcel) < trickle)
                    all.Add(new(line, parcel, t, t, moved.Volume(line, t, parcel), trickle));
            }
        }
        return all;
    }

    public bool Ever(Func<int, bool> holds)
    {
        int t = First;
        while (t <= Last && !holds(t))
            t++;
        return t <= Last;
    }

    public bool Covers(int line, int? parcel, int period) =>
        line == Line && parcel == Parcel && First <= period && period <= Last;
}
