using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Crude.Diagnosis;

/// <summary>Conflicts that plain sums show. They state facts; advice comes from changes that were tried.</summary>
internal static class QuickChecks
{
    /// <summary>Sums that differ by this share are equal.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Conflicts of timing and piping.</summary>
    public static List<string> Structure(Network network) => [.. LateVessels(network), .. UnitsShortOfTanks(network)];

    /// <summary>Totals that do not add up.</summary>
    public static List<string> Volumes(Network network)
    {
        var (instance, sizes) = (network.Instance, network.Sizes);
        var periods = Enumerable.Range(1, instance.Periods);
        double TopOf(IEnumerable<int> lines, int atOnce) =>
            lines.Select(line => network.Lines[line].MaxRate).OrderDescending().Take(atOnce).Sum();
        IEnumerable<Duty> Running(Unit unit, IEnumerable<int> some) =>
            some.Where(t => !network.IsOut(unit.Name, t)).Select(t => network.DutyOf(unit.Name, t));
        double LeastFeed(Unit unit, IEnumerable<int> some) => some.Sum(t => sizes.FeedOf(unit, t).Least);
        double MostFeed(Unit unit, IEnumerable<int> some) =>
            Running(unit, some).Sum(duty => Math.Min(duty.MaxRate, TopOf(network.LinesInto(unit.Name), unit.MaxTanks)));
        double Campaigned(Unit unit) =>
            instance.Campaigns.Sum(campaign => campaign.Unit == unit.Name ? campaign.Demand?.Min ?? 0 : 0);

        // The tanks' demands and the units' both limit the same total.
        double leastDemand = Math.Max(
            instance.ChargingTanks.Sum(tank => tank.Delivery.Min),
            instance.Units.Sum(unit => Math.Max(unit.Demand?.Min ?? 0, Campaigned(unit)))
        );
        double mostDemand = Math.Min(
            instance.ChargingTanks.Sum(tank => tank.Delivery.Max),
            instance.Units.Sum(unit => unit.Demand?.Max ?? double.PositiveInfinity)
        );
        double usable = sizes.TotalCrude - network.Tanks.Sum(tank => tank.Min),
            room = network.Tanks.Sum(tank => tank.Max);
        double leastFeed = instance.Units.Sum(unit => LeastFeed(unit, periods)),
            mostFeed = instance.Units.Sum(unit => MostFeed(unit, periods)),
            left = sizes.TotalCrude - mostDemand;

        var found = new List<string>();
        void Check(double needed, double allowed, FormattableString conflict)
        {
            if (needed > allowed + Rounding * sizes.Typical)
                found.Add(Invariant(conflict));
        }
        Check(
            leastDemand,
            usable,
            $"the demands add up to {leastDemand:G9}, but the tanks and vessels hold only {usable:G9} of usable crude"
        );
        Check(
            leastFeed,
            mostDemand,
            $"the units take at least {leastFeed:G9} at their lowest rates, but the demands add up to only {mostDemand:G9}"
        );
        Check(
            leastDemand,
            mostFeed,
            $"the units take at most {mostFeed:G9} at their top rates, but the demands add up to {leastDemand:G9}"
        );
        Check(left, room, $"{left:G9} of crude is left after the demands, but the tanks hold only {room:G9}");
        foreach (var tank in instance.ChargingTanks)
        {
            double reach = instance.Periods * TopOf(network.LinesOutOf(tank.Name).Where(network.IsFeed), tank.MaxUnits);
            Check(
                tank.Delivery.Min,
                reach,
                $"{tank.Name}'s lines carry at most {reach:G9} over the horizon, against its demand of {tank.Delivery.Min:G9}"
            );
        }
        foreach (var campaign in instance.Campaigns.Where(campaign => campaign.Demand is not null))
        {
            var (unit, name, due) = (
                network.UnitNamed(campaign.Unit)!,
                Shapes.Campaign.Describe(campaign),
                campaign.Demand!
            );
            var within = periods.Take((campaign.First - 1)..campaign.Last);
            Check(
                due.Min,
                MostFeed(unit, within),
                $"{name} takes at most {MostFeed(unit, within):G9} at its top rate, against its demand of {due.Min:G9}"
            );
            Check(
                LeastFeed(unit, within),
                due.Max,
                $"{name} takes at least {LeastFeed(unit, within):G9} at its lowest rate, against its demand of {due.Max:G9}"
            );
        }
        return found;
    }

