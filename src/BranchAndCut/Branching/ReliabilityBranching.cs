namespace BranchAndCut.Branching;

/// <summary>
/// Among the fractional columns of the highest priority, trusts pseudocosts that have been observed often enough and
/// probes the rest.
/// </summary>
internal sealed class ReliabilityBranching(string name, int reliability) : IBranchingRule
{
    private const int Lookahead = 2;
    private const int ProbeIterations = 50;
    private const double ProbeShare = 0.25,
        Jitter = 1e-4;
    private const long FreeProbeWork = 400;

    private double[] keys = [];
    private int[] order = [];

    public string Name => name;

    public static ReliabilityBranching Default() => new("reliability", 1);

    public static ReliabilityBranching PseudocostOnly() => new("pseudocost", 0);

    public int Select(BranchingContext node)
    {
        int count = Rank(node),
            best = order[0],
            sinceBest = 0;
        double bestScore = double.NegativeInfinity;
        for (int i = 0; i < count && sinceBest < Lookahead; i++)
        {
            int column = order[i];
            double score = -keys[i];
            bool reliable =
                Math.Min(node.Observations(column, up: false), node.Observations(column, up: true)) >= reliability;
            if (!reliable && count > 1 && node.ProbeWork <= FreeProbeWork + ProbeShare * node.TreeWork)
            {
                double up = node.Probe(column, up: true, ProbeIterations);
                if (double.IsInfinity(up))
                    return column;
                double down = node.Probe(column, up: false, ProbeIterations);
                if (double.IsInfinity(down))
                    return column;
                score = BranchScore.Of(node, down, up);
                sinceBest++;
            }
            if (score > bestScore)
            {
                best = column;
                bestScore = score;
                sinceBest = 0;
            }
        }
        return best;
    }

    private int Rank(BranchingContext node)
    {
        if (order.Length < node.Fractional.Length)
        {
            keys = new double[2 * node.Fractional.Length];
            order = new int[2 * node.Fractional.Length];
        }
        int count = 0,
            top = int.MinValue;
        foreach (int column in node.Fractional)
        {
            int priority = node.Model.Columns[column].Priority;
            if (priority < top)
                continue;
            if (priority > top)
            {
                top = priority;
                count = 0;
            }
            // The jitter breaks ties by the seed.
            keys[count] = -BranchScore.Predicted(node, column) * (1 + Jitter * node.Random.NextDouble());
            order[count++] = column;
        }
        Array.Sort(keys, order, 0, count);
        return count;
    }
}
