namespace BranchAndCut.Crude.Simulating;

/// <summary>One line's part in a batch, with the volume that it should carry in a period.</summary>
internal readonly record struct Part(FlatLine Line, double Rate);

internal enum BatchKind
{
    /// <summary>Tanks stand on a unit.</summary>
    Run,

    /// <summary>Tanks fill another.</summary>
    Transfer,

    /// <summary>A parcel goes into a tank.</summary>
    Landing,
}

/// <summary>
/// An instruction to move crude to one receiver in some periods. It is a wish: the simulation moves what stocks,
/// room and lines allow. Batches of one period can state any schedule.
/// </summary>
/// <param name="Parts">The lines, which share their receiver. A landing has one.</param>
/// <param name="First">The first period.</param>
/// <param name="Last">The last period.</param>
internal sealed record Batch(Part[] Parts, int First, int Last)
{
    /// <summary>The level up to which a tank is filled. An aim in levels makes up for what happened before.</summary>
    public double Level { get; init; }

    /// <summary>Of batches that compete in a period, the one of least rank goes first.</summary>
    public double Rank { get; init; }

    /// <summary>A landing's parcel, by its place in the plant.</summary>
    public int Parcel { get; init; } = -1;

    /// <summary>The limits to which a transfer blends, besides its tank's own spec.</summary>
    public Limit[]? Aim { get; init; }

    /// <summary>
    /// Whether a transfer's sources take turns, as through a pipeline with one sender. The last then gives all that the
    /// specs allow, and the others go first with what those need.
    /// </summary>
    public bool TakesTurns { get; init; }

    /// <summary>What a batch shares with its edited copies.</summary>
    public object Origin { get; } = new();

    public BatchKind Kind =>
        Parcel >= 0 ? BatchKind.Landing
        : Unit >= 0 ? BatchKind.Run
        : BatchKind.Transfer;

    /// <summary>The receiving tank, or −1.</summary>
    public int Tank => Parts[0].Line.To;

    /// <summary>The receiving unit, or −1.</summary>
    public int Unit => Parts[0].Line.Unit;

    public int Length => Last - First + 1;

    public double Rate
    {
        get
        {
            double sum = 0;
            foreach (var part in Parts)
                sum += part.Rate;
            return sum;
        }
    }

    /// <summary>The place of a sending tank among the parts, or −1.</summary>
    public int PartOf(int tank)
    {
        for (int i = 0; i < Parts.Length; i++)
        {
            if (Parts[i].Line.From == tank)
                return i;
        }
        return -1;
    }

    public bool HasTanksOf(Batch other)
    {
        foreach (var part in Parts)
        {
            if (other.PartOf(part.Line.From) < 0)
                return false;
        }
        return Parts.Length == other.Parts.Length;
    }

    public Batch During(int first, int last) => this with { First = first, Last = last };

    public Batch WithPart(int index, Part part)
    {
        Part[] parts = [.. Parts];
        parts[index] = part;
        return this with { Parts = parts };
    }

    public Batch Without(int index) => this with { Parts = [.. Parts.AsSpan(0, index), .. Parts.AsSpan(index + 1)] };

    /// <summary>The same shares, as fast as the lines allow.</summary>
    public Batch AtTopRate() => AtTopRate(Parts);

    /// <summary>These lines and shares in place of its own, as fast as they allow.</summary>
    public Batch AtTopRate(Part[] shares)
    {
        double scale = double.PositiveInfinity;
        foreach (var part in shares)
            scale = Math.Min(scale, part.Line.Top / part.Rate);
        Part[] parts = [.. shares];
        foreach (ref var part in parts.AsSpan())
            part = part with { Rate = parts.Length == 1 || TakesTurns ? part.Line.Top : scale * part.Rate };
        return this with { Parts = parts };
    }

    /// <summary>The same shares at another total rate.</summary>
    public Batch AtRate(double rate)
    {
        double old = Rate;
        Part[] parts = [.. Parts];
        foreach (ref var part in parts.AsSpan())
            part = part with { Rate = old > 0 ? part.Rate * rate / old : rate / parts.Length };
        return this with { Parts = parts };
    }
}
