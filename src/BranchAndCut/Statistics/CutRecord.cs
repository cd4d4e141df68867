using BranchAndCut.Modeling;

namespace BranchAndCut.Statistics;

/// <summary>The life of one violated row that a separator or the pool proposed.</summary>
public sealed record CutRecord
{
    /// <summary>Its family.</summary>
    public required string Family { get; init; }

    /// <summary>Its terms and sides. A search always gives them.</summary>
    public Row? Row { get; init; }

    /// <summary>The columns that its terms refer to.</summary>
    public IReadOnlyList<Column> Columns { get; init; } = [];

    /// <summary>The node at which it was found, from 1.</summary>
    public long Node { get; init; }

    /// <summary>That node's depth.</summary>
    public int Depth { get; init; }

    /// <summary>The node's round, from 0; −1 for a defining row that a dive or an unbounded LP needed.</summary>
    public int Round { get; init; }

    /// <summary>How far the LP point lay beyond it.</summary>
    public double Violation { get; init; }

    /// <summary>The Euclidean distance from the LP point.</summary>
    public double Efficacy { get; init; }

    /// <summary>Its number of terms.</summary>
    public int Nonzeros { get; init; }

    /// <summary>Its terms as a share of the columns.</summary>
    public double Density { get; init; }

    /// <summary>The largest absolute cosine with another optional cut that its round selected.</summary>
    public double Parallelism { get; init; }

    /// <summary>The absolute cosine with the objective.</summary>
    public double ObjectiveParallelism { get; init; }

    /// <summary>Whether it holds only in its node's subtree.</summary>
    public bool IsLocal { get; init; }

    /// <summary>Whether it entered the LP.</summary>
    public bool IsSelected { get; init; }

    /// <summary>For how many solves of nodes and rounds it stayed there.</summary>
    public int Solves { get; init; }

    /// <summary>In how many of those it had a dual value.</summary>
    public int TightSolves { get; init; }

    /// <summary>
    /// Its share, from 0 to 1, of what its node's rounds added to the bound: its last dual value times its violation
    /// at the node's first point, as a share of that product over all cuts.
    /// </summary>
    public double DualShare { get; init; }
}

/// <summary>The root's bound after one round of cuts.</summary>
/// <param name="Bound">The bound.</param>
/// <param name="Gains">What the rounds so far have added to the first LP's bound, split among the families as in
/// <see cref="CutRecord.DualShare"/>.</param>
public sealed record RootRound(double Bound, IReadOnlyDictionary<string, double> Gains);

/// <summary>The sums of a family's <see cref="CutRecord"/>s.</summary>
/// <param name="Selected">The rows that entered an LP, counted each time.</param>
/// <param name="Efficacy">The sum of their efficacies.</param>
/// <param name="Nonzeros">The sum of their terms.</param>
/// <param name="Solves">The sum of the solves that they stayed for.</param>
/// <param name="TightSolves">The sum of the solves in which they had a dual value.</param>
public sealed record CutTotals(long Selected, double Efficacy, long Nonzeros, long Solves, long TightSolves);
