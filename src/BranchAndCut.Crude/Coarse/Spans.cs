using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Crude.Coarse;

/// <summary>Consecutive periods that a coarse model takes as one.</summary>
internal readonly record struct Span(int Index, int First, int Last)
{
    public int Length => Last - First + 1;

    public IEnumerable<int> Periods => Enumerable.Range(First, Length);
}

/// <summary>Ways to cut the horizon into spans.</summary>
internal static class Spans
{
    /// <summary>About so many spans of like length. Several are cut at the units' outages too.</summary>
    public static Span[] Even(Network network, int count)
    {
        var stops = network
            .Instance.Outages.Where(outage => count > 1 && network.UnitNamed(outage.Name) is not null)
            .SelectMany(outage => new[] { outage.First, Math.Min(outage.Last, network.Periods) + 1 });
        var firsts = From(stops, network.Periods)
            .SelectMany(stretch =>
            {
                int parts = Math.Clamp(
                    (int)Math.Round((double)count * stretch.Length / network.Periods),
                    1,
                    stretch.Length
                );
                return Enumerable.Range(0, parts).Select(part => stretch.First + stretch.Length * part / parts);
            });
        return From(firsts, network.Periods);
    }

    /// <summary>The spans that begin in period 1 and in these periods.</summary>
    public static Span[] From(IEnumerable<int> firsts, int periods)
    {
        int[] borders = [.. firsts.Where(t => t >= 1 && t <= periods).Append(1).Distinct().Order(), periods + 1];
        return [.. borders[..^1].Select((first, index) => new Span(index, first, borders[index + 1] - 1))];
    }
}
