using System.Runtime.InteropServices;
using BranchAndCut.Modeling;
using BranchAndCut.Settings;

namespace BranchAndCut.Cuts;

/// <summary>The violated rows of one round, from which a selection rule takes some.</summary>
public sealed class CutCandidates
{
    private readonly List<Term> terms = [];
    private readonly List<Entry> entries = [];
    private readonly List<int> taken = [];
    private readonly int[] takenPerFamily;
    private readonly double[] costs;
    private readonly double costNorm;

    internal CutCandidates(int families, double[] costs, Random random)
    {
        takenPerFamily = new int[families];
        this.costs = costs;
        Random = random;
        foreach (double cost in costs)
            costNorm += cost * cost;
        costNorm = costNorm > 0 ? Math.Sqrt(costNorm) : 1;
    }

    /// <summary>The number of candidates.</summary>
    public int Count => entries.Count;

    /// <summary>The worker's seeded generator.</summary>
    public Random Random { get; }

    /// <summary>The candidates taken so far. Rows that define the model are taken before the rule is asked.</summary>
    public ReadOnlySpan<int> Taken => CollectionsMarshal.AsSpan(taken);

    /// <summary>The name of the candidate's family.</summary>
    public string FamilyName(int candidate) => entries[candidate].Family.Name;

    /// <summary>The candidate's terms, in column order.</summary>
    public ReadOnlySpan<Term> Terms(int candidate) =>
        CollectionsMarshal.AsSpan(terms).Slice(entries[candidate].Start, entries[candidate].Length);

    /// <summary>How far the LP point lies beyond the row's side.</summary>
    public double Violation(int candidate) => entries[candidate].Violation;

    /// <summary>The Euclidean distance from the LP point to the row.</summary>
    public double Efficacy(int candidate) => entries[candidate].Violation / entries[candidate].Norm;

    /// <summary>The absolute cosine between the row and the objective.</summary>
    public double ObjectiveParallelism(int candidate) =>
        Math.Abs(Row.Dot(Terms(candidate), costs)) / (entries[candidate].Norm * costNorm);

    /// <summary>The absolute cosine between two rows.</summary>
    public double Parallelism(int first, int second)
    {
        ReadOnlySpan<Term> left = Terms(first),
            right = Terms(second);
        double product = 0;
        int i = 0,
            k = 0;
        while (i < left.Length && k < right.Length)
        {
            if (left[i].Column < right[k].Column)
                i++;
            else if (left[i].Column > right[k].Column)
                k++;
            else
                product += left[i++].Coefficient * right[k++].Coefficient;
        }
        return Math.Abs(product) / (entries[first].Norm * entries[second].Norm);
    }

    /// <summary>
    /// Sends a candidate to the LP. False if it is taken already, or if its family has had its cuts for the round.
    /// </summary>
    public bool Take(int candidate) => Take(candidate, entries[candidate].Family.CutsPerRound);

    internal bool IsFamilyFull(int candidate) =>
        takenPerFamily[entries[candidate].Family.Index] >= entries[candidate].Family.CutsPerRound;

    internal bool Take(int candidate, int quota)
    {
        ref var entry = ref CollectionsMarshal.AsSpan(entries)[candidate];
        if (entry.IsTaken || takenPerFamily[entry.Family.Index] >= quota)
            return false;
        entry.IsTaken = true;
        takenPerFamily[entry.Family.Index]++;
        taken.Add(candidate);
        return true;
    }

    internal Entry this[int candidate] => entries[candidate];

    internal Row ToRow(int candidate) =>
        new(FamilyName(candidate), Terms(candidate).ToArray(), entries[candidate].Lower, entries[candidate].Upper);

    internal void Add(
        Family family,
        ReadOnlySpan<Term> row,
        double lower,
        double upper,
        double violation,
        bool isLocal = false
    )
    {
        double norm = 0;
        foreach (var term in row)
            norm += term.Coefficient * term.Coefficient;
        Model.CheckSize(terms.Count + row.Length);
        entries.Add(
            new Entry(family, terms.Count, row.Length, lower, upper, violation, norm > 0 ? Math.Sqrt(norm) : 1)
            {
                IsLocal = isLocal,
            }
        );
        terms.AddRange(row);
    }

    /// <summary>Call it before any is taken.</summary>
    internal void Shuffle() => Random.Shuffle(CollectionsMarshal.AsSpan(entries));

    internal void Clear()
    {
        terms.Clear();
        entries.Clear();
        taken.Clear();
        Array.Clear(takenPerFamily);
    }

    internal record struct Entry(
        Family Family,
        int Start,
        int Length,
        double Lower,
        double Upper,
        double Violation,
        double Norm
    )
    {
        public bool IsTaken { get; set; }
        public bool IsLocal { get; init; }
    }
}
