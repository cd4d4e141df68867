namespace BranchAndCut.Tree;

/// <summary>
/// What share of their promises the splits of each continuous column have kept, as a rise of the bound. Workers
/// share it unlocked: a lost update only blurs an estimate.
/// </summary>
internal sealed class SplitGains(int columns)
{
    /// <summary>The share that is assumed before any split.</summary>
    private const double FirstShare = 0.3;

    private readonly (double Gain, double Promise)[] sums = new (double, double)[2 * columns];
    private (double Gain, double Promise) total;
    private long observations;

    public void Record(int column, bool up, double gain, double promise)
    {
        if (!double.IsFinite(gain) || promise <= 0)
            return;
        gain = Math.Max(0, gain);
        ref var sum = ref sums[Slot(column, up)];
        sum = (sum.Gain + gain, sum.Promise + promise);
        total = (total.Gain + gain, total.Promise + promise);
        observations++;
    }

    /// <summary>The mean split counts as one of the column's own, lest a small one with no gain bar it.</summary>
    public double Predict(int column, bool up, double promise)
    {
        var (own, count) = (sums[Slot(column, up)], observations);
        return promise
            * (count == 0 ? FirstShare : (own.Gain + total.Gain / count) / (own.Promise + total.Promise / count));
    }

    private static int Slot(int column, bool up) => 2 * column + (up ? 1 : 0);
}
