using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Ours;

/// <summary>
/// The restart count and the run-out for a unit's own rates and demand. Let need(a,b) be the least that it takes
/// in periods a to b: its least rates throughout, or its demand less its top rates elsewhere. With m its most tanks
/// and cap their largest capacity:
///   Σ_j Σ_{a&lt; u≤b} SU(j,u) ≥ ⌈(need(a,b) − held)/cap⌉,
/// where held is m·cap, or for a = 1 the m largest opening stocks. With m = 1 and a = 1, each tank j has its own
/// right side, times D(j,1).
/// Proof: a tank does not receive while it stands on the unit. So those there in a give at most "held", and each
/// that comes later at most cap.
/// A changeover brings at most m tanks, so the right side divided by m and rounded up also bounds the changeovers
/// in a window with no outage.
/// Separation: for each a, the first b at which the right side reaches 1; for a = 1, each b at which it grows.
/// </summary>
internal sealed class UnitRunOutCuts(CrudeModel crude) : CrudeFamily(crude, Info)
{
    /// <summary>A quotient this little above a whole number is taken for it.</summary>
    private const double Rounding = 1e-6;

    public static FamilyInfo Info { get; } =
        new("unit-run-out", FamilyKind.Cut)
        {
            Scope = FamilyScope.Units,
            Premises = new(
                [Rule.Levels, Rule.FeedRates, Rule.UnitVolumes],
                [
                    .. Premises.RestrictionsAndFreedoms,
                    Rule.Operations,
                    Rule.VolumeCosts,
                    Rule.Campaigns,
                    Rule.SendSpec,
                    Rule.OpeningBreach,
                    Rule.ChangeCost,
                ]
            ),
            NeedsStrong = true,
            OnlyWith = Rule.UnitVolumes,
        };

    public override void Separate(SeparationContext rows)
    {
        foreach (var group in Units)
        {
            var tanks = group.Links.Select(link => Crude.Tanks[link.TankIndex]).ToList();
            double capacity = tanks.Max(tank => tank.Max - tank.Min);
            if (capacity < Rounding)
                continue;
            double opening = tanks.Select(tank => tank.Initial - tank.Min).OrderDescending().Take(group.MaxTanks).Sum();
            (double Least, double Most)[] rates = [(0, 0), .. Enumerable.Range(1, Periods).Select(group.RatesIn)];
            for (int first = 1; first < Periods; first++)
                WriteFrom(rows, group, rates, first, capacity, first == 1 ? opening : group.MaxTanks * capacity);
        }
    }

    private void WriteFrom(
        SeparationContext rows,
        UnitGroup group,
        (double Least, double Most)[] rates,
        int first,
        double capacity,
        double held
    )
    {
        var unit = group.Units[0];
        double byRates = 0,
            byDemand = (unit.Demand?.Min ?? 0) / Crude.VolumeUnit - rates.Sum(rate => rate.Most);
        int inside = 0;
        double Tankfuls(double volume) => Math.Clamp(Math.Ceiling(volume / capacity - Rounding), 0, Periods);

        double reached = 0;
        for (int last = first; last <= Periods && (first == 1 || reached == 0); last++)
        {
            inside += group.Runs(last) ? 1 : 0;
            double need = Math.Max(byRates += rates[last].Least, byDemand += rates[last].Most);
            double starts = Tankfuls(need - held);
            if (starts <= reached && (first > 1 || last < Periods))
                continue;
            reached = starts;

            foreach (var link in group.Links)
            {
                for (int t = first + 1; t <= last; t++)
                    rows.Add(link.StartUp[t]);
                var tank = Crude.Tanks[link.TankIndex];
                if (first == 1 && group.MaxTanks == 1)
                    rows.Add(link.Feeds[1], starts - Tankfuls(need - (tank.Initial - tank.Min)));
            }
            rows.AtLeast(starts);
            if (group.MaxTanks == 1 || inside < last - first + 1)
                continue;
            for (int t = first + 1; t <= last; t++)
                rows.Add(group.Changeovers[t]);
            rows.AtLeast(Math.Ceiling(starts / group.MaxTanks));
        }
    }
}
