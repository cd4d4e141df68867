using BranchAndCut.Crude.Formulations;
using Interval = (double Least, double Most);

namespace BranchAndCut.Crude.Splitting;

/// <summary>
/// The range of each tank's level, under some bounds on the columns: V(t) = V(t−1) + inflow − outflow in intervals,
/// forward and then backward. The search's own propagation misses this where a level is a sum of columns.
/// </summary>
internal sealed class LevelBounds(CrudeModel crude)
{
    private readonly Dictionary<StockTerms, Interval[]> levels = crude
        .Blends.Followed.Select(track => track.Stock)
        .Distinct()
        .ToDictionary(stock => stock, _ => new Interval[crude.Periods + 1]);

    private readonly Interval[] changes = new Interval[crude.Periods + 1];

    /// <summary>By period, from 0.</summary>
    public Interval[] Of(StockTerms stock) => levels[stock];

    public void Read(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        foreach (var (stock, level) in levels)
        {
            level[0] = stock.Level[0].RangeWithin(lower, upper);
            for (int t = 1; t <= crude.Periods; t++)
            {
                Interval inflow = stock.Inflow[t].RangeWithin(lower, upper),
                    outflow = stock.Outflow[t].RangeWithin(lower, upper);
                changes[t] = (inflow.Least - outflow.Most, inflow.Most - outflow.Least);
                level[t] = Common(
                    Common(stock.Level[t].RangeWithin(lower, upper), (stock.Min, stock.Max)),
                    (level[t - 1].Least + changes[t].Least, level[t - 1].Most + changes[t].Most)
                );
            }
            for (int t = crude.Periods; t > 1; t--)
                level[t - 1] = Common(
                    level[t - 1],
                    (level[t].Least - changes[t].Most, level[t].Most - changes[t].Least)
                );
        }
    }

    private static Interval Common(Interval first, Interval second) =>
        (Math.Max(first.Least, second.Least), Math.Min(first.Most, second.Most));
}
