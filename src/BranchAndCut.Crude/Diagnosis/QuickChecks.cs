namespace BranchAndCut.Crude.Diagnosis;

/// <summary>Conflicts that plain sums show.</summary>
internal static class QuickChecks
{
    /// <summary>Conflicts of timing and piping, which no change of volumes mends.</summary>
    public static List<string> Structure(Network network)
    {
        var instance = network.Instance;
        var found = new List<string>();
        long berthFree = 1;
        foreach (var vessel in network.DockingOrder().Select(index => instance.Vessels[index]))
        {
            double rate = Math.Min(
                vessel.MaxRate ?? double.PositiveInfinity,
                network.LinesOutOf(vessel.Name).Sum(line => instance.Lines[line].MaxRate)
            );
            if (rate == 0 && vessel.Volume > 0)
            {
                found.Add($"{vessel.Name} has no line to unload through: give it one to a storage tank");
                continue;
            }
            long stay = vessel.Volume == 0
                    ? 1
                    : (long)Math.Clamp(Math.Ceiling(vessel.Volume / rate - 1e-9), 1, int.MaxValue),
                first = Math.Max(vessel.Arrival, berthFree);
            long late = first + stay - 1 - instance.Periods;
            if (late > 0)
            {
                string start =
                    first > vessel.Arrival
                        ? $"finds the berth free only in period {first}"
                        : $"arrives in period {first}";
                found.Add(
                    $"{vessel.Name} {start} and needs {stay} period(s) to unload, but the horizon ends with period {instance.Periods}: it must dock {late} period(s) earlier, or the horizon be that much longer"
                );
            }
            if (instance.Berths == 1)
                berthFree = first + stay;
        }

        var unitOf = new Dictionary<string, string>();
        bool Match(string unit, HashSet<string> seen) =>
            network
                .LinesInto(unit)
                .Select(line => instance.Lines[line].From)
                .Any(tank =>
                    seen.Add(tank)
                    && (!unitOf.TryGetValue(tank, out string? rival) || Match(rival, seen))
                    && (unitOf[tank] = unit) == unit
                );
        foreach (var unit in instance.Units)
        {
            var tanks = new HashSet<string>();
            if (!Match(unit.Name, tanks))
                found.Add(
                    $"{string.Join(", ", tanks.Select(tank => unitOf[tank]).Append(unit.Name))} each need a tank of their own in every period, but only {string.Join(", ", tanks)} can feed them: add a line from another charging tank"
                );
        }
        return found;
    }

    /// <summary>Totals that do not add up.</summary>
    public static List<string> Volumes(Network network)
    {
        var instance = network.Instance;
        var found = new List<string>();
        double slack = 1e-9 * network.TypicalVolume,
            demand = instance.ChargingTanks.Sum(tank => tank.Demand),
            usable = network.TotalCrude - network.Tanks.Sum(tank => tank.Min);
        double Rate(
            string name,
            Func<Network, string, List<int>> lines,
            Func<Line, double> rate,
            Func<IEnumerable<double>, double> pick
        ) => instance.Periods * pick(lines(network, name).Select(line => rate(instance.Lines[line])).DefaultIfEmpty());
        double least = instance.Units.Sum(unit =>
            Rate(unit.Name, (net, name) => net.LinesInto(name), line => line.MinRate, Enumerable.Min)
        );
        double most = instance.Units.Sum(unit =>
            Rate(unit.Name, (net, name) => net.LinesInto(name), line => line.MaxRate, Enumerable.Max)
        );
        double room = network.Tanks.Sum(tank => tank.Max);
        if (demand > usable + slack)
            found.Add(
                Invariant(
                    $"the demands add up to {demand:G6}, but the tanks and vessels hold only {usable:G6} of usable crude"
                )
            );
        if (demand < least - slack)
            found.Add(
                Invariant(
                    $"the units take at least {least:G6} at their lowest rates, but the demands add up to only {demand:G6}"
                )
            );
        if (demand > most + slack)
            found.Add(
                Invariant($"the units take at most {most:G6} at their top rates, but the demands add up to {demand:G6}")
            );
        if (network.TotalCrude - demand > room + slack)
            found.Add(
                Invariant(
                    $"{network.TotalCrude - demand:G6} of crude is left after the demands, but the tanks hold only {room:G6}"
                )
            );
        foreach (var tank in instance.ChargingTanks)
        {
            double reach = Rate(tank.Name, (net, name) => net.LinesOutOf(name), line => line.MaxRate, Enumerable.Max);
            if (tank.Demand > reach + slack)
                found.Add(
                    Invariant(
                        $"{tank.Name}'s lines carry at most {reach:G6} over the horizon, against its demand of {tank.Demand:G6}"
                    )
                );
        }
        return found;
    }
}
