using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Sequencing;

/// <summary>A tank that fills those on the units, as an <see cref="Estimate"/> sees it. Its receipts stay.</summary>
internal sealed class Source
{
    private readonly double span;

    /// <summary>By period, its stock if it had filled none of them.</summary>
    private readonly double[] offered;
    private double given;

    public Source(Bench bench, int number)
    {
        var (plant, tank) = (bench.Plant, bench.Plant.Tanks[number]);
        var outlets = Array.FindAll(tank.Outlets, line => plant.Tanks[line.To].Feeds.Length > 0);
        (span, offered) = (tank.Max - tank.Min, new double[plant.Periods + 1]);
        Array.Fill(offered, bench.Before(bench.Start).Stock(number));
        double sent = 0;
        for (int t = bench.Start; t <= plant.Periods; t++)
        {
            sent += outlets.Sum(bench.Played[t].Carried);
            offered[t] = bench.Played[t].Stock(number) + sent;
        }
    }

    public void Reset() => given = 0;

    /// <summary>Books a volume. Returns by how much it then runs dry, or still over.</summary>
    public double Give(double volume, int period)
    {
        double stock = offered[period] - (given += volume);
        return Fast.Max(0, Fast.Max(stock - span, -stock));
    }
}
