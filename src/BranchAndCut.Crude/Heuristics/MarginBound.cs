using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// The most margin that the feed can earn under true mixing, by a small LP that knows no tanks. A lot is a
/// parcel, a plain cargo or one tank's opening stock, and x(lot, unit, span) is what a unit takes of it in a span
/// of periods:
/// Σ x ≤ the lot's volume; each unit's rates and specs hold for the sums of each span, and its demand for all; x
/// = 0 where the lot cannot have reached the unit.
/// Proof: tanks that mix never part the crudes of one lot, so every feed is a sum of lots, and its qualities and
/// margin are theirs. The rows are sums of rules 14 and 17. A cargo must enter a charging tank and settle there
/// before it is fed.
/// </summary>
internal static class MarginBound
{
    private const int MostSpans = 16;

    /// <summary>Null if the LP was stopped or has no solution.</summary>
    public static double? Of(Network network, Func<Unit, double> topRate, Solver solver)
    {
        var (model, lots, unitOfVolume) = (new Model { Maximizes = true }, LotsOf(network), network.Sizes.Unit);
        var taken = lots.ConvertAll(_ => new List<Expression>());
        var starts = lots.Select(lot => lot.Ready)
            .Where(t => t <= network.Periods)
            .Append(1)
            .Distinct()
            .Order()
            .ToList();
        int[] bounds =
        [
            .. starts.Where((_, index) => index % (1 + starts.Count / MostSpans) == 0),
            network.Periods + 1,
        ];
        foreach (var unit in network.Instance.Units)
        {
            var whole = new List<Expression>();
            foreach (var (first, end) in bounds.Zip(bounds[1..]))
            {
                var parts = new List<(Expression Volume, double[] Assay)>();
                foreach (
                    var (lot, columns) in lots.Zip(taken)
                        .Where(pair => pair.First.Ready < end && pair.First.Reaches(unit))
                )
                {
                    columns.Add(model.AddColumn(new($"x{model.Columns.Count}", 0, lot.Volume / unitOfVolume)));
                    model.AddCost(unitOfVolume * lot.Assay[network.Assays.Margin] * columns[^1]);
                    parts.Add((columns[^1], lot.Assay));
                }
                double periods =
                    Enumerable.Range(first, end - first).Count(t => !network.IsOut(unit.Name, t)) / unitOfVolume;
                whole.Add(Expression.Sum(parts.Select(part => part.Volume)));
                model.AddRow("rates", periods * unit.MinRate, whole[^1], periods * topRate(unit));
                AddSpecs(model, network.Assays, unit, parts);
            }
            if (unit.Demand is { } demand)
                model.AddRow("demand", demand.Min / unitOfVolume, Expression.Sum(whole), demand.Max / unitOfVolume);
        }
        foreach (var (lot, columns) in lots.Zip(taken))
            model.AddRow("lot", 0, Expression.Sum(columns), lot.Volume / unitOfVolume);
        return solver.Relax(new Problem(model), new()) is { Status: SearchStatus.Optimal } result ? result.Bound : null;
    }

    private static void AddSpecs(Model model, Assays assays, Unit unit, List<(Expression Volume, double[] Assay)> parts)
    {
        foreach (var (key, spec) in unit.Spec)
        {
            int property = assays.Keys.IndexOf(key);
            var (least, most) = assays.RangeOf(property);
            Expression Beyond(double value) =>
                Expression.Sum(
                    parts.Select(part =>
                        Assays.Above(part.Assay[property], value, assays.WidthOf(property, spec)) * part.Volume
                    )
                );
            if (spec.Max < most)
                model.AddRow("spec", double.NegativeInfinity, Beyond(Math.Max(spec.Max, least)), 0);
            if (spec.Min > least)
                model.AddRow("spec", 0, Beyond(Math.Min(spec.Min, most)), double.PositiveInfinity);
        }
    }

    private static List<Lot> LotsOf(Network network)
    {
        int delay = 1 + network.Instance.ChargingTanks.Select(tank => tank.Settling).DefaultIfEmpty().Min();
        var stocks = network.Tanks.Select(tank => new Lot(tank.Initial, network.Assays.Opening(tank), 1, unit =>
            network.TransfersOutOf(tank.Name).Count > 0 || network.LineBetween(tank.Name, unit.Name) is not null
        ));
        var cargoes = network.Instance.Vessels.SelectMany(vessel =>
            network
                .Assays.Cargo(vessel)
                .Select(
                    (assay, index) =>
                        new Lot(
                            vessel.Parcels.ElementAtOrDefault(index)?.Volume ?? vessel.Volume,
                            assay,
                            (int)Math.Min((long)vessel.Arrival + delay, int.MaxValue),
                            _ => true
                        )
                )
        );
        return [.. stocks, .. cargoes];
    }

    private sealed record Lot(double Volume, double[] Assay, int Ready, Func<Unit, bool> Reaches);
}
