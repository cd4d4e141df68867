using BranchAndCut.Crude.Formulations;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Coarse;

/// <summary>A vessel with the first period in which it can dock, and the last in which it can leave.</summary>
internal sealed record Stay(VesselTerms Terms, int First, int Last);

/// <summary>
/// The vessels of a coarse model, which knows only about when each leaves. Given its last period, a vessel pays
/// waiting or unloading for each period beyond its shortest stay, and has unloaded at least what its top rate could
/// not move later. It has unloaded at most its top rate for each period since it could dock.
/// </summary>
internal sealed class Stays
{
    /// <summary>Last periods are told apart up to this lateness. Beyond it, they form ranges that double.</summary>
    private const int ExactLateness = 8;

    private readonly CoarseBuilder builder;
    private readonly List<Expression> ashore = [];
    private readonly List<(VesselTerms Terms, int Latest, Expression Chosen)> departures = [];

    public Stays(CoarseBuilder builder, LotFlows flows, IReadOnlyList<Stay> stays)
    {
        this.builder = builder;
        foreach (var stay in stays)
        {
            int before = departures.Count;
            AddDepartures(stay);
            AddUnloading(stay, flows, departures[before..]);
        }
    }

    /// <summary>What the queue at the berth and the deadlines leave of each stay.</summary>
    public static List<Stay> Of(CrudeModel crude)
    {
        var periods = Enumerable.Range(1, crude.Periods).Append(crude.Periods).ToList();
        return
        [
            .. crude.Vessels.Select(terms => new Stay(
                terms,
                periods.Find(t => t == crude.Periods || !ModelBuilder.IsZero(terms.HasDocked(t))),
                periods.Find(t => t == crude.Periods || terms.HasLeft(t) is { Terms.IsEmpty: true, Constant: 1 })
            )),
        ];
    }

    /// <summary>At most the volume-periods that the cargoes spend ashore.</summary>
    public Expression Ashore() => Expression.Sum(ashore);

    /// <summary>The same within a span.</summary>
    public Expression Ashore(Span span) =>
        Expression.Sum(departures.Select(option => Ashore(option.Terms, option.Latest, span) * option.Chosen));

    private static double UnloadedBy(VesselTerms terms, int last, int period) =>
        Math.Clamp(terms.Volume - terms.TopRate * (last - period), 0, terms.Volume);

    private static double Ashore(VesselTerms terms, int last, Span span) =>
        span.Last < last - terms.ShortestStay ? 0
        : span.First > last ? span.Length * terms.Volume
        : span.Periods.Sum(t => UnloadedBy(terms, last, t - 1) + UnloadedBy(terms, last, t)) / 2;

    private void AddDepartures(Stay stay)
    {
        var (terms, vessel) = (stay.Terms, stay.Terms.Vessel);
        int soonest = stay.First + terms.ShortestStay - 1;
        double whenSoonest = Ashore(terms, soonest, new(0, 1, builder.Periods));
        double CostIfLast(int last) =>
            Math.Min(vessel.WaitingCost, vessel.UnloadingCost) * (last - soonest)
            + vessel.DemurrageCost * Math.Max(0, last - (vessel.FreeUntil ?? last));
        builder.AddCost(vessel.WaitingCost * (stay.First - vessel.Arrival) + vessel.UnloadingCost * terms.ShortestStay);

        var firsts = Enumerable
            .Range(0, Math.Max(0, stay.Last - soonest + 1))
            .Where(late => late < ExactLateness || int.IsPow2(late) || soonest + late - 1 == vessel.FreeUntil)
            .Select(late => soonest + late)
            .ToList();
        Expression once = 0;
        foreach (var (first, end) in firsts.Zip(firsts.Skip(1).Append(stay.Last + 1)))
        {
            // Within a range the costs are linear, so a last period is a mixture of the range's ends.
            foreach (int last in new[] { first, end - 1 }.Distinct())
            {
                var chosen = builder.Continuous($"XL_{terms.Index + 1}_{last}", 0, 1, w =>
                    w.Last(vessel) < first || w.Last(vessel) >= end
                        ? 0
                        : 1 - Math.Abs(w.Last(vessel) - last) / Math.Max(1.0, end - 1 - first)
                );
                builder.AddCost(CostIfLast(last) * chosen);
                ashore.Add((whenSoonest - terms.Volume * (last - soonest)) * chosen);
                departures.Add((terms, end - 1, chosen));
                once += chosen;
            }
        }
        builder.Equal("leaves once", once, 1);
    }

    private void AddUnloading(Stay stay, LotFlows flows, List<(VesselTerms Terms, int Latest, Expression Chosen)> own)
    {
        var terms = stay.Terms;
        var lines = builder.Network.LinesOutOf(terms.Vessel.Name);
        var whole = builder.Together(lines.Select(flows.Mix));
        foreach (int lot in builder.AllLots)
            builder.Equal("whole cargo", whole[lot], builder.Scaled(builder.Lots.VolumeIn(terms.Vessel, lot)));
        Expression unloaded = 0;
        foreach (var span in builder.Spans[..^1].Where(span => span.Last >= stay.First))
        {
            unloaded += flows.Volume(lines, span);
            builder.Lazily(
                "leaves empty",
                Expression.Sum(own.Select(option => UnloadedBy(terms, option.Latest, span.Last) * option.Chosen)),
                unloaded
            );
            builder.Lazily("vessel rate", unloaded, terms.TopRate * (span.Last - stay.First + 1));
        }
    }
}
