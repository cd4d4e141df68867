namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Splits a thread's work between annealing and the tree, by how much each has lately narrowed the gap for its work.
/// Work is in the tree's unit, a pivot times a row.
/// </summary>
/// <param name="columns">The model's columns.</param>
/// <param name="typicalCost">What one decision costs, roughly. It is asked for only once annealing runs.</param>
/// <param name="isTreeQuick">Whether a proof is likely to come soon. Annealing then gets its least share once there is
/// a schedule, as its gains would mostly be the tree's a little later.</param>
internal sealed class TimeShare(int columns, Func<double> typicalCost, bool isTreeQuick = false)
{
    /// <summary>
    /// Annealing's share at the least and the most. The most falls to the least as the gap narrows from one typical
    /// cost, and later on a heavy model. Annealing then only trims volumes, and a root that climbs below a coarse
    /// model's bound shows no gain although its tree is near a proof.
    /// </summary>
    private const double Least = 0.1,
        Most = 0.93;

    /// <summary>
    /// Its least share rises to the first figure as the gap widens to so many typical costs. A bound that climbs from
    /// far below says little of the schedule, which a user needs more.
    /// </summary>
    private const double LeastInWideGap = 0.4,
        WideGap = 6;

    /// <summary>
    /// Gains come in lumps, so each side is also trusted to close the gap in so many times the work so far. The tree
    /// needs a further multiple of its columns squared, and less of that for a gap below one typical cost. The longer
    /// it gains nothing, the more its figure nears annealing's.
    /// </summary>
    private const double AnnealingPatience = 30,
        TreePatience = 3,
        TreeEffort = 100;

    /// <summary>Beyond so many columns a root takes seconds, and that effort grows with their fifth power.</summary>
    private const double HeavyColumns = 7000;

    /// <summary>With fewer columns, the tree soon finds a schedule or proves that there is none.</summary>
    private const double TinyColumns = 1000;

    /// <summary>Gains fade by 1/e while the total work grows by this share.</summary>
    private const double Memory = 0.3;

    private readonly Side annealing = new(),
        tree = new();
    private readonly double heaviness = Math.Pow(Math.Max(1, columns / HeavyColumns), 3);
    private double total,
        totalAtTreeGain;

    /// <summary>The work that annealing may do now.</summary>
    public double Credit { get; private set; }

    private double Effort => TreeEffort * columns * columns * heaviness;

    /// <summary>
    /// There is no gap until there are both a schedule and a bound. Annealing is the likelier to find a schedule, unless
    /// the model is tiny or it has failed for as long as the tree might need. Only the tree can prove that there is none.
    /// </summary>
    private double ShareWithoutGap => columns < TinyColumns || total > Effort ? LeastInWideGap : Most;

    public void Grant(double work) => Credit += work;

    public void NoteAnnealing(double work, double gain)
    {
        Note(annealing, work, Finite(gain));
        Credit -= work;
    }

    public void NoteTree(double work, double costGain, double boundGain, double gap)
    {
        Note(tree, work, Finite(costGain) + Finite(boundGain));

        // A leap by more than is left cannot come again, and would outweigh all else for minutes.
        if (boundGain > gap)
            tree.Gain = 0;
        if (costGain > 0 || boundGain > 0)
            totalAtTreeGain = total;
        double treePatience = double.Lerp(AnnealingPatience, TreePatience, totalAtTreeGain / total),
            own = annealing.Rate + gap / (AnnealingPatience * total),
            other = tree.Rate + gap / (treePatience * total + Effort * Math.Min(1, gap / typicalCost())),
            least = double.Lerp(Least, LeastInWideGap, Math.Min(1, gap / (WideGap * typicalCost()))),
            most = double.Lerp(Least, Most, Math.Min(1, heaviness * gap / typicalCost())),
            share = !(double.IsFinite(gap) && gap > 0) ? ShareWithoutGap
            : isTreeQuick ? Least
            : Math.Clamp(own / (own + other), least, most);
        Credit += work * share / (1 - share);
    }

    /// <summary>A first schedule or bound says nothing of what is to come.</summary>
    private static double Finite(double gain) => double.IsFinite(gain) ? Math.Max(0, gain) : 0;

    private void Note(Side side, double work, double gain)
    {
        total += work;
        double fade = Math.Exp(-work / (Memory * total + 1));
        foreach (var each in (Side[])[annealing, tree])
            (each.Gain, each.Work) = (each.Gain * fade, each.Work * fade);
        side.Work += work;
        side.Gain += gain;
    }

    private sealed class Side
    {
        public double Gain { get; set; }
        public double Work { get; set; }
        public double Rate => Work > 0 ? Gain / Work : 0;
    }
}
