using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Simulating;

/// <summary>A spec on one of the followed properties.</summary>
/// <param name="Property">Its place in an assay.</param>
/// <param name="Min">The lowest value.</param>
/// <param name="Max">The highest value.</param>
/// <param name="Weight">Turns an excess times a volume into the volume of crude that would have to be swapped.</param>
/// <param name="Slack">An excess times a volume below this is rounding.</param>
/// <param name="Tolerance">An excess above this counts on any volume, as the verifier judges the blend alone.</param>
internal readonly record struct Limit(
    int Property,
    double Min,
    double Max,
    double Weight,
    double Slack,
    double Tolerance
)
{
    /// <summary>The excess times volume that is forgiven on a volume.</summary>
    public double Forgiven(double volume) => Fast.Min(Slack, Tolerance * volume);

    /// <summary>The volume by which a blend misses the limits.</summary>
    public static double Miss(Limit[] limits, ReadOnlySpan<double> assay, double volume)
    {
        double sum = 0;
        foreach (ref readonly var limit in limits.AsSpan())
        {
            double value = assay[limit.Property],
                amount = volume * (value > limit.Max ? value - limit.Max : limit.Min - value);
            if (amount > limit.Forgiven(volume) && volume > 0)
                sum += limit.Weight * Fast.Max(amount, limit.Slack);
        }
        return sum;
    }
}

/// <summary>A line by numbers. What it does not touch is −1.</summary>
internal sealed class FlatLine
{
    public required int Index { get; init; }

    /// <summary>The sending tank.</summary>
    public required int From { get; init; }

    /// <summary>The receiving tank.</summary>
    public required int To { get; init; }
    public required int Vessel { get; init; }
    public required int Unit { get; init; }
    public required int Pipeline { get; init; }
    public required double Min { get; init; }
    public required double Top { get; init; }

    /// <summary>
    /// The least that its receiver takes while it runs, which a pipeline with one receiver may raise.
    /// </summary>
    public required double LeastIntake { get; init; }

    /// <summary>The line's own figures, of which rule 24 reads the costs and the lot.</summary>
    public required Line Line { get; init; }

    /// <summary>When it can carry nothing.</summary>
    public required Outage[] Stops { get; init; }

    /// <summary>The places of its orders among the plant's.</summary>
    public required int[] Orders { get; init; }

    public bool IsShut(int period)
    {
        foreach (var stop in Stops)
        {
            if (stop.First <= period && period <= stop.Last)
                return true;
        }
        return false;
    }
}

internal sealed class FlatTank
{
    public required Tank Tank { get; init; }
    public required double Min { get; init; }
    public required double Max { get; init; }
    public required bool SendsWhileReceiving { get; init; }

    /// <summary>Its place in the order in which tanks mix.</summary>
    public required int MixingRank { get; init; }

    /// <summary>Its lines from other tanks.</summary>
    public required FlatLine[] Inlets { get; init; }

    /// <summary>Its lines to other tanks.</summary>
    public required FlatLine[] Outlets { get; init; }

    /// <summary>Its lines to units.</summary>
    public required FlatLine[] Feeds { get; init; }
    public required Limit[] Limits { get; init; }

    /// <summary>The limits on what it sends in each period.</summary>
    public required Limit[][] SendLimitsIn { get; init; }

    /// <summary>Those for a blend that is yet to be made, which no waiver is meant for.</summary>
    public Limit[] SendLimits => SendLimitsIn[^1];
    public required double[] Opening { get; init; }

    /// <summary>How many periods after a receipt it may send.</summary>
    public int Rest => SendsWhileReceiving ? 0 : Tank.Settling + 1;
}

internal sealed class FlatUnit
{
    public required Unit Unit { get; init; }
    public required FlatLine[] Lines { get; init; }

    /// <summary>Its limits in each period. Periods 0 and T + 1 have their neighbours'.</summary>
    public required FlatDuty[] Duties { get; init; }
    public required int[] OpeningTanks { get; init; }

    /// <summary>Whether it runs, for periods 0 to T + 1. It does in neither of those two.</summary>
    public required bool[] Runs { get; init; }
}

/// <summary>Periods in which a unit has the same limits. No run reaches beyond them.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="First">The first period.</param>
/// <param name="Last">The last period.</param>
/// <param name="MinRate">The least that it can take in a period.</param>
/// <param name="MaxRate">The most.</param>
/// <param name="UsualRate">What it should take to meet the demands.</param>
/// <param name="Limits">Its spec.</param>
/// <param name="Holder">The holder of its campaign's demand, or −1.</param>
internal sealed record FlatDuty(
    int Unit,
    int First,
    int Last,
    double MinRate,
    double MaxRate,
    double UsualRate,
    Limit[] Limits,
    int Holder
);

/// <summary>A parcel, or a whole plain cargo.</summary>
/// <param name="Vessel">The place of its vessel in the docking order.</param>
/// <param name="Volume">Its volume.</param>
/// <param name="Assay">Its followed properties.</param>
/// <param name="Lines">The lines that may take it.</param>
internal sealed record FlatParcel(int Vessel, double Volume, double[] Assay, FlatLine[] Lines);

internal sealed record FlatVessel(Vessel Vessel, int FirstParcel, int EndParcel);
