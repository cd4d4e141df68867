using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BranchAndCut.Crude.Simulating;

/// <summary>The kinds of limit, each of which has a penalty of its own.</summary>
internal enum Strain
{
    TankSpec,
    FeedSpec,
    FeedRate,
    Demand,
    Deadline,
    Target,
    Order,
    Changeovers,

    /// <summary>An operation that ends short of its least lot.</summary>
    Lot,

    /// <summary>Cargo that is never unloaded.</summary>
    Cargo,

    /// <summary>What pipes and tanks cannot do at all.</summary>
    Equipment,

    /// <summary>No rule: the part of the horizon that is played falls behind what the whole will need.</summary>
    Pace,

    /// <summary>
    /// No rule: unlike crudes are mixed where no unit needs it, which narrows what can be blended later.
    /// </summary>
    Mixing,
}

/// <summary>A limit that is missed, by a volume, with what it concerns. What it does not concern is −1.</summary>
internal readonly record struct Trouble(Strain Kind, int Period, double Amount)
{
    public int Tank { get; init; } = -1;
    public int Unit { get; init; } = -1;
    public int Parcel { get; init; } = -1;
    public int Line { get; init; } = -1;
    public int Holder { get; init; } = -1;

    /// <summary>Whether all periods add up to it, so that its own says little.</summary>
    public bool IsOverall => Kind is Strain.Demand or Strain.Pace || (Kind == Strain.Changeovers && Unit < 0);
}

/// <summary>What a line carries in a period, and from a vessel of which parcel.</summary>
internal readonly record struct Passage(int Line, int Parcel, double Volume);

/// <summary>An operation that is under way, and what it still lacks of its lot.</summary>
internal readonly record struct Running(int Line, int Parcel, double Lack);

/// <summary>
/// The plant at the end of a period, with what happened in that period and what it cost. All state is in its values
/// and its operations, so that a simulation can resume from any frame.
/// </summary>
internal sealed class Frame(FlatPlant plant, int slots)
{
    public const int Strains = (int)Strain.Mixing + 1;

    /// <summary>Two values that differ by less than this share are the same.</summary>
    private const double Same = 1e-12;

    /// <summary>
    /// A miss weighs its volume, plus the root of that times this share of a period's feed. Else a hair would cost
    /// less than the temperature, and linger. Demands pay the second figure, as a surplus must pass through others
    /// that are met to reach the one that lacks it.
    /// </summary>
    private const double Toll = 0.05,
        DemandToll = 0.005;

    private readonly FlatTank[] tanks = plant.Tanks;
    private readonly int width = plant.Width,
        firstReady = plant.Tanks.Length,
        firstAssay = 2 * plant.Tanks.Length;
    private Passage[] passages = new Passage[8];
    private int passageCount;

    public double[] Values { get; } = new double[slots];
    public int Period { get; private set; }
    public List<Trouble> Troubles { get; } = [];

    /// <summary>Of the lines whose operations count. Few run at once, so they have no slots.</summary>
    public List<Running> Operations { get; } = [];
    public ReadOnlySpan<Passage> Passages => passages.AsSpan(0, passageCount);

    /// <summary>The cost of this period alone, and apart from it the margin that it earned.</summary>
    public double Cost { get; set; }
    public double Earned { get; set; }

    /// <summary>The weight of this period's <see cref="Strain.Mixing"/>.</summary>
    public double Mixed { get; private set; }

    /// <summary>The slots that a frame uses itself. Those of the rules follow.</summary>
    public static int OwnSlots(FlatPlant plant) => plant.Tanks.Length * (2 + plant.Width);

    public ref double Level(int tank) => ref Values[tank];

    /// <summary>The first period in which a tank may send, by what it has received.</summary>
    public ref double Ready(int tank) => ref Values[firstReady + tank];

    public Span<double> Assay(int tank) => Values.AsSpan(firstAssay + tank * width, width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Stock(int tank) => Fast.Max(0, Level(tank) - tanks[tank].Min);

    public void Follow(Frame before)
    {
        before.Values.AsSpan().CopyTo(Values);
        Period = before.Period + 1;
        (passageCount, Cost, Earned, Mixed) = (0, 0, 0, 0);
        Troubles.Clear();
        Operations.Clear();
        if (before.Operations.Count > 0)
            Operations.AddRange(before.Operations);
    }

    /// <summary>Whether the same batches would play out the same from both frames.</summary>
    public bool LeadsLike(Frame other)
    {
        if (!CollectionsMarshal.AsSpan(Operations).SequenceEqual(CollectionsMarshal.AsSpan(other.Operations)))
            return false;
        for (int slot = 0; slot < Values.Length; slot++)
        {
            double value = Values[slot],
                others = other.Values[slot];
            if (
                Math.Abs(value - others) > Same * (1 + Math.Abs(value))
                && (slot < firstReady || slot >= firstAssay || Fast.Max(value, others) > Period + 1)
            )
                return false;
        }
        return true;
    }

    /// <summary>What a miss weighs, in volume.</summary>
    public double WeightOf(Trouble trouble) =>
        Math.Abs(trouble.Amount)
        + Math.Sqrt(
            (trouble.Kind is Strain.Demand or Strain.Pace ? DemandToll : Toll)
                * plant.PeriodFeed
                * Math.Abs(trouble.Amount)
        );

    /// <summary>What must still go through a line if it runs now: its lot, or the rest of that.</summary>
    public double LotLeft(FlatLine line)
    {
        if (line.Line.MinLot == 0 || Period == plant.Periods)
            return 0;
        foreach (var operation in Operations)
        {
            if (operation.Line == line.Index)
                return operation.Lack;
        }
        return line.Line.MinLot;
    }

    public double Carried(FlatLine line)
    {
        double sum = 0;
        foreach (ref readonly var passage in Passages)
            sum += passage.Line == line.Index ? passage.Volume : 0;
        return sum;
    }

    public bool Sends(int tank, bool toTanks = true, bool toUnits = true)
    {
        foreach (ref readonly var passage in Passages)
        {
            if (plant.Lines[passage.Line] is var line && line.From == tank && (line.Unit < 0 ? toTanks : toUnits))
                return true;
        }
        return false;
    }

    /// <summary>Moves crude along a line, and mixes it into the tank at its end.</summary>
    public void Move(FlatLine line, double volume, int parcel = -1)
    {
        if (volume <= plant.Dust)
            return;
        if (passageCount == passages.Length)
            Array.Resize(ref passages, 2 * passageCount);
        passages[passageCount++] = new(line.Index, parcel, volume);
        if (line.From >= 0)
            Level(line.From) -= volume;
        if (line.To < 0)
            return;
        ReadOnlySpan<double> added = line.From >= 0 ? Assay(line.From) : plant.Parcels[parcel].Assay;
        var assay = Assay(line.To);
        double share = volume / (Fast.Max(0, Level(line.To)) + volume);
        if (width > 1 && (line.From < 0 || tanks[line.To].Feeds.Length == 0))
            Mixed += Math.Sqrt(plant.PeriodFeed * volume * (1 - share) * plant.Distance(added, assay));
        for (int k = 0; k < assay.Length; k++)
            assay[k] += share * (added[k] - assay[k]);
        Level(line.To) += volume;
        Ready(line.To) = Fast.Max(Ready(line.To), (double)Period + tanks[line.To].Rest);
    }

    /// <summary>Notes a miss. The amount's sign is the rule's own.</summary>
    public void Break(Trouble trouble) => Troubles.Add(trouble);
}
