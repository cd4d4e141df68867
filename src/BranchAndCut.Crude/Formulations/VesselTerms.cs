namespace BranchAndCut.Crude.Formulations;

/// <summary>One vessel's columns, in whichever formulation.</summary>
internal sealed class VesselTerms
{
    public VesselTerms(ModelBuilder builder, int index)
    {
        Index = index;
        Vessel = builder.Instance.Vessels[index];
        Lines = builder.Network.LinesOutOf(Vessel.Name);
        Volume = builder.Scaled(Vessel.Volume);
        TopRate = builder.Limit(
            Math.Min(Vessel.MaxRate ?? double.PositiveInfinity, Lines.Sum(line => builder.Instance.Lines[line].MaxRate))
        );
        ShortestStay = Volume == 0 ? 1 : (int)Math.Clamp(Math.Ceiling(Volume / TopRate - 1e-9), 1, builder.Periods + 1);
    }

    public int Index { get; }

    public Vessel Vessel { get; }

    public List<int> Lines { get; }

    public double Volume { get; }

    public double TopRate { get; }

    public int ShortestStay { get; }

    public Expression First { get; set; }

    public Expression Last { get; set; }

    /// <summary>1 while the vessel holds a berth.</summary>
    public Expression[] Docked { get; set; } = [];

    /// <summary>What opens its lines: at most <see cref="Docked"/>.</summary>
    public Expression[] Open { get; set; } = [];

    /// <summary>The step "has docked by t"; strong only.</summary>
    public Expression[] HasDocked { get; set; } = [];

    /// <summary>The step "has left by the end of t"; strong only.</summary>
    public Expression[] HasLeft { get; set; } = [];

    public Expression[] Unloaded { get; set; } = [];

    /// <summary>A step at any period, inside the horizon or not.</summary>
    public static Expression At(Expression[] step, int period) => step[Math.Clamp(period, 0, step.Length - 1)];
}
