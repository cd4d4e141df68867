using BranchAndCut.Crude.Files;
using BranchAndCut.Experiments.Grids;
using BranchAndCut.Reports;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Experiments.Analysis;

/// <summary>What each family of a grid did, from the totals in its runs' results.</summary>
internal sealed class CutAnalysis(GridResults results)
{
    private const int Width = 520,
        MaxCharts = 12;

    public Table ByFamily()
    {
        var table = new Table(
            "Cuts by family",
            [
                "variant",
                "family",
                "found",
                "selected",
                "mean efficacy",
                "mean terms",
                "mean solves stayed",
                "tight %",
                "root gain %",
                "seconds",
            ]
        )
        {
            Note =
                "Sums over a variant's runs. A row is tight in a solve if it has a dual value. The root gain is the family's share of what the root's rounds added to the bound, by dual weight, as a mean over the runs. Static families are part of the first LP, and have no such figures.",
        };
        static double? Ratio(double part, double whole, int digits) =>
            whole > 0 ? Math.Round(part / whole, digits) + 0.0 : null;
        foreach (var variant in results.Grid.Variants)
        {
            var searches = results.Of(variant).Select(record => record.Search).ToList();
            foreach (
                var family in searches
                    .SelectMany(search => search.Families)
                    .Where(family => family.Found > 0)
                    .GroupBy(family => family.Name)
            )
            {
                long selected = family.Sum(run => run.Cuts.Selected),
                    solves = family.Sum(run => run.Cuts.Solves);
                table.Add(
                    variant.Name,
                    family.Key,
                    family.Sum(run => run.Found),
                    selected,
                    Ratio(family.Sum(run => run.Cuts.Efficacy), selected, 4),
                    Ratio(family.Sum(run => run.Cuts.Nonzeros), selected, 1),
                    Ratio(solves, selected, 1),
                    Ratio(100.0 * family.Sum(run => run.Cuts.TightSolves), solves, 1),
                    Ratio(100 * searches.Sum(search => ShareOf(family.Key, search)), searches.Count, 1),
                    Math.Round(family.Sum(run => run.Seconds), 3)
                );
            }
        }
        return table;
    }

    /// <summary>The first seed of each variant, on the instances with the most rounds.</summary>
    public List<Chart> Rounds() =>
        [
            .. results
                .Records.Where(record => record.Search.RootRounds.Count > 1)
                .GroupBy(record => record.Run.Instance)
                .OrderByDescending(runs => runs.Max(record => record.Search.RootRounds.Count))
                .SelectMany(runs => runs.DistinctBy(record => record.Run.Variant.Name))
                .Take(MaxCharts)
                .Select(ChartOf),
        ];

    private static double GainOf(string family, RootRound round) => Math.Abs(round.Gains.GetValueOrDefault(family));

    private static double ShareOf(string family, SearchResult search) =>
        search.RootRounds is [.., var last] && last.Gains.Values.Sum(Math.Abs) is > 0 and double whole
            ? GainOf(family, last) / whole
            : 0;

    private static Chart ChartOf(RunRecord record)
    {
        var rounds = record.Search.RootRounds;
        var families = rounds.SelectMany(round => round.Gains.Keys).Distinct();
        Series SeriesOf(string family) =>
            new(family, [.. rounds.Select((round, index) => ((double)index, GainOf(family, round)))]);
        return new(
            Invariant(
                $"{record.Run.Instance.Name}, {record.Run.Variant.Name}: from {rounds[0].Bound:G6} to {rounds[^1].Bound:G6}"
            ),
            "round",
            [.. families.Select(SeriesOf)]
        )
        {
            IsStacked = true,
            HasWholeX = true,
            Width = Width,
        };
    }
}