    /// <summary>Plays the queue at the berth with every vessel at its top rate.</summary>
    private static IEnumerable<string> LateVessels(Network network)
    {
        var instance = network.Instance;
        long berthFree = 1;
        foreach (var vessel in network.DockingOrder().Select(index => instance.Vessels[index]))
        {
            double lines = network
                .LinesOutOf(vessel.Name)
                .Select(line => instance.Lines[line].MaxRate)
                .OrderDescending()
                .Take(vessel.MaxTanks ?? int.MaxValue)
                .Sum();
            double rate = Math.Min(vessel.MaxRate ?? double.PositiveInfinity, lines);
            if (rate == 0 && vessel.Volume > 0)
            {
                yield return $"{vessel.Name} has no line to unload through";
                continue;
            }
            long stay =
                vessel.Volume == 0
                    ? 1
                    : (long)Math.Clamp(Math.Ceiling(vessel.Volume / rate - Rounding), 1, int.MaxValue);
            long first = Math.Max(vessel.Arrival, berthFree),
                last = Math.Min(instance.Periods, vessel.Deadline ?? int.MaxValue);
            if (first + stay - 1 > last)
            {
                string start =
                    first > vessel.Arrival
                        ? $"finds the berth free only in period {first}"
                        : $"arrives in {PlantCalendar.Edge(instance.Calendar, vessel.Arrival, isBeginning: true)}";
                string limit = rate < lines ? "its maxRate" : "the maxRate of its lines",
                    end = last < instance.Periods ? "its deadline is" : "the horizon ends with";
                yield return Invariant(
                    $"{vessel.Name} {start} and needs {stay} period(s) to unload at {rate}, {limit}, but {end} {PlantCalendar.Edge(instance.Calendar, (int)last, isBeginning: false)}"
                );
                // It would make all those behind it late as well.
                yield break;
            }
            berthFree = instance.Berths == 1 ? first + stay : 1;
        }
    }

    /// <summary>
    /// Gives each unit that always runs a tank, by augmenting paths (Kuhn, 1955). Where that fails, the tanks that
    /// the search reached are too few for the units that it reached.
    /// </summary>
    private static IEnumerable<string> UnitsShortOfTanks(Network network)
    {
        var unitsOf = network.Instance.ChargingTanks.ToDictionary(tank => tank.Name, _ => new List<string>());
        bool TryPlace(string unit, HashSet<string> reached)
        {
            foreach (string tank in network.LinesInto(unit).Select(line => network.Lines[line].From).Where(reached.Add))
            {
                var holders = unitsOf[tank];
                // A full tank is of use if one of its units can move to another.
                if (
                    holders.Count == network.TankNamed(tank)!.MaxUnits
                    && !holders.Remove(holders.ToList().Find(rival => TryPlace(rival, reached)) ?? "")
                )
                    continue;
                holders.Add(unit);
                return true;
            }
            return false;
        }
        foreach (
            var unit in network.Instance.Units.Where(unit =>
                !network.Instance.Outages.Any(outage => outage.Name == unit.Name)
            )
        )
        {
            var tanks = new HashSet<string>();
            if (!TryPlace(unit.Name, tanks))
                yield return $"{string.Join(", ", tanks.SelectMany(tank => unitsOf[tank]).Append(unit.Name))} each need a tank in every period, but only {string.Join(", ", tanks)} can feed them";
        }
    }
}
