using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// A vessel in the model. Volumes are in <see cref="CrudeModel.VolumeUnit"/>, and lists are indexed by period,
/// from 1.
/// </summary>
public sealed class VesselTerms
{
    /// <summary>A quotient this near a whole number is taken for it.</summary>
    private const double Rounding = 1e-9;

    internal VesselTerms(ModelBuilder builder, int index, IReadOnlyList<LineTerms> lines)
    {
        Index = index;
        Vessel = builder.Instance.Vessels[index];
        Lines = builder.Network.LinesOutOf(Vessel.Name).ConvertAll(line => lines[line]);
        Volume = builder.Scaled(Vessel.Volume);
        var used = Vessel.MaxTanks is { } most ? Lines.OrderByDescending(line => line.TopRate).Take(most) : Lines;
        TopRate = Math.Min(builder.Scaled(builder.Sizes.TopRate(Vessel)), used.Sum(line => line.TopRate));
        ShortestStay =
            Volume == 0 ? 1 : (int)Math.Clamp(Math.Ceiling(Volume / TopRate - Rounding), 1, builder.Periods + 1);
    }

    /// <summary>The vessel, in the instance's own units.</summary>
    public Vessel Vessel { get; }

    /// <summary>Its lines.</summary>
    public IReadOnlyList<LineTerms> Lines { get; }

    /// <summary>Its cargo.</summary>
    public double Volume { get; }

    /// <summary>The most that it unloads in a period.</summary>
    public double TopRate { get; }

    /// <summary>The fewest periods that its cargo takes.</summary>
    public int ShortestStay { get; }

    /// <summary>Its first period at the berth.</summary>
    public Expression First { get; internal set; }

    /// <summary>Its last period at the berth.</summary>
    public Expression Last { get; internal set; }

    /// <summary>1 while it holds a berth.</summary>
    public IReadOnlyList<Expression> Docked { get; internal set; } = [];

    /// <summary>What opens its lines: at most <see cref="Docked"/>.</summary>
    public IReadOnlyList<Expression> Open { get; internal set; } = [];

    /// <summary>What it unloads.</summary>
    public IReadOnlyList<Expression> Unloaded { get; internal set; } = [];

    internal int Index { get; }
    internal Expression[] DockedBy { get; set; } = [];
    internal Expression[] LeftBy { get; set; } = [];

    /// <summary>A(t): 1 if it has docked by this period, which may lie outside the horizon.</summary>
    public Expression HasDocked(int period) => DockedBy[Math.Clamp(period, 0, DockedBy.Length - 1)];

    /// <summary>E(t): 1 if it has left by the end of this period, which may lie outside the horizon.</summary>
    public Expression HasLeft(int period) => LeftBy[Math.Clamp(period, 0, LeftBy.Length - 1)];
}
