using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Plants;

/// <summary>
/// The charge for each line and period that is open in a start and shut in a new schedule, or the reverse. Periods
/// that the start does not reach are free.
/// </summary>
internal sealed class Stability
{
    /// <summary>
    /// A line with no least rate counts as kept from this share of its old volume. Else a drop would dodge the charge.
    /// </summary>
    private const double KeptShare = 0.1;

    /// <summary>So many times the dust covers the LP's tolerance.</summary>
    private const double Noise = 10;

    private readonly Network network;
    private readonly Movements start;
    private readonly int first,
        last;

    private Stability(Network network, Schedule start, double price)
    {
        (this.network, this.start, Price) = (network, new(network, start), price);
        (first, last) = start.Reach;
    }

    public double Price { get; }

    /// <summary>Null if nothing is charged.</summary>
    public static Stability? Of(Network network, Schedule? start, double price) =>
        start is not null && price > 0 ? new(network, start, price) : null;

    public bool Reaches(int period) => first <= period && period <= last;

    public bool WasOpen(int line, int period) => start.Volume(line, period) > network.Sizes.Dust;

    public bool HasLeastRate(int line, int period) => LeastRate(line, period) > 0;

    /// <summary>What a line that was open must carry to count as kept. It is 0 where that would be noise.</summary>
    public double ToKeep(int line, int period)
    {
        double least = HasLeastRate(line, period) ? LeastRate(line, period) : KeptShare * start.Volume(line, period);
        return least > 2 * Noise * network.Sizes.Dust ? least : 0;
    }

    public bool IsChanged(int line, int period, double volume)
    {
        if (!Reaches(period))
            return false;
        if (!WasOpen(line, period))
            return volume > network.Sizes.Dust;
        // The verifier lets a least rate be missed by more than noise.
        return volume
            < (
                HasLeastRate(line, period)
                    ? ToKeep(line, period) / 2
                    : ToKeep(line, period) - Noise * network.Sizes.Dust
            );
    }

    public double ChargeFor(Schedule schedule)
    {
        var moved = new Movements(network, schedule);
        return Price
            * Enumerable
                .Range(0, network.Lines.Count)
                .Sum(line =>
                    Enumerable.Range(1, network.Periods).Count(t => IsChanged(line, t, moved.Volume(line, t)))
                );
    }

    private double LeastRate(int line, int period) =>
        network.IsFeed(line) ? network.Sizes.LeastRateIn(line, period) : network.Lines[line].MinRate;
}
