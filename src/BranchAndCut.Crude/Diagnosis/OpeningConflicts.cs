using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Diagnosis;

/// <summary>Names the tanks whose state before period 1 leaves no schedule, which no later cargo can mend.</summary>
internal sealed class OpeningConflicts(Network network, Blending blending)
{
    /// <summary>Figures that differ by this share are equal.</summary>
    private const double Rounding = 1e-9;

    private const int MaxTried = 4;

    /// <summary>What sums show, or else the tanks with whose blend on spec a schedule was found.</summary>
    public List<string> Find(Func<Instance, bool> hasSchedule) =>
        network.Instance.Units.Select(Unfed).OfType<string>().ToList() is [_, ..] shown
            ? shown
            : [.. MendedBlends(hasSchedule)];

    private Tank TankOf(int line) => network.TankNamed(network.Lines[line].From)!;

    /// <summary>A unit that must keep its tanks needs each of them, and any other needs one.</summary>
    private string? Unfed(Unit unit)
    {
        if (network.IsOut(unit.Name, 1))
            return null;
        bool isHeld = unit is { EarliestChangeover: > 1, OpeningTanks.Count: > 0 };
        var lines = network
            .LinesInto(unit.Name)
            .FindAll(line => !isHeld || unit.OpeningTanks.Contains(network.Lines[line].From));
        var reasons = lines.Select(line => Obstacle(unit, line, lines)).OfType<string>().ToList();
        return reasons.Count == 0 ? null
            : isHeld
                ? $"{unit.Name} must stay on its opening tanks until period {unit.EarliestChangeover - 1}, but {string.Join(", and ", reasons)}"
            : reasons.Count == lines.Count
                ? $"no tank can feed {unit.Name} from period 1: {string.Join(", and ", reasons)}"
            : null;
    }

    /// <summary>
    /// Why a tank cannot stand on a unit in period 1. It receives nothing for as long as it must then stay.
    /// </summary>
    private string? Obstacle(Unit unit, int line, List<int> candidates)
    {
        var tank = TankOf(line);
        double total = Math.Max(network.DutyOf(unit.Name, 1).MinRate, unit.InitialRate - unit.MaxRateChange ?? 0),
            least = network.Sizes.LeastRate(line);
        double first = Math.Max(least, unit.MaxTanks == 1 ? total : 0);
        int stay =
            unit.OpeningTanks.Count == 0 ? 1
            : unit.OpeningTanks.Contains(tank.Name) ? unit.EarliestChangeover - 1
            : unit.MinRun;
        int periods =
            1
            + Enumerable
                .Range(2, Math.Clamp(stay - 1, 0, network.Periods - 1))
                .TakeWhile(t => !network.IsOut(unit.Name, t))
                .Count();
        double need = first + (periods - 1) * least,
            stock = tank.Initial - tank.Min;
        if (tank.ReadyFrom > 1)
            return $"{tank.Name} settles until period {tank.ReadyFrom - 1}";
        if (first > 0 && network.IsShut(line, 1))
            return $"the line from {tank.Name} is out of service";
        if (need > stock + Rounding * need)
            return Invariant(
                $"{tank.Name} opens with {stock:G6} above its minimum, and would have to feed {need:G6} in {periods} period(s)"
            );
        if (
            blending == Blending.Exact
            && first > 0
            && Misses(tank, network.SendSpecIn(tank, 1), "sending").FirstOrDefault() is { } unsent
        )
            return unsent.Words;
        // Several tanks can make up for each other, unless all miss the same end.
        var blended = unit.MaxTanks == 1 ? [line] : candidates;
        return blending == Blending.Exact && Math.Max(first, total) > 0
            ? Misses(tank, unit)
                .FirstOrDefault(miss =>
                    blended.TrueForAll(other =>
                        Misses(TankOf(other), unit).Any(same => (same.Key, same.Limit) == (miss.Key, miss.Limit))
                    )
                )
                ?.Words
            : null;
    }

    private IEnumerable<Miss> Misses(Tank tank, Unit unit) =>
        Misses(tank, network.DutyOf(unit.Name, 1).Spec, unit.Name);

    private IEnumerable<Miss> Misses(Tank tank, IReadOnlyDictionary<string, Spec> specs, string purpose)
    {
        foreach (var (key, spec) in specs.Where(_ => tank.Initial > 0))
        {
            double value = network.Assays.Opening(tank)[network.Assays.Keys.IndexOf(key)],
                limit = Math.Clamp(value, spec.Min, spec.Max);
            if (Math.Abs(value - limit) > Rounding * Math.Abs(value))
                yield return new(
                    key,
                    limit,
                    Invariant(
                        $"{tank.Name} opens with {key} {value:G7}, {(value > limit ? "above the max" : "below the min")} of {limit} for {purpose}"
                    )
                        + (
                            OpeningBreaches.IsLittleOff(network.Instance, key, value, spec)
                                ? " (a waiver can allow that, as 'roll --gauges' writes one)"
                                : ""
                        )
                );
        }
    }

    /// <summary>
    /// Only a tank that was on feed is tried, as any other may hold a crude that was never meant to run alone.
    /// </summary>
    private IEnumerable<string> MendedBlends(Func<Instance, bool> hasSchedule)
    {
        var plant = network.Instance;
        var suspects =
            from unit in plant.Units
            from tank in plant.ChargingTanks
            where unit.OpeningTanks.Contains(tank.Name) && unit.MaxTanks == 1
            let misses = Misses(tank, unit).Where(miss => plant.Components.Contains(miss.Key)).ToList()
            where misses.Count > 0
            select (tank, misses);
        foreach (var (tank, misses) in suspects.Take(MaxTried))
        {
            var onSpec = tank with
            {
                Contents = new Dictionary<string, double>(),
                Measured = new Dictionary<string, double>(),
                Quality = plant
                    .Components.Index()
                    .ToDictionary(
                        entry => entry.Item,
                        entry =>
                            misses.Find(miss => miss.Key == entry.Item)?.Limit
                            ?? network.Assays.Opening(tank)[entry.Index]
                    ),
            };
            if (
                hasSchedule(
                    plant with
                    {
                        ChargingTanks = [.. plant.ChargingTanks.Select(other => other == tank ? onSpec : other)],
                    }
                )
            )
                yield return $"{string.Join(", and ", misses.Select(miss => miss.Words))}; with that stock on spec there is a schedule";
        }
    }

    private sealed record Miss(string Key, double Limit, string Words);
}
