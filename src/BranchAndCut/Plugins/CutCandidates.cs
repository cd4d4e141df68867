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
    private readonly SelectionContext? node;
    private int takenByChoice;

    internal CutCandidates(int families, double[] costs, Random random, SelectionContext? node = null)
    {
        this.node = node;
        takenPerFamily = new int[families];
        this.costs = costs;
        Random = random;
        foreach (double cost in costs)
            costNorm += cost * cost;
        costNorm = costNorm > 0 ? Math.Sqrt(costNorm) : 1;
    }

    /// <summary>The number of candidates.</summary>
    public int Count => entries.Count;

    /// <summary>The node and its LP point.</summary>
    public SelectionContext Node => node ?? throw new InvalidOperationException("These rows are of no round.");

    /// <summary>The most optional cuts of a round, over all families.</summary>
    internal int Limit { get; init; } = int.MaxValue;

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
    /// The bound that the node's LP would prove with just these candidates added; infinite if they leave no point. They
    /// are solved on a copy, so the search goes on as if never asked.
    /// </summary>
    public double TrialBound(params ReadOnlySpan<int> candidates)
    {
        var rows = new Row[candidates.Length];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = ToRow(candidates[i]);
        return Node.Trials.BoundWith(rows);
    }

    /// <summary>
    /// Sends a candidate to the LP. False if it is taken already, or if the round or its family has had its cuts.
    /// </summary>
    public bool Take(int candidate)
    {
        if (!HasRoomFor(candidate))
            return false;
        takenByChoice += entries[candidate].Family.DefinesModel ? 0 : 1;
        Force(candidate);
        return true;
    }

    /// <summary>Whether <see cref="Take"/> would take it.</summary>
    public bool HasRoomFor(int candidate) =>
        entries[candidate] is { IsTaken: false, Family: var family }
        && takenPerFamily[family.Index] < family.CutsPerRound
        && (family.DefinesModel || takenByChoice < Limit);

    /// <summary>Whether the candidate holds only in the node's subtree.</summary>
    public bool IsLocal(int candidate) => entries[candidate].IsLocal;

    /// <summary>A copy of the candidate with its sides, named after its family.</summary>
    public Row ToRow(int candidate) =>
        new(FamilyName(candidate), Terms(candidate).ToArray(), entries[candidate].Lower, entries[candidate].Upper);

    /// <summary>Takes a candidate whatever the limits.</summary>
    internal void Force(int candidate)
    {
        ref var entry = ref CollectionsMarshal.AsSpan(entries)[candidate];
        entry.IsTaken = true;
        takenPerFamily[entry.Family.Index]++;
        taken.Add(candidate);
    }

    internal Entry this[int candidate] => entries[candidate];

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

    /// <summary>
    /// Lets the candidates from <paramref name="later"/> on replace those from <paramref name="first"/> on, as far as
    /// they cut off the point. If none does, the earlier ones stay. Call it before any is taken.
    /// </summary>
    internal void Supersede(int first, int later, ReadOnlySpan<double> point)
    {
        int kept = later;
        for (int i = later; i < entries.Count; i++)
        {
            var entry = entries[i];
            double activity = Row.Dot(Terms(i), point),
                violation = Math.Max(entry.Lower - activity, activity - entry.Upper);
            if (violation > entry.Family.MinViolation)
                entries[kept++] = entry with { Violation = violation };
        }
        entries.RemoveRange(kept, entries.Count - kept);
        if (kept > later)
            entries.RemoveRange(first, later - first);
    }

    /// <summary>Call it before any is taken.</summary>
    internal void Shuffle() => Random.Shuffle(CollectionsMarshal.AsSpan(entries));

    internal void Clear()
    {
        terms.Clear();
        entries.Clear();
        taken.Clear();
        takenByChoice = 0;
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
