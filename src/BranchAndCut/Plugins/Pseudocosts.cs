using BranchAndCut.Modeling;

namespace BranchAndCut.Plugins;

/// <summary>
/// The mean rise of the bound per unit that a column was pushed. Workers share it unlocked: a lost update only blurs an
/// estimate.
/// </summary>
internal sealed class Pseudocosts(int columns)
{
    private readonly double[] sums = new double[2 * columns];
    private readonly int[] counts = new int[2 * columns];
    private double total;
    private long observations;

    public void Record(int column, bool up, double gain, double distance)
    {
        if (!double.IsFinite(gain) || distance < Tolerances.Integrality)
            return;
        // A sliver of a step says little about a whole one, and would swamp the mean.
        double perUnit = Math.Max(0, gain) / Math.Max(distance, 0.01);
        sums[Slot(column, up)] += perUnit;
        counts[Slot(column, up)]++;
        total += perUnit;
        observations++;
    }

    public int Count(int column, bool up) => counts[Slot(column, up)];

    public double Mean(int column, bool up) =>
        Count(column, up) is > 0 and int count ? sums[Slot(column, up)] / count
        : observations > 0 ? total / observations
        : 1;

    private static int Slot(int column, bool up) => 2 * column + (up ? 1 : 0);
}
