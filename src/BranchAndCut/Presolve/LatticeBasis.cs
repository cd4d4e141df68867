namespace BranchAndCut.Presolve;

/// <summary>
/// Finds short whole combinations of vectors, by the reduction of Lenstra, Lenstra and Lovász (1982). It only swaps two
/// combinations or takes a whole multiple of one from another, so whatever rounding does to its choices, they stay a
/// basis of all whole points, and their inverse is whole too.
/// </summary>
internal sealed class LatticeBasis
{
    private const double Lovasz = 0.99,
        LargestEntry = 1e9;
    private const int MaxSteps = 20_000;

    /// <summary>What is left of a vector is noise if it is this share of its length.</summary>
    private const double Dependent = 1e-14;

    private readonly double[][] vectors;

    /// <summary>
    /// At right angles to each other: those that span the free vectors, then one for each combination.
    /// </summary>
    private readonly List<double[]> axes = [];

    /// <param name="vectors">Independent vectors, of which whole multiples count.</param>
    /// <param name="free">Vectors of which any multiple may be added, so that their directions have no length.</param>
    public LatticeBasis(double[][] vectors, IEnumerable<double[]> free)
    {
        this.vectors = vectors;
        double[][] Identity() => [.. vectors.Select((_, i) => vectors.Select((_, j) => i == j ? 1.0 : 0).ToArray())];
        Combinations = Identity();
        Inverse = Identity();
        foreach (double[] vector in free)
        {
            if (Residue(vector) is var rest && Dot(rest, rest) > Dependent * Dependent * Dot(vector, vector))
                axes.Add(rest);
        }
        Reduce(axes.Count);
    }

    /// <summary>The weights of the vectors in each combination, the shortest first.</summary>
    public double[][] Combinations { get; }

    /// <summary>For each combination: what turns the weights of a whole point into its multiple of it.</summary>
    public double[][] Inverse { get; }

    private static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    private static double[] Plus(double[] left, double factor, double[] right)
    {
        double[] sum = new double[left.Length];
        for (int i = 0; i < sum.Length; i++)
            sum[i] = left[i] + factor * right[i];
        return sum;
    }

    private double[] Residue(double[] vector) =>
        axes.Aggregate(vector, (rest, axis) => Plus(rest, -Dot(rest, axis) / Dot(axis, axis), axis));

    private void Reduce(int first)
    {
        for (int k = 0, step = 0; k < vectors.Length && step < MaxSteps; step++)
        {
            axes.RemoveRange(first + k, axes.Count - first - k);
            double along = 0;
            for (int j = k - 1; j >= 0; j--)
            {
                double[] axis = axes[first + j];
                double share = Dot(vectors[k], axis) / Dot(axis, axis);
                if (!TrySubtract(k, Math.Round(share), j))
                    return;
                along = j == k - 1 ? share - Math.Round(share) : along;
            }
            double[] rest = Residue(vectors[k]);
            if (k > 0 && Dot(rest, rest) < (Lovasz - along * along) * Dot(axes[^1], axes[^1]))
            {
                foreach (double[][] list in (double[][][])[vectors, Combinations, Inverse])
                    (list[k], list[k - 1]) = (list[k - 1], list[k]);
                k--;
                continue;
            }
            axes.Add(rest);
            k++;
        }
    }

    /// <summary>False if an entry would grow beyond what an LP can use. Below that, all of this is exact.</summary>
    private bool TrySubtract(int from, double times, int other)
    {
        if (times == 0)
            return true;
        double[] combination = Plus(Combinations[from], -times, Combinations[other]),
            inverse = Plus(Inverse[other], times, Inverse[from]);
        if (!combination.Concat(inverse).All(entry => Math.Abs(entry) <= LargestEntry))
            return false;
        Combinations[from] = combination;
        Inverse[other] = inverse;
        vectors[from] = Plus(vectors[from], -times, vectors[other]);
        return true;
    }
}
