using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Sequencing;

/// <summary>A tank that stands on units, as an <see cref="Estimate"/> sees it.</summary>
internal sealed class Store
{
    /// <summary>How many periods before its run it is taken to be filled.</summary>
    private const int Lead = 2;

    private readonly FlatTank tank;
    private readonly Intake intake;
    private readonly Source[] sources;
    private readonly int start,
        periods,
        rest;

    /// <summary>What a unit of volume costs for a period in its sources, and how much more in the tank.</summary>
    private readonly double holding,
        extraHolding;
    private readonly double openingStock,
        margin;

    /// <summary>By period, the most that it could have received until then.</summary>
    private readonly double[] refills;

    /// <summary>What it has fed beyond its opening stock, which is negative at first.</summary>
    private double fed;
    private int busyUntil;

    public Store(Bench bench, int number, Source[] allSources)
    {
        var (plant, played) = (bench.Plant, bench.Played);
        (tank, intake) = (plant.Tanks[number], new(bench, number));
        (start, periods, rest) = (bench.Start, plant.Periods, tank.Rest);
        sources = Array.ConvertAll(intake.Lines, line => allSources[line.From]);
        holding = intake.Lines.Select((line, i) => intake.ShareOf(i) * plant.Tanks[line.From].Tank.InventoryCost).Sum();
        extraHolding = tank.Tank.InventoryCost - holding;
        openingStock = played[start - 1].Stock(number);
        refills = new double[periods + 1];
        double rate = intake.Lines.Select((line, i) => line.Top / intake.ShareOf(i)).DefaultIfEmpty().Min();
        for (int t = start; t <= periods; t++)
        {
            var frame = played[t];
            bool isOpen =
                frame.Level(number) > played[t - 1].Level(number)
                || Array.TrueForAll(intake.Lines, line => !line.IsShut(t) && t >= frame.Ready(line.From));
            refills[t] = refills[t - 1] + (isOpen ? rate : 0);
            margin += frame.Assay(number)[^1] / (periods - start + 1);
        }
    }

    /// <summary>The most that it holds ready.</summary>
    public double Stock { get; set; }

    public void Reset() => (Stock, fed, busyUntil) = (openingStock, -openingStock, start - 1);

    /// <summary>Refills it for a run. Returns for how many of these periods it is on another unit already.</summary>
    public int Take(int first, int last)
    {
        int clash = tank.Tank.MaxUnits > 1 ? 0 : Math.Min(last, busyUntil) - first + 1;
        Stock = Fast.Min(tank.Max - tank.Min, Stock + refills[Math.Max(busyUntil, first - rest)] - refills[busyUntil]);
        busyUntil = Math.Max(busyUntil, last);
        return Math.Max(0, clash);
    }

    /// <summary>What a unit of volume costs in a run: its stay here, less its margin and later stock.</summary>
    public double Price(int first, int length) =>
        extraHolding * length / 2 - holding * (periods + 1 - first - length / 2.0) - margin;

    /// <summary>
    /// Books a run's volume. Returns the cost of sources that run dry or over, less what is saved as opening stock
    /// leaves.
    /// </summary>
    public double Draw(double volume, int first, double strainPrice)
    {
        double before = Fast.Max(0, fed),
            after = Fast.Max(0, fed += volume),
            strain = 0;
        for (int i = 0; i < sources.Length; i++)
            strain += sources[i].Give(intake.Carried(i, after) - intake.Carried(i, before), Math.Max(0, first - Lead));
        return strainPrice * strain - extraHolding * (volume - after + before) * (periods + 1 - first);
    }
}
