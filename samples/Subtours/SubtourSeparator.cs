using BranchAndCut.Cuts;
using BranchAndCut.Modeling;

namespace Subtours;

/// <summary>
/// The subtour rows of a travelling salesman, for a model whose edges are columns named x_i_j, with cities from
/// 0. For each set S of some but not all cities: Σ x(e) ≥ 2 over the edges that leave S (Dantzig, Fulkerson and
/// Johnson, 1954).
/// Proof: a tour enters S and leaves it.
/// Separation: each phase of Stoer and Wagner's minimum cut (1997) gives a set, and the most violated is among
/// them.
/// </summary>
public sealed class SubtourSeparator : ISeparator
{
    private const int MostListedCities = 20;

    private List<(int Column, int From, int To)>? edges;

    /// <inheritdoc/>
    public string Name => "subtour";

    /// <summary>Without these rows, several short tours would pass as a solution.</summary>
    public bool DefinesModel => true;

    /// <inheritdoc/>
    public void Separate(SeparationContext rows)
    {
        edges ??= EdgesOf(rows.Model);
        int cities = 1 + edges.Max(edge => Math.Max(edge.From, edge.To));
        foreach (var set in rows.IsListing ? AllSets(cities) : CutsOfPhases(Weights(edges, cities, rows.Point)))
        {
            foreach (var (column, from, to) in edges)
            {
                if (set.Contains(from) != set.Contains(to))
                    rows.AddTerm(column, 1);
            }
            rows.AtLeast(2);
        }
    }

    private static List<(int, int, int)> EdgesOf(Model model)
    {
        var found = new List<(int, int, int)>();
        foreach (var (index, column) in model.Columns.Index())
        {
            if (
                column.Name.Split('_') is ["x", var left, var right]
                && int.TryParse(left, out int from)
                && int.TryParse(right, out int to)
            )
                found.Add((index, from, to));
        }
        return found.Count > 0 ? found : throw new InvalidOperationException("no column is named x_i_j");
    }

    /// <summary>A set and its complement have the same row, so the last city stays out.</summary>
    private static IEnumerable<HashSet<int>> AllSets(int cities) =>
        cities > MostListedCities
            ? throw new InvalidOperationException($"{cities} cities have too many sets to list")
            : Enumerable
                .Range(1, (1 << (cities - 1)) - 1)
                .Select(bits => Enumerable.Range(0, cities).Where(city => (bits >> city & 1) == 1).ToHashSet());

    private static double[,] Weights(List<(int Column, int From, int To)> edges, int cities, ReadOnlySpan<double> point)
    {
        double[,] weights = new double[cities, cities];
        foreach (var (column, from, to) in edges)
        {
            weights[from, to] += point[column];
            weights[to, from] += point[column];
        }
        return weights;
    }

    /// <summary>
    /// A phase adds the most tightly connected group each time. The last one is its cut, and merges into the one
    /// before.
    /// </summary>
    private static IEnumerable<HashSet<int>> CutsOfPhases(double[,] weights)
    {
        var groups = Enumerable
            .Range(0, weights.GetLength(0))
            .ToDictionary(city => city, city => new HashSet<int> { city });
        while (groups.Count > 1)
        {
            var order = new List<int>();
            while (order.Count < groups.Count)
                order.Add(groups.Keys.Except(order).MaxBy(group => order.Sum(added => weights[group, added])));
            var (kept, last) = (order[^2], order[^1]);
            yield return groups[last];
            groups[kept].UnionWith(groups[last]);
            groups.Remove(last);
            foreach (int other in groups.Keys)
                weights[kept, other] = weights[other, kept] += weights[other, last];
        }
    }
}
